#include "tools/report/lanes.hpp"

#include <cmath>
#include <map>

#include <fmt/core.h>

#include "tools/report/colours.hpp"
#include "tools/report/wording.hpp"

namespace svsignal::report {
namespace {

using plot::Font;
using plot::Path;

// Measures of the layout, in pixels.
constexpr double depth_column_width = 2;
constexpr double signal_column_width = 4;
constexpr double signal_height = 16;
constexpr double label_gap = 10;
constexpr double lane_gap = 8;
constexpr double min_row_pitch = 3;
constexpr double max_row_pitch = 7;
constexpr double tip_length = 3;
/// Stands for a link that leads out of view.
constexpr double stub_length = 16;

/// From this length on, the store's depth bins are as fine as the eye needs, and far cheaper than its spans.
constexpr Position min_binned_bp = 40 * depth_bin_bp;

constexpr Font label_font{.colour = faint_ink, .anchor = "end"};

/// Sums valued intervals into the columns of a panel.
class Columns {
public:
    Columns(const Panel& panel, double column_width)
        : region_(panel.region), means_(std::lround((panel.right - panel.left) / column_width)) {}

    void add(const Run& run) {
        const double first = column_at(run.start);
        const double last = column_at(run.end);
        for (auto column = static_cast<std::size_t>(first); column < last; ++column) {
            means_[column] += run.value * (std::min(last, column + 1.0) - std::max<double>(first, column));
        }
    }

    std::vector<double> means() && { return std::move(means_); }

private:
    [[nodiscard]] double column_at(Position position) const {
        return std::clamp(static_cast<double>(position - region_.start) / region_.length(), 0.0, 1.0) * means_.size();
    }

    Region region_;
    std::vector<double> means_;
};

/// The area under a profile, whose values from `full_scale` on are `height` above `bottom`.
Path area_under(const Profile& profile, const Ruler& ruler, double full_scale, double bottom, double height) {
    Path area;
    for (std::size_t index = 0; index < profile.size(); ++index) {
        const Panel& panel = ruler.panels()[index];
        const std::vector<double>& means = profile[index];
        double level = bottom;
        area.move({panel.left, bottom});
        for (std::size_t column = 0; column < means.size(); ++column) {
            const double next = std::round(bottom - height * std::min(means[column] / full_scale, 1.0));
            const double x = std::lerp(panel.left, panel.right, static_cast<double>(column) / means.size());
            if (next != level) area.line({x, level}).line({x, next});
            level = next;
        }
        area.line({panel.right, level}).line({panel.right, bottom});
    }
    return area;
}

Path level_line(const Ruler& ruler, double y) {
    Path line;
    for (const Panel& panel : ruler.panels()) line.move({panel.left, y}).line({panel.right, y});
    return line;
}

/// Leaves room for a gain, and lets a narrow pile run off the top.
double depth_scale(const Profile& depth, double usual_depth) {
    constexpr double shown_quantile = 0.97;
    constexpr double headroom = 1.15;
    // A little over three copies of a diploid's two.
    constexpr double min_usual_depths = 1.6;
    constexpr double min_reads = 2;
    std::vector<double> means;
    for (const auto& panel : depth) means.insert(means.end(), panel.begin(), panel.end());
    const auto high = means.begin() + std::lround(shown_quantile * (means.size() - 1));
    std::nth_element(means.begin(), high, means.end());
    return std::ceil(std::max({min_usual_depths * usual_depth, headroom * *high, min_reads}));
}

struct Stretch {
    double from = 0;
    double to = 0;
};

/// A trace in pixels. A piece runs from its tail to its tip.
struct Shape {
    SvType signature = SvType::other;
    std::vector<Stretch> pieces;
    std::vector<Stretch> links;
    std::vector<Stretch> clips;
    std::vector<double> insertions;
    Stretch extent{HUGE_VAL, -HUGE_VAL};
    std::size_t row = 0;

    void add(std::vector<Stretch>& part, Stretch stretch) {
        part.push_back(stretch);
        extent = {std::min({extent.from, stretch.from, stretch.to}), std::max({extent.to, stretch.from, stretch.to})};
    }
};

Shape shape_of(const Trace& trace, const Ruler& ruler) {
    Shape shape{trace.signature};
    for (const Panel& panel : ruler.panels()) {
        for (const auto& [region, strand] : trace.pieces) {
            if (!region.overlaps(panel.region)) continue;
            const Stretch forward{panel.x(region.start), panel.x(region.end)};
            shape.add(shape.pieces, strand == Strand::forward ? forward : Stretch{forward.to, forward.from});
        }
        for (const Region& clip : trace.clips) {
            if (clip.overlaps(panel.region) && !panel.is_condensed)
                shape.add(shape.clips, {panel.x(clip.start), panel.x(clip.end)});
        }
    }
    const Stretch aligned = shape.extent;
    for (const Link& link : trace.links) {
        const auto from = ruler.x(link.from);
        const auto to = ruler.x(link.to);
        if (!from && !to) continue;
        const double seen = from ? *from : *to;
        const double stub = seen > (aligned.from + aligned.to) / 2 ? stub_length : -stub_length;
        const double limited = std::clamp(seen + stub, ruler.panels().front().left, ruler.panels().back().right);
        shape.add(shape.links, {seen, from && to ? *to : limited});
    }
    for (const Place& place : trace.insertions) {
        if (const auto x = ruler.x(place)) shape.insertions.push_back(*x);
    }
    return shape;
}

/// Gives each shape the first row that has room for it, and returns the number of rows.
std::size_t pack(std::vector<Shape>& shapes) {
    std::ranges::stable_sort(shapes, {}, [](const Shape& shape) { return shape.extent.from; });
    std::vector<double> row_ends;
    for (Shape& shape : shapes) {
        const auto has_room = [&](double end) { return end + lane_gap < shape.extent.from; };
        shape.row = std::ranges::find_if(row_ends, has_room) - row_ends.begin();
        row_ends.resize(std::max(row_ends.size(), shape.row + 1));
        row_ends[shape.row] = shape.extent.to;
    }
    return row_ends.size();
}

/// The shapes of one colour.
struct Layer {
    Path pieces;
    Path links;
    /// Bases that have no place in the reference.
    Path foreign;

    void add(const Shape& shape, double top, double thickness) {
        const double middle = top + thickness / 2;
        const double bottom = top + thickness;
        for (const auto [tail, tip] : shape.pieces) {
            // Both strands wind the same way, or an overlap would be left unfilled.
            const auto [first, last] = tail < tip ? std::pair(top, bottom) : std::pair(bottom, top);
            const double neck = tip - std::copysign(std::min(tip_length, std::abs(tip - tail) - 1), tip - tail);
            pieces.move({tail, first}).line({neck, first}).line({tip, middle}).line({neck, last}).line({tail, last});
        }
        for (const auto [from, to] : shape.links) links.move({from, middle}).line({to, middle});
        for (const auto [from, to] : shape.clips) foreign.box({from, top}, {to, bottom});
        for (const double x : shape.insertions) foreign.box({x - tip_length, top - 1}, {x + tip_length, bottom + 1});
    }
};

}  // namespace

Profile depth_profile(const Store& store, const Ruler& ruler) {
    Profile profile;
    for (const Panel& panel : ruler.panels()) {
        Columns columns(panel, depth_column_width);
        if (panel.is_condensed && panel.region.length() >= min_binned_bp) {
            Position start = panel.region.start / depth_bin_bp * depth_bin_bp;
            for (const DepthBin& bin : store.depth_bins(panel.region)) {
                columns.add({start, start + depth_bin_bp, bin.confident + bin.uncertain});
                start += depth_bin_bp;
            }
        } else {
            for (const Run& run : store.track("coverage", panel.region)) columns.add(run);
        }
        profile.push_back(std::move(columns).means());
    }
    return profile;
}

Profile signal_profile(const StandardTrack& track, const Sample& sample, const Ruler& ruler,
                       std::span<const std::vector<Span>> spans) {
    Profile profile;
    auto window = spans.begin();
    for (const Panel& panel : ruler.panels()) {
        profile.emplace_back();
        if (panel.is_condensed) continue;
        Columns columns(panel, signal_column_width);
        for (const Span& span : *window++) {
            const double value = track.value(span, sample.libraries[span.library]);
            if (value != 0) columns.add({span.start, span.end, value});
        }
        profile.back() = std::move(columns).means();
    }
    return profile;
}

double peak_of(const Profile& profile) {
    double peak = 0;
    for (const auto& means : profile) {
        if (!means.empty()) peak = std::max(peak, std::ranges::max(means));
    }
    return peak;
}

void Lanes::draw_depth(const Profile& depth, double usual_depth, double height) {
    const double full_scale = depth_scale(depth, usual_depth);
    const double bottom = top + height;
    const double usual_y = bottom - height * usual_depth / full_scale;
    const double left = ruler.panels().front().left;
    svg.fill(area_under(depth, ruler, full_scale, bottom, height), depth_colour, 0.75);
    svg.stroke(level_line(ruler, usual_y), {.colour = faint_ink, .width = 0.7, .dashed = true});
    svg.stroke(level_line(ruler, bottom), {.colour = depth_colour});
    svg.text({left - label_gap, usual_y}, fmt::format("usual depth {:.0f}×", usual_depth), label_font);
    top = bottom + lane_gap / 2;
}

void Lanes::draw_signal(std::string_view name, const Profile& signal, double full_scale) {
    const double bottom = top + signal_height;
    const std::string_view colour = colour_of_track(name);
    svg.stroke(level_line(ruler, bottom), {.colour = rule_colour, .width = 0.7});
    svg.fill(area_under(signal, ruler, full_scale, bottom, signal_height), colour);
    svg.text({ruler.panels().front().left - label_gap, bottom - 5}, name,
             {.size = 11, .colour = colour, .anchor = "end"});
    top = bottom + 2;
}

void Lanes::draw_reads(std::string_view noun, std::span<const Trace> traces, double max_height) {
    if (traces.empty()) return;
    const auto drawn = std::min(traces.size(), static_cast<std::size_t>(max_height / min_row_pitch));
    std::vector<Shape> shapes;
    shapes.reserve(drawn);
    for (std::size_t rank = 0; rank < drawn; ++rank)
        shapes.push_back(shape_of(traces[rank * traces.size() / drawn], ruler));
    const std::size_t rows = pack(shapes);
    const double pitch = std::min(std::floor(max_height / rows), max_row_pitch);
    const double thickness = pitch >= 5 ? 4 : 2;

    top += lane_gap;
    std::map<SvType, Layer> layers;
    for (const Shape& shape : shapes) layers[shape.signature].add(shape, top + pitch * shape.row, thickness);
    for (const auto& [signature, layer] : layers) {
        const bool is_plain = signature == SvType::other;
        svg.stroke(layer.links, {.colour = colour_of(signature), .width = 0.7}, 0.6);
        svg.fill(layer.pieces, is_plain ? depth_colour : colour_of(signature), is_plain ? 0.75 : 1);
        svg.fill(layer.foreign, colour_of_track("clipped"));
    }

    constexpr double line_height = 13;
    const double label_x = ruler.panels().front().left - label_gap;
    const bool is_thinned = drawn < traces.size();
    svg.text({label_x, top + 4}, counted(traces.size(), noun), {.anchor = "end"});
    if (is_thinned)
        svg.text({label_x, top + 4 + line_height}, fmt::format("{} drawn", drawn),
                 {.size = 10, .colour = faint_ink, .anchor = "end"});
    top += std::max(pitch * rows, is_thinned ? 2 * line_height : line_height - 4);
}

}  // namespace svsignal::report
