#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "libsignal/genome/reference.hpp"
#include "libsignal/observer.hpp"

namespace svsignal {

/// One library, or one lane of it, before alignment.
struct ReadFiles {
    std::filesystem::path reads;
    /// The second reads of the pairs, in the same order. Empty if the reads are single or interleaved.
    std::filesystem::path mates;
};

/// Finds the files that hold each other's mates, in the order of each library's first file. Files that are named as
/// mates but hold different reads are refused. Where names leave a doubt, the first reads are aligned to `reference`.
[[nodiscard]] std::vector<ReadFiles> pair_files(std::span<const std::filesystem::path> paths,
                                                const Reference& reference, const Observer& observer = {});

}  // namespace svsignal
