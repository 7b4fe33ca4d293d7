#include "assembler/cohort/sample_assembly.hpp"

#include <algorithm>

#include "assembler/cohort/path_cover.hpp"

namespace svsignal {
namespace {

/// One fragment may be a chimera or a stray molecule.
constexpr std::size_t min_fragments = 2;

bool has_enough_fragments(const GraphPath& path, const ColouredGraph& graph) {
    return std::ranges::any_of(
        path.steps, [&](Step step) { return graph.unitigs[node_of(step)].holdings.size() >= min_fragments; });
}

}  // namespace

std::vector<std::string> assemble_fragments(std::span<const FragmentReads> fragments, const Observer& observer) {
    KmerText kmers(read_kmer_size);
    for (const FragmentReads& reads : fragments) kmers.add_colour(reads);
    const ColouredGraph graph = compact_graph(std::move(kmers), SequenceKind::reads);
    std::vector<std::string> contigs;
    for (GraphPath& path : cover_with_paths(graph, {.colours = ColourKind::fragments, .observer = observer})) {
        if (has_enough_fragments(path, graph)) contigs.push_back(std::move(path.bases));
    }
    return contigs;
}

}  // namespace svsignal
