#pragma once

#include "assembler/local/assembly_graph.hpp"

namespace svsignal {

/// Removes the unitigs that `options.pruning` names. Of two rival branches one always stays, however shallow both are,
/// and a read that loses some of its k-mers still counts wherever it fits a contig.
void prune(AssemblyGraph& graph, const AssemblyOptions& options);

}  // namespace svsignal
