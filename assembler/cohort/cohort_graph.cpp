#include "assembler/cohort/cohort_graph.hpp"

#include <algorithm>

namespace svsignal {
namespace {

/// As in PopIns2.
constexpr int first_k = 27;
constexpr int k_step = 20;
constexpr int min_owned_percent = 50;

/// The unitigs that each sample has enough of to be given whole.
std::vector<std::vector<std::size_t>> owned_unitigs(const ColouredGraph& graph, std::size_t samples) {
    std::vector<std::vector<std::size_t>> owned(samples);
    for (std::size_t unitig = 0; unitig < graph.unitigs.size(); ++unitig) {
        for (const Holding holding : graph.unitigs[unitig].holdings) {
            if (holding.percent >= min_owned_percent) owned[holding.colour].push_back(unitig);
        }
    }
    return owned;
}

ColouredGraph next_graph(const SampleSequences& reads, const ColouredGraph& before, int k) {
    const std::vector<std::vector<std::size_t>> owned = owned_unitigs(before, reads.samples);
    KmerText kmers(k);
    reads.stream([&](std::size_t sample, std::vector<std::string>& sequences) {
        for (const std::size_t unitig : owned[sample]) {
            if (before.unitigs[unitig].depth > 1) sequences.push_back(before.unitigs[unitig].bases);
        }
        kmers.add_colour(sequences);
    });
    return compact_graph(std::move(kmers), SequenceKind::reads);
}

}  // namespace

ColouredGraph graph_of_contigs(const SampleSequences& contigs, int k) {
    KmerText kmers(k);
    contigs.stream([&](std::size_t, const std::vector<std::string>& sequences) { kmers.add_colour(sequences); });
    return compact_graph(std::move(kmers), SequenceKind::contigs);
}

ColouredGraph multi_k_graph(const SampleSequences& reads, int k) {
    ColouredGraph graph;
    for (int size = first_k; graph.k != k; size += k_step) graph = next_graph(reads, graph, std::min(size, k));
    return graph;
}

}  // namespace svsignal
