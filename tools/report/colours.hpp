#pragma once

#include <array>
#include <string_view>

#include "libsignal/plot/svg.hpp"
#include "libsignal/vcf/sv_record.hpp"

// One colour means one thing in the figures, on the page and in IGV: a signal or a read has the colour of the type of
// variant that it speaks for.

namespace svsignal::report {

using plot::ink;
using vcf::SvType;

inline constexpr std::string_view faint_ink = "#66727f";
inline constexpr std::string_view rule_colour = "#d9dee3";
inline constexpr std::string_view depth_colour = "#9aa8b6";
inline constexpr std::string_view band_colour = "#f0f3f6";

/// Mostly Okabe and Ito's, which colour-blind readers can tell apart.
[[nodiscard]] constexpr std::string_view colour_of(SvType type) {
    constexpr std::array colours{"#d1452b", "#e69f00", "#009e73", "#0072b2", "#56b4e9", "#9656b8", "#66727f"};
    return colours[static_cast<std::size_t>(type)];
}

[[nodiscard]] constexpr std::string_view colour_of_track(std::string_view name) {
    if (name == "coverage") return depth_colour;
    if (name == "insert-long") return colour_of(SvType::deletion);
    if (name == "insert-short" || name == "mate-unmapped") return colour_of(SvType::insertion);
    if (name == "everted") return colour_of(SvType::duplication);
    if (name == "same-strand") return colour_of(SvType::inversion);
    if (name == "interchromosomal") return colour_of(SvType::breakend);
    return name == "clipped" ? "#3e4c59" : faint_ink;
}

}  // namespace svsignal::report
