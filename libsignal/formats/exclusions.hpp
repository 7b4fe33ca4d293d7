#pragma once

#include <filesystem>

#include "libsignal/observer.hpp"
#include "libsignal/track/region_set.hpp"

namespace svsignal {

/// As `read_regions`, for a file of what to leave out. That may well name only decoys that the genome lacks, which gets
/// a warning; `1` for `chr1` is still an error.
[[nodiscard]] RegionSet read_exclusions(const std::filesystem::path& path, const Contigs& contigs,
                                        const Observer& observer);

/// `1` for `chr1`, and the reverse.
[[nodiscard]] std::string other_spelling(const std::string& contig);

}  // namespace svsignal
