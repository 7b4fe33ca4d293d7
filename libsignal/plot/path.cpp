#include "libsignal/plot/path.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace svsignal::plot {
namespace {

/// Moves `coordinate` to the pixel nearest to `target`, and gives the distance.
long advance(long& coordinate, double target) {
    const long pixel = std::lround(target);
    return pixel - std::exchange(coordinate, pixel);
}

}  // namespace

void Path::append(long number) {
    if (number >= 0 && steps_.back() <= '9') steps_ += ' ';
    steps_ += std::to_string(number);
}

Path& Path::move(Point to) {
    steps_ += 'm';
    append(advance(x_, to.x));
    append(advance(y_, to.y));
    return *this;
}

Path& Path::line(Point to) {
    const long across = advance(x_, to.x);
    const long down = advance(y_, to.y);
    if (across == 0 && down == 0) return *this;
    steps_ += down == 0 ? 'h' : across == 0 ? 'v' : 'l';
    if (across != 0) append(across);
    if (down != 0) append(down);
    return *this;
}

Path& Path::curve(Point control, Point to) {
    steps_ += 'q';
    append(std::lround(control.x) - x_);
    append(std::lround(control.y) - y_);
    append(advance(x_, to.x));
    append(advance(y_, to.y));
    return *this;
}

Path& Path::box(Point corner, Point opposite) {
    const double left = std::min(corner.x, opposite.x);
    const double right = std::max({corner.x, opposite.x, left + 1});
    return move({left, corner.y}).line({right, corner.y}).line({right, opposite.y}).line({left, opposite.y});
}

}  // namespace svsignal::plot
