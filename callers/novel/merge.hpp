#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "assembler/cohort/path_cover.hpp"
#include "assembler/cohort/stray_reads.hpp"
#include "callers/samples/cohort.hpp"

namespace svsignal {

enum class MergeMethod : std::uint8_t { paths, multi_k, alignment };

struct MergeOptions {
    MergeMethod method = MergeMethod::paths;
    /// For the merge by alignment, the shortest overlap and branch.
    int k = 63;
    /// See `CoverOptions`.
    double min_entropy = 0;
    StrayReadOptions reads;
    /// One FASTA file a sample, to merge in place of the stores' own contigs.
    std::vector<std::filesystem::path> contig_files;
};

/// The sequence that the samples have and the reference lacks.
struct Merge {
    /// The names of the graph's colours, sorted.
    std::vector<std::string> samples;
    ColouredGraph graph;
    std::vector<GraphPath> supercontigs;

    [[nodiscard]] std::vector<std::string> sequences() const;
};

/// Assembles each short-read sample of `cohort`, merges the contigs, and drops the supercontigs that the reference
/// has where the cohort has reads. With contig files `cohort` may be null, and then no pairs are
/// asked and nothing is dropped.
[[nodiscard]] Merge merge_samples(const Cohort* cohort, const MergeOptions& options = {},
                                  const Observer& observer = {});

}  // namespace svsignal
