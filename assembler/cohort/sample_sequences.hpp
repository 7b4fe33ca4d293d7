#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace svsignal {

/// Runs a task for each index below a count, in any order.
using ForEachIndex = std::function<void(std::size_t, const std::function<void(std::size_t)>&)>;

inline void one_by_one(std::size_t count, const std::function<void(std::size_t)>& task) {
    for (std::size_t index = 0; index < count; ++index) task(index);
}

/// The reads of one fragment.
using FragmentReads = std::vector<std::string>;

/// The contigs or reads of each sample, made or read when they are asked for, so that few are in memory at once.
struct SampleSequences {
    std::size_t samples = 0;
    std::function<std::vector<std::string>(std::size_t sample)> of;
    /// Fetches up to `batch` samples at once.
    ForEachIndex for_each = one_by_one;
    std::size_t batch = 1;

    /// Hands each sample's sequences to `receive`, in order.
    void stream(const std::function<void(std::size_t sample, std::vector<std::string>&)>& receive) const;
};

/// The sequences of a FASTA file, plain or gzipped.
[[nodiscard]] std::vector<std::string> read_sequences(const std::filesystem::path& path);

}  // namespace svsignal
