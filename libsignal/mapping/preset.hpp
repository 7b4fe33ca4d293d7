#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "libsignal/extraction/platform.hpp"
#include "libsignal/mapping/raw_reads.hpp"

namespace svsignal {

/// The kinds of sequence that need different seeds and scores.
enum class MappingPreset : std::uint8_t { short_reads, accurate_long_reads, noisy_long_reads, assembly };

/// What minimap2's `-x` calls it.
[[nodiscard]] const char* minimap2_name(MappingPreset preset);

/// By the file's header, or by the names that the instrument gives its reads.
[[nodiscard]] Platform stated_platform(const RawReadFile& file);
/// For unpaired reads that are too short to count as long, but whose lengths and qualities fit no short-read
/// instrument. Unknown for all others.
[[nodiscard]] Platform likely_platform(std::span<const RawRead> reads);

/// Judges by lengths and qualities. Long reads without qualities count as noisy, which costs time but loses nothing.
[[nodiscard]] MappingPreset choose_preset(std::span<const RawRead> reads, Platform platform = Platform::unknown);

}  // namespace svsignal
