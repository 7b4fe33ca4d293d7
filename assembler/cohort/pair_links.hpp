#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "assembler/cohort/coloured_graph.hpp"
#include "assembler/cohort/sample_sequences.hpp"

namespace svsignal {

/// Which branches of a graph lie on one fragment. Pooled over a cohort, pairs lead through repeats that no sample's
/// own could, and where all samples have both branches, so that colours say nothing.
class PairLinks {
public:
    explicit PairLinks(const ColouredGraph& graph);

    /// False if there is nothing to decide, and so no need for reads.
    [[nodiscard]] bool has_forks() const { return !unitigs_.empty(); }
    /// The branches that each fragment touches, where it touches any. Thread-safe.
    [[nodiscard]] std::vector<std::vector<std::uint32_t>> trace(std::span<const FragmentReads> fragments) const;
    /// Counts one of the results of `trace`.
    void add(std::span<const std::uint32_t> touched);

    /// Whether the fragments of unitig `behind` go on to `rival`, and shun `way` more than its depth explains.
    [[nodiscard]] bool rules_out(std::size_t way, std::size_t rival, std::size_t behind) const;

private:
    [[nodiscard]] double fragments_on(std::size_t one, std::size_t other) const;

    int k_;
    /// A few k-mers at the start of each branch, and the unitig of each.
    KmerTable markers_{0};
    std::vector<std::uint32_t> unitigs_;
    /// By two unitigs, the lower first. A unitig with itself has all of its fragments.
    std::unordered_map<std::uint64_t, std::uint32_t> fragments_;
};

}  // namespace svsignal
