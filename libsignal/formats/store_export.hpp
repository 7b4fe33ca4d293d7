#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "libsignal/store/store.hpp"
#include "libsignal/track/region_set.hpp"

// The parts of a store as files that people and other programs read. Memory does not grow with the regions.

namespace svsignal {

/// In the format that `TrackWriter` picks for `output`. `with_zeros` covers every base of `regions`.
void export_track(const Store& store, std::string_view name, const RegionSet& regions, bool with_zeros,
                  const std::filesystem::path& output);

/// Tab-separated, with a `#` line that names the columns. The first three are BED.
void export_spans(const Store& store, const RegionSet& regions, const std::filesystem::path& output);
/// As `export_spans`. Unplaced reads come last, on contig `*`.
void export_evidence(const Store& store, const RegionSet& regions, bool with_unplaced,
                     const std::filesystem::path& output);

[[nodiscard]] std::string_view name_of(InputKind kind);
[[nodiscard]] std::string_view name_of(PairOrientation orientation);
[[nodiscard]] std::string_view name_of(Design design);

}  // namespace svsignal
