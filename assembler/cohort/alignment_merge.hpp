#pragma once

#include <vector>

#include "assembler/cohort/path_cover.hpp"

namespace svsignal {

struct AlignmentMerge {
    /// Its nodes do not overlap, which makes its k 1.
    ColouredGraph graph;
    /// The longest first.
    std::vector<GraphPath> paths;
};

/// The merge of the first PopIns (Kehr et al. 2016). Contigs of low complexity or under `min_entropy` are left out,
/// those that align over `min_match_bp` are grouped, and each group grows a `SubstringGraph`. Holds all contigs in
/// memory.
[[nodiscard]] AlignmentMerge merge_by_alignment(const SampleSequences& contigs, int min_match_bp,
                                                double min_entropy = 0);

}  // namespace svsignal
