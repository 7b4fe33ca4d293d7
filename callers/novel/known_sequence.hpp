#pragma once

#include <vector>

#include "assembler/cohort/path_cover.hpp"
#include "callers/samples/cohort.hpp"

namespace svsignal {

/// Drops the paths that hold nothing but what longer ones have, or the reference where the cohort has reads. The reads
/// across the junction of a deletion are stray too, and so are chimeras and reads with many errors, but their contigs
/// are nothing new. `paths` must have the longest first.
void drop_known_sequence(std::vector<GraphPath>& paths, const Cohort& cohort, const ForEachIndex& for_each);

}  // namespace svsignal
