#pragma once

#include "assembler/cohort/coloured_graph.hpp"
#include "assembler/cohort/sample_sequences.hpp"

namespace svsignal {

/// The graph of the samples' contigs, as in PopIns2.
[[nodiscard]] ColouredGraph graph_of_contigs(const SampleSequences& contigs, int k);

/// The graph of the samples' reads, built at a rising k. Each round adds to a sample's reads the unitigs of the round
/// before that it has half of, which bridge the places where its reads overlap too little for the new k.
[[nodiscard]] ColouredGraph multi_k_graph(const SampleSequences& reads, int k);

}  // namespace svsignal
