#pragma once

#include <filesystem>
#include <span>

#include "libsignal/store/store.hpp"

namespace svsignal::igv {

/// Writes a bigWig for each of the store's tracks, in one pass. `paths` follow `Store::track_names`. Unless
/// `is_exact`, the values are means of bins, to the nearest whole number: nearly all the cost of a bigWig is in the
/// number of its values, and a 30x genome's coverage has a step every third base.
void write_track_files(const Store& store, std::span<const std::filesystem::path> paths, bool is_exact,
                       const Observer& observer);

}  // namespace svsignal::igv
