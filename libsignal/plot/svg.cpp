#include "libsignal/plot/svg.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "libsignal/plot/text.hpp"

namespace svsignal::plot {
namespace {

std::string attributes_of(const Pen& pen) {
    return fmt::format(R"(fill="none" stroke="{}" stroke-width="{}"{})", escape(pen.colour), pen.width,
                       pen.dashed ? R"( stroke-dasharray="4 3")" : "");
}

}  // namespace

std::string_view palette(std::size_t index) {
    static constexpr std::array colours{"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9",
                                        "#d55e00", "#f0e442", "#555555", "#882255", "#999933"};
    return colours[index % colours.size()];
}

void Svg::rectangle(Point corner, Point opposite, std::string_view colour, std::string_view tip) {
    elements_ +=
        fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.2f}" height="{:.1f}")", std::min(corner.x, opposite.x),
                    std::min(corner.y, opposite.y), std::abs(corner.x - opposite.x), std::abs(corner.y - opposite.y));
    end_shape("rect", colour, tip);
}

void Svg::circle(Point centre, double radius, std::string_view colour, std::string_view tip) {
    elements_ += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}" opacity=".8")", centre.x, centre.y, radius);
    end_shape("circle", colour, tip);
}

void Svg::line(Point from, Point to, const Pen& pen) { polyline(std::array{from, to}, pen); }

void Svg::polyline(std::span<const Point> points, const Pen& pen) {
    elements_ += R"(<polyline points=")";
    for (const Point& point : points) elements_ += fmt::format("{:.1f},{:.1f} ", point.x, point.y);
    elements_ += fmt::format(R"(" {} stroke-linejoin="round"/>)", attributes_of(pen));
}

void Svg::fill(const Path& path, std::string_view colour, double opacity) {
    if (path.steps().empty()) return;
    elements_ += fmt::format(R"(<path fill="{}")", escape(colour));
    end_path(path, opacity);
}

void Svg::stroke(const Path& path, const Pen& pen, double opacity) {
    if (path.steps().empty()) return;
    elements_ += "<path " + attributes_of(pen);
    end_path(path, opacity);
}

void Svg::text(Point at, std::string_view text, const Font& font) {
    constexpr double middle_to_baseline = 0.35;
    if (text.empty()) return;
    const long x = std::lround(at.x);
    elements_ +=
        fmt::format(R"(<text x="{}" y="{}" font-size="{}" fill="{}" text-anchor="{}")", x,
                    std::lround(at.y + middle_to_baseline * font.size), font.size, escape(font.colour), font.anchor);
    if (font.bold) elements_ += R"( font-weight="bold")";
    if (font.upright) elements_ += fmt::format(" transform=\"rotate(-90 {} {})\"", x, std::lround(at.y));
    elements_ += fmt::format(">{}</text>", escape(text));
}

std::string Svg::markup(double width, double height) const {
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
        R"(font-family="Helvetica,Arial,sans-serif"><rect width="{0}" height="{1}" fill="#fff"/>{2}</svg>)"
        "\n",
        std::lround(width), std::lround(height), elements_);
}

void Svg::end_shape(std::string_view element, std::string_view colour, std::string_view tip) {
    elements_ += fmt::format(R"( fill="{}")", escape(colour));
    elements_ += tip.empty() ? "/>" : fmt::format("><title>{}</title></{}>", escape(tip), element);
}

void Svg::end_path(const Path& path, double opacity) {
    if (opacity < 1) elements_ += fmt::format(R"( opacity="{}")", opacity);
    elements_.append(" d=\"").append(path.steps()).append("\"/>");
}

}  // namespace svsignal::plot
