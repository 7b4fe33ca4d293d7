#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "libsignal/plot/svg.hpp"
#include "libsignal/store/standard_tracks.hpp"
#include "libsignal/store/store.hpp"
#include "tools/report/read_traces.hpp"
#include "tools/report/ruler.hpp"

// The horizontal bands of a figure. Each is labelled to the left of the ruler.

namespace svsignal::report {

/// A signal's mean in each of the equal columns of each panel. A panel where it was not measured has none.
using Profile = std::vector<std::vector<double>>;

[[nodiscard]] Profile depth_profile(const Store& store, const Ruler& ruler);
/// `spans` holds those of each panel that is not condensed.
[[nodiscard]] Profile signal_profile(const StandardTrack& track, const Sample& sample, const Ruler& ruler,
                                     std::span<const std::vector<Span>> spans);
[[nodiscard]] double peak_of(const Profile& profile);

/// Draws lanes one under another.
struct Lanes {
    plot::Svg& svg;
    const Ruler& ruler;
    /// Where the next lane starts.
    double top = 0;

    void draw_depth(const Profile& depth, double usual_depth, double height);
    /// `full_scale` is the number of reads that fills the lane.
    void draw_signal(std::string_view name, const Profile& signal, double full_scale);
    /// Labels the lane with the number of traces, of which an even sample is drawn if not all fit. Without any, it
    /// takes no room.
    void draw_reads(std::string_view noun, std::span<const Trace> traces, double max_height);
};

}  // namespace svsignal::report
