#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "libsignal/plot/path.hpp"

namespace svsignal::plot {

inline constexpr std::string_view ink = "#1f2933";

/// The colour of the `index`th of several things. The first seven are Okabe and Ito's, for colour-blind readers.
[[nodiscard]] std::string_view palette(std::size_t index);

struct Pen {
    std::string_view colour = ink;
    double width = 1;
    bool dashed = false;
};

struct Font {
    double size = 12;
    std::string_view colour = ink;
    /// Which part of the text stands at its point: `start`, `middle` or `end`.
    std::string_view anchor = "start";
    bool bold = false;
    /// Reads from bottom to top.
    bool upright = false;
};

/// Roughly, since the reader's font is unknown.
[[nodiscard]] inline double text_width(std::string_view text, const Font& font = {}) {
    return (font.bold ? 0.6 : 0.54) * font.size * text.size();
}

/// A drawing in pixels, with y running down. A `tip` shows when the pointer rests on the shape. All text is escaped.
class Svg {
public:
    // Single shapes, placed to a tenth of a pixel.
    void rectangle(Point corner, Point opposite, std::string_view colour, std::string_view tip = {});
    void circle(Point centre, double radius, std::string_view colour, std::string_view tip = {});
    void line(Point from, Point to, const Pen& pen = {});
    void polyline(std::span<const Point> points, const Pen& pen = {});

    // Many shapes in few bytes, for pictures that come by the thousand.
    void fill(const Path& path, std::string_view colour, double opacity = 1);
    void stroke(const Path& path, const Pen& pen, double opacity = 1);

    /// `at` is level with the middle of the letters.
    void text(Point at, std::string_view text, const Font& font = {});

    /// An `<svg>` element on one line, valid both as a file and inside HTML.
    [[nodiscard]] std::string markup(double width, double height) const;

private:
    void end_shape(std::string_view element, std::string_view colour, std::string_view tip);
    void end_path(const Path& path, double opacity);

    std::string elements_;
};

}  // namespace svsignal::plot
