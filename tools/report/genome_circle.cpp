#include "tools/report/genome_circle.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "libsignal/vcf/sv_types.hpp"
#include "tools/report/colours.hpp"

namespace svsignal::report {
namespace {

using plot::Point;
using plot::Svg;

// Measures of the layout, in pixels.
constexpr double width = 560;
constexpr double height = 420;
constexpr Point centre{290, 214};
constexpr double ring_radius = 152;
constexpr double ring_width = 7;
constexpr double bar_height = 26;
constexpr std::size_t density_bins = 120;
/// A call whose ends are closer than this share of the circle would be a mere dot.
constexpr double min_chord_share = 0.005;

Point on_circle(double share, double radius) {
    const double angle = 2 * std::numbers::pi * share;
    return {centre.x + radius * std::sin(angle), centre.y - radius * std::cos(angle)};
}

/// A `Path` steps in whole pixels, which would make a curved edge ragged.
void draw_arc(Svg& svg, double from, double to, double radius, const plot::Pen& pen) {
    const int steps = static_cast<int>(std::ceil((to - from) * density_bins));
    std::vector<Point> points;
    for (int step = 0; step <= steps; ++step) points.push_back(on_circle(from + (to - from) * step / steps, radius));
    svg.polyline(points, pen);
}

void draw_chord(Svg& svg, double from, double to, const plot::Pen& pen) {
    constexpr int steps = 24;
    const Point first = on_circle(from, ring_radius - ring_width);
    const Point last = on_circle(to, ring_radius - ring_width);
    // Near ends make a small loop, and opposite ones go through the centre.
    const double pull = std::sqrt(std::hypot(last.x - first.x, last.y - first.y) / (2 * ring_radius));
    const Point control{std::lerp((first.x + last.x) / 2, centre.x, pull),
                        std::lerp((first.y + last.y) / 2, centre.y, pull)};
    std::vector<Point> points;
    for (int step = 0; step <= steps; ++step) {
        const double along = static_cast<double>(step) / steps;
        const auto bend = [&](double Point::* axis) {
            return std::lerp(std::lerp(first.*axis, control.*axis, along), std::lerp(control.*axis, last.*axis, along),
                             along);
        };
        points.push_back({bend(&Point::x), bend(&Point::y)});
    }
    svg.polyline(points, pen);
}

using TypeCounts = std::array<int, vcf::sv_types.size()>;

void draw_density(Svg& svg, std::span<const TypeCounts> bins) {
    int highest = 3;
    for (const TypeCounts& counts : bins) highest = std::max(highest, std::reduce(counts.begin(), counts.end()));
    for (std::size_t bin = 0; bin < bins.size(); ++bin) {
        const double share = (bin + 0.5) / bins.size();
        double radius = ring_radius + ring_width;
        for (const SvType type : vcf::sv_types) {
            const double length = bar_height * bins[bin][static_cast<std::size_t>(type)] / highest;
            if (length > 0)
                svg.line(on_circle(share, radius), on_circle(share, radius + length), {colour_of(type), 5.5});
            radius += length;
        }
    }
}

}  // namespace

std::string draw_circle(const CallList& list, const GenomeAxis& axis) {
    std::vector<TypeCounts> density(density_bins);
    // Chords whose ends fall on the same degrees are drawn once, which bounds the size of the picture.
    std::map<std::pair<long, long>, SvType> chords;
    constexpr double degrees = 360;
    constexpr std::size_t max_chords = 1500;
    for (const Call& call : list.calls) {
        const auto from = axis.share(call.start);
        const auto to = axis.share(call.end);
        if (!from || !call.is_passing_call()) continue;
        ++density[static_cast<std::size_t>(*from * density_bins)][static_cast<std::size_t>(call.type)];
        if (to && *to - *from >= min_chord_share)
            chords.emplace(std::pair(std::lround(*from * degrees), std::lround(*to * degrees)), call.type);
    }

    Svg svg;
    svg.text({20, 16}, "Along the genome", {.size = 16, .bold = true});
    const std::size_t stride = chords.size() / max_chords + 1;
    const double chord_width = std::clamp(10 / std::sqrt(chords.size() + 1.0), 0.3, 1.6);
    for (std::size_t rank = 0; const auto& [ends, type] : chords) {
        if (rank++ % stride == 0)
            draw_chord(svg, ends.first / degrees, ends.second / degrees, {colour_of(type), chord_width});
    }
    for (bool is_dark = false; const GenomeAxis::Part& part : axis.parts()) {
        is_dark = !is_dark;
        draw_arc(svg, part.from, part.to, ring_radius, {is_dark ? faint_ink : depth_colour, ring_width});
        const Point label = on_circle((part.from + part.to) / 2, ring_radius + ring_width + bar_height + 10);
        const double side = (label.x - centre.x) / ring_radius;
        svg.text(label, part.label, {.size = 12, .anchor = side > 0.4 ? "start" : side < -0.4 ? "end" : "middle"});
    }
    draw_density(svg, density);
    return svg.markup(width, height);
}

}  // namespace svsignal::report
