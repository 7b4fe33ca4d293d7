#include "assembler/cohort/alignment_merge.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <boost/pending/disjoint_sets.hpp>

#include "assembler/cohort/substring_graph.hpp"
#include "assembler/local/overlap.hpp"
#include "libsignal/sequence/sequence_index.hpp"

namespace svsignal {
namespace {

struct SampleContig {
    std::string bases;
    std::uint32_t sample = 0;
};

using Group = std::vector<const SampleContig*>;

/// Joins any two contigs that align. Each group keeps the order of `contigs`, which must have the longest first.
std::vector<Group> group_by_alignment(std::span<const SampleContig> contigs, int min_match_bp) {
    boost::disjoint_sets_with_storage<> sets(contigs.size());
    SequenceIndex index;
    for (std::size_t own = 0; own < contigs.size(); ++own) {
        const std::string& bases = contigs[own].bases;
        std::set<std::size_t> candidates;
        for (const SequenceIndex::Hit& hit : index.hits(bases)) candidates.insert(hit.sequence);
        const LocalAligner aligner(bases);
        bool is_contained = false;
        for (const std::size_t other : candidates) {
            if (sets.find_set(own) == sets.find_set(other)) continue;
            const std::optional<LocalAlignment> overlap = find_overlap(aligner, contigs[other].bases, min_match_bp);
            if (!overlap) continue;
            sets.union_set(own, other);
            is_contained |= overlap->target.length() == std::ssize(bases);
        }
        // What aligns to a contained contig aligns to its container too.
        index.add(is_contained ? std::string_view() : bases);
    }
    std::vector<Group> groups;
    std::map<std::size_t, std::size_t> ranks;
    for (std::size_t contig = 0; contig < contigs.size(); ++contig) {
        const auto [entry, is_new] = ranks.emplace(sets.find_set(contig), groups.size());
        if (is_new) groups.emplace_back();
        groups[entry->second].push_back(&contigs[contig]);
    }
    return groups;
}

/// One graph, unless some contigs align only to parts of others that it has left out.
std::vector<SubstringGraph> grow_graphs(Group waiting, int min_match_bp) {
    std::vector<SubstringGraph> graphs;
    while (!waiting.empty()) {
        SubstringGraph& graph = graphs.emplace_back(waiting.front()->bases, waiting.front()->sample, min_match_bp);
        waiting.erase(waiting.begin());
        // A contig may have to wait for the one that bridges the way to it.
        for (std::size_t added = 1; added > 0;) {
            added = std::erase_if(waiting,
                                  [&](const SampleContig* contig) { return graph.add(contig->bases, contig->sample); });
        }
    }
    return graphs;
}

}  // namespace

AlignmentMerge merge_by_alignment(const SampleSequences& contigs, int min_match_bp, double min_entropy) {
    std::vector<SampleContig> kept;
    contigs.stream([&](std::size_t sample, std::vector<std::string>& sequences) {
        for (std::string& bases : sequences) {
            if (std::ssize(bases) >= min_match_bp && !has_low_complexity(bases) &&
                dinucleotide_entropy(bases) >= min_entropy)
                kept.push_back({std::move(bases), static_cast<std::uint32_t>(sample)});
        }
    });
    std::ranges::stable_sort(kept, std::greater(), [](const SampleContig& contig) { return contig.bases.size(); });

    AlignmentMerge merge{.graph = {.k = 1, .colours = contigs.samples}};
    std::vector<std::pair<Step, Step>> links;
    for (Group& group : group_by_alignment(kept, min_match_bp)) {
        for (const SubstringGraph& graph : grow_graphs(std::move(group), min_match_bp))
            graph.append_to(merge.graph.unitigs, links, merge.paths);
    }
    merge.graph.links = StepLinks(std::move(links), merge.graph.unitigs.size());
    sort_longest_first(merge.paths);
    return merge;
}

}  // namespace svsignal
