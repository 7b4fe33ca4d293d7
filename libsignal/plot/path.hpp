#pragma once

#include <string>

namespace svsignal::plot {

struct Point {
    double x = 0;
    double y = 0;
};

/// The outline of many shapes of one colour. Its steps are relative and in whole pixels, so a read takes some twenty
/// bytes, which compress well.
class Path {
public:
    Path& move(Point to);
    Path& line(Point to);
    Path& curve(Point control, Point to);
    /// At least a pixel wide.
    Path& box(Point corner, Point opposite);

    [[nodiscard]] const std::string& steps() const { return steps_; }

private:
    void append(long number);

    std::string steps_;
    long x_ = 0;
    long y_ = 0;
};

}  // namespace svsignal::plot
