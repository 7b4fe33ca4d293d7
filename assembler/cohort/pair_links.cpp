#include "assembler/cohort/pair_links.hpp"

#include <algorithm>

namespace svsignal {
namespace {

/// Every read of 100 bases has two markers or more.
constexpr int marker_stride_bp = 15;
/// Few fragments reach further into a branch from before its fork.
constexpr std::size_t max_marked_kmers = 250;
/// A fragment that touches more lies in a tangle, where it would cost much and tell little.
constexpr std::size_t max_touched_branches = 24;
/// One fragment may be a chimera.
constexpr double min_linking_fragments = 2;
/// Where so many are expected, chance leaves none once in 50 times.
constexpr double min_expected_fragments = 4;
/// Of the expected fragments, chimeras and errors give a wrong branch less than this.
constexpr double max_stray_share = 0.1;

std::uint64_t key_of(std::size_t one, std::size_t other) {
    return std::uint64_t{std::min(one, other)} << 32U | std::max(one, other);
}

}  // namespace

PairLinks::PairLinks(const ColouredGraph& graph) : k_(graph.k) {
    for (Step fork = 0; fork < forward_step(graph.unitigs.size()); ++fork) {
        if (graph.links.after(fork).size() < 2) continue;
        // As much of each branch, so that a long one draws no more fragments than a short one.
        std::size_t kmers = max_marked_kmers;
        for (const Step branch : graph.links.after(fork)) kmers = std::min(kmers, graph.kmers_in(node_of(branch)));
        const std::size_t length = kmers + k_ - 1;
        for (const Step branch : graph.links.after(fork)) {
            const std::string_view bases = graph.unitigs[node_of(branch)].bases;
            const std::string start = is_reversed(branch) ? reverse_complement(bases.substr(bases.size() - length))
                                                          : std::string(bases.substr(0, length));
            for_each_kmer(start, k_, [&](int offset, const RollingKmer& kmer) {
                if (offset % marker_stride_bp == 0 && markers_.insert(kmer.canonical()) == unitigs_.size())
                    unitigs_.push_back(static_cast<std::uint32_t>(node_of(branch)));
            });
        }
    }
}

std::vector<std::vector<std::uint32_t>> PairLinks::trace(std::span<const FragmentReads> fragments) const {
    std::vector<std::vector<std::uint32_t>> traces;
    for (const FragmentReads& reads : fragments) {
        std::vector<std::uint32_t> touched;
        for (const std::string& bases : reads) {
            for_each_kmer(bases, k_, [&](int, const RollingKmer& kmer) {
                if (touched.size() > max_touched_branches) return;
                const std::uint32_t marker = markers_.find(kmer.canonical());
                if (marker != KmerTable::absent && std::ranges::count(touched, unitigs_[marker]) == 0)
                    touched.push_back(unitigs_[marker]);
            });
        }
        if (!touched.empty() && touched.size() <= max_touched_branches) traces.push_back(std::move(touched));
    }
    return traces;
}

void PairLinks::add(std::span<const std::uint32_t> touched) {
    for (std::size_t first = 0; first < touched.size(); ++first) {
        for (const std::uint32_t other : touched.subspan(first)) ++fragments_[key_of(touched[first], other)];
    }
}

double PairLinks::fragments_on(std::size_t one, std::size_t other) const {
    const auto found = fragments_.find(key_of(one, other));
    return found == fragments_.end() ? 0 : found->second;
}

bool PairLinks::rules_out(std::size_t way, std::size_t rival, std::size_t behind) const {
    const double to_rival = fragments_on(behind, rival);
    if (behind == way || behind == rival || to_rival < min_linking_fragments) return false;
    const double expected = to_rival * fragments_on(way, way) / fragments_on(rival, rival);
    return expected >= min_expected_fragments && fragments_on(behind, way) <= max_stray_share * expected;
}

}  // namespace svsignal
