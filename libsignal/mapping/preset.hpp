#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "libsignal/mapping/raw_reads.hpp"

namespace svsignal {

/// The kinds of sequence that need different seeds and scores.
enum class MappingPreset : std::uint8_t { short_reads, accurate_long_reads, noisy_long_reads, assembly };

/// What minimap2's `-x` calls it.
[[nodiscard]] const char* minimap2_name(MappingPreset preset);

/// The instruments whose reads need the long-read methods however short they are.
enum class Platform : std::uint8_t { unknown, nanopore, pacbio, other };

/// What SAM's PL calls it; empty but for Nanopore and PacBio.
[[nodiscard]] std::string_view sam_name(Platform platform);

/// By the file's header, or by the names that the instrument gives its reads.
[[nodiscard]] Platform stated_platform(const RawReadFile& file);
/// For unpaired reads that are too short to count as long, but whose lengths and qualities fit no short-read
/// instrument. Unknown for all others.
[[nodiscard]] Platform likely_platform(std::span<const RawRead> reads);

/// Judges by lengths and qualities. Long reads without qualities count as noisy, which costs time but loses nothing.
[[nodiscard]] MappingPreset choose_preset(std::span<const RawRead> reads, Platform platform = Platform::unknown);

}  // namespace svsignal
