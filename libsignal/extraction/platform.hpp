#pragma once

#include <cstdint>
#include <string_view>

#include "libsignal/genome/coordinates.hpp"

namespace svsignal {

/// No short-read instrument reads more than 600 bases.
inline constexpr Position min_long_read_bp = 700;

/// Nanopore and PacBio reads need the long-read methods however short they are. Flow chemistries, such as Ion
/// Torrent's, give short reads with as many indels as long ones.
enum class Platform : std::uint8_t { unknown, nanopore, pacbio, flow, other };

/// For the PL field of a read group, in either case.
[[nodiscard]] Platform platform_named(std::string_view name);
/// What PL calls it; empty but for Nanopore and PacBio.
[[nodiscard]] std::string_view sam_name(Platform platform);

}  // namespace svsignal
