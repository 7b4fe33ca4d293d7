#include "libsignal/plot/chart.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>
#include <utility>

#include "libsignal/plot/scale.hpp"

namespace svsignal::plot {
namespace {

// The margins around the data, and other measures of the layout, in pixels.
constexpr double left_margin = 72;
constexpr double right_margin = 22;
constexpr double title_height = 36;
constexpr double bottom_margin = 52;
constexpr double legend_row_height = 18;

constexpr double infinity = std::numeric_limits<double>::infinity();

/// The values that one axis has to show, as logarithms if it is logarithmic.
class Extent {
public:
    explicit Extent(const Axis& axis) : axis_(axis) {
        if (axis.guide) include(*axis.guide);
    }

    [[nodiscard]] double linear(double value) const { return axis_.logarithmic ? std::log(value) : value; }

    void include(double value, double margin = 0) {
        if (!std::isfinite(linear(value))) return;
        least_ = std::min(least_, linear(value) - margin);
        most_ = std::max(most_, linear(value) + margin);
    }

    [[nodiscard]] Scale scale(double first_pixel, double last_pixel) const {
        constexpr double padding_share = 0.04;
        const auto [low, high] = least_ <= most_ ? std::pair(least_, most_) : std::pair(0.0, 1.0);
        const double padding = high > low ? padding_share * (high - low) : 1;
        const auto actual = [&](double value) { return axis_.logarithmic ? std::exp(value) : value; };
        // Bars and counts stand on zero.
        const bool starts_at_zero = low == 0 && !axis_.logarithmic && axis_.categories.empty();
        const double least = axis_.least.value_or(starts_at_zero ? 0 : actual(low - padding));
        const double most = axis_.most.value_or(actual(high + padding));
        return {least, most > least ? most : least + 1, first_pixel, last_pixel, axis_.logarithmic};
    }

private:
    const Axis& axis_;
    double least_ = infinity;
    double most_ = -infinity;
};

struct Frame {
    Scale x;
    Scale y;
    double bar_pixels = 0;

    [[nodiscard]] Point pixel(Point point) const { return {x.pixel(point.x), y.pixel(point.y)}; }
};

/// The least distance between two bars, in the units of `Extent::linear`.
double bar_spacing(const Chart& chart, const Extent& x) {
    std::set<double> centres;
    for (const Series& series : chart.series) {
        for (const Point& point : series.points) {
            if (series.mark == Mark::bars && std::isfinite(x.linear(point.x))) centres.insert(x.linear(point.x));
        }
    }
    double spacing = infinity;
    double previous = -infinity;
    for (const double centre : centres) spacing = std::min(spacing, centre - std::exchange(previous, centre));
    return std::isfinite(spacing) ? spacing : 1;
}

Frame fit_frame(const Chart& chart, double top) {
    Extent x(chart.x);
    Extent y(chart.y);
    const double spacing = bar_spacing(chart, x);
    std::map<double, double> stacks;
    for (const Series& series : chart.series) {
        const bool is_bars = series.mark == Mark::bars;
        if (is_bars) y.include(0);
        for (const Point& point : series.points) {
            if (!std::isfinite(point.x + point.y)) continue;
            x.include(point.x, is_bars ? spacing / 2 : 0);
            y.include(is_bars ? stacks[point.x] += point.y : point.y);
        }
    }
    Frame frame{x.scale(left_margin, chart.width - right_margin), y.scale(chart.height - bottom_margin, top)};
    frame.bar_pixels =
        spacing * (frame.x.last_pixel - frame.x.first_pixel) / (x.linear(frame.x.most) - x.linear(frame.x.least));
    return frame;
}

std::string_view colour_of(const Chart& chart, const Series& series) {
    return series.colour.empty() ? palette(&series - chart.series.data()) : series.colour;
}

/// Returns where the legend ends.
double draw_legend(Svg& svg, const Chart& chart) {
    Point next{left_margin, title_height + 4};
    double bottom = title_height;
    for (const Series& series : chart.series) {
        if (series.name.empty()) continue;
        const double width = 30 + text_width(series.name);
        if (next.x > left_margin && next.x + width > chart.width) next = {left_margin, next.y + legend_row_height};
        svg.rectangle({next.x, next.y - 5}, {next.x + 10, next.y + 5}, colour_of(chart, series));
        svg.text({next.x + 15, next.y}, series.name);
        next.x += width;
        bottom = next.y + legend_row_height;
    }
    return bottom;
}

std::map<double, std::string> labelled_ticks(const Axis& axis, const Scale& scale) {
    std::map<double, std::string> labels;
    for (const std::string& category : axis.categories) labels.emplace(labels.size(), category);
    if (!labels.empty()) return labels;
    for (const double tick : scale.ticks()) {
        labels[tick] = axis.percent ? tick_label(100 * tick) + "%" : tick_label(tick);
    }
    return labels;
}

void draw_axes(Svg& svg, const Chart& chart, const Frame& frame) {
    const double left = frame.x.first_pixel;
    const double right = frame.x.last_pixel;
    const double bottom = frame.y.first_pixel;
    const double top = frame.y.last_pixel;
    for (const auto& [tick, label] : labelled_ticks(chart.y, frame.y)) {
        const double y = frame.y.pixel(tick);
        svg.line({left, y}, {right, y}, {.colour = "#e4e4e4"});
        svg.text({left - 8, y}, label, {.anchor = "end"});
    }
    for (const auto& [tick, label] : labelled_ticks(chart.x, frame.x)) {
        const double x = frame.x.pixel(tick);
        svg.line({x, bottom}, {x, bottom + 5});
        svg.text({x, bottom + 16}, label, {.anchor = "middle"});
    }
    svg.line({left, bottom}, {right, bottom});
    svg.text({(left + right) / 2, chart.height - 14}, chart.x.title, {.size = 14, .anchor = "middle"});
    svg.text({14, (top + bottom) / 2}, chart.y.title, {.size = 14, .anchor = "middle", .upright = true});

    const Pen guide{.colour = "#777", .dashed = true};
    if (const auto x = chart.x.guide) svg.line({frame.x.pixel(*x), bottom}, {frame.x.pixel(*x), top}, guide);
    if (const auto y = chart.y.guide) svg.line({left, frame.y.pixel(*y)}, {right, frame.y.pixel(*y)}, guide);
}

/// `stacks` holds the height that the bars have reached at each x.
void draw_series(Svg& svg, const Series& series, std::string_view colour, const Frame& frame,
                 std::map<double, double>& stacks) {
    // Dots shrink as they crowd, and wide bars stand apart.
    const double radius = std::clamp(40 / std::sqrt(series.points.size() + 1.0), 1.5, 4.0);
    const double half_width = frame.bar_pixels * (frame.bar_pixels > 4 ? 0.44 : 0.5);
    std::vector<Point> line;
    for (std::size_t index = 0; index < series.points.size(); ++index) {
        const Point point = series.points[index];
        const std::string_view tip = index < series.tips.size() ? series.tips[index] : std::string_view();
        if (!frame.x.shows(point.x) || !std::isfinite(point.y)) continue;
        if (series.mark == Mark::bars) {
            const auto level = [&](double y) { return frame.y.pixel(std::clamp(y, frame.y.least, frame.y.most)); };
            const double x = frame.x.pixel(point.x);
            const double base = level(stacks[point.x]);
            const double top = level(stacks[point.x] += point.y);
            if (top != base) svg.rectangle({x - half_width, base}, {x + half_width, top}, colour, tip);
        } else if (frame.y.shows(point.y) && series.mark == Mark::dots) {
            svg.circle(frame.pixel(point), radius, colour, tip);
        } else if (frame.y.shows(point.y)) {
            line.push_back(frame.pixel(point));
        }
    }
    if (line.size() == 1) svg.circle(line.front(), radius, colour);
    if (line.size() > 1) svg.polyline(line, {colour, 2.2, series.mark == Mark::dashed_line});
}

}  // namespace

std::string to_svg(const Chart& chart) {
    Svg svg;
    svg.text({left_margin, 16}, chart.title, {.size = 16, .bold = true});
    const Frame frame = fit_frame(chart, draw_legend(svg, chart));
    draw_axes(svg, chart, frame);
    std::map<double, double> stacks;
    for (const Series& series : chart.series) draw_series(svg, series, colour_of(chart, series), frame, stacks);
    return svg.markup(chart.width, chart.height);
}

}  // namespace svsignal::plot
