#include "tools/report/copy_number_rows.hpp"

#include "libsignal/parallel.hpp"
#include "libsignal/plot/scale.hpp"
#include "tools/report/colours.hpp"
#include "tools/report/wording.hpp"

namespace svsignal::report {
namespace {

using plot::Font;
using plot::Path;
using plot::Point;
using plot::Svg;

/// About a dot for each pixel of a row.
constexpr Position copy_number_bins = 900;
/// Shorter bins hold too few reads to tell copies apart.
constexpr Position min_copy_number_bin_bp = 4 * depth_bin_bp;
/// A bin with less usable sequence is mostly gap or repeat.
constexpr double min_usable_share = 0.3;
/// A sample that covers less of the genome is a slice or a panel, whose depth says nothing genome-wide.
constexpr double min_covered_share = 0.3;
constexpr int max_copies = 4;
/// A dot is coloured if it lies nearer to another whole number of copies than to two.
constexpr double max_loss_copies = 1.5;
constexpr double min_gain_copies = 2.5;

/// For each bin from the start of the contig that lies at least half on it.
std::vector<std::optional<DepthRatio>> binned_ratios(const DepthModel& model, const Region& contig, Position bin_bp) {
    std::vector<std::optional<DepthRatio>> ratios((contig.end + bin_bp / 2 - 1) / bin_bp);
    for_each_index(ratios.size(), [&](std::size_t bin) {
        const Position start = static_cast<Position>(bin) * bin_bp;
        ratios[bin] = model.ratio({contig.contig, start, start + bin_bp});
    });
    return ratios;
}

void draw_copy_number_row(Svg& svg, const DepthModel& model, const GenomeAxis& axis, const plot::Scale& x,
                          const plot::Scale& y) {
    constexpr double half_dot = 1;
    const Position bin_bp =
        std::max(min_copy_number_bin_bp, axis.total_bp() / copy_number_bins / depth_bin_bp * depth_bin_bp);
    Path stripes;
    std::map<std::string_view, Path> dots;
    for (bool is_striped = false; const GenomeAxis::Part& part : axis.parts()) {
        is_striped = !is_striped;
        if (is_striped) stripes.box({x.pixel(part.from), y.last_pixel}, {x.pixel(part.to), y.first_pixel});
        for (Position end = 0; const auto& ratio : binned_ratios(model, part.region, bin_bp)) {
            end += bin_bp;
            if (!ratio || ratio->usable_share < min_usable_share) continue;
            const double copies = 2 * ratio->value;
            const Point dot{x.pixel(*axis.share({part.region.contig, end - bin_bp / 2})),
                            y.pixel(std::min(copies, y.most))};
            const SvType type = copies < max_loss_copies   ? SvType::deletion
                                : copies > min_gain_copies ? SvType::duplication
                                                           : SvType::other;
            const double half = type == SvType::other ? half_dot : 2 * half_dot;
            dots[colour_of(type)].box({dot.x - half, dot.y - half}, {dot.x + half, dot.y + half});
        }
    }
    svg.fill(stripes, band_colour);
    Path grid;
    for (int copies = 0; copies <= max_copies; ++copies) {
        grid.move({x.first_pixel, y.pixel(copies)}).line({x.last_pixel, y.pixel(copies)});
        svg.text({x.first_pixel - 8, y.pixel(copies)}, std::to_string(copies),
                 {.size = 11, .colour = faint_ink, .anchor = "end"});
    }
    svg.stroke(grid, {.colour = rule_colour, .width = 0.7});
    for (const auto& [colour, path] : dots) svg.fill(path, colour, 0.85);
}

}  // namespace

std::string draw_copy_numbers(std::span<const Store> stores, std::span<const DepthModel> models,
                              const GenomeAxis& axis) {
    constexpr double width = 1160;
    const plot::Scale x{0, 1, 40, width - 10};
    const double row_height = models.size() == 1 ? 150 : 84;
    Svg svg;
    double top = 0;
    for (std::size_t sample = 0; sample < models.size(); ++sample) {
        if (stores[sample].sample().covered_bp < min_covered_share * axis.total_bp()) continue;
        svg.text({x.first_pixel, top + 14}, abridged(stores[sample].sample().name, 80), {.size = 13, .bold = true});
        top += 26;
        draw_copy_number_row(svg, models[sample], axis, x, {0, max_copies + 0.4, top + row_height, top});
        top += row_height;
    }
    if (top == 0) return "";
    for (const GenomeAxis::Part& part : axis.parts()) {
        const Font font{.anchor = "middle"};
        if (text_width(part.label, font) > x.pixel(part.to + GenomeAxis::gap_share) - x.pixel(part.from)) continue;
        svg.text({x.pixel((part.from + part.to) / 2), top + 16}, part.label, font);
    }
    return svg.markup(width, top + 30);
}

}  // namespace svsignal::report
