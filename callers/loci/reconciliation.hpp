#pragma once

#include <span>
#include <vector>

#include "callers/samples/cohort.hpp"
#include "callers/samples/ploidy.hpp"
#include "callers/variant.hpp"

// From the proposals of all callers to one record for each event, in three steps. Each takes and leaves the variants
// in the order of `comes_before`.

namespace svsignal {

/// Merges the proposals that describe the same allele, and drops those with a distant end at which nothing was seen.
[[nodiscard]] std::vector<Variant> merge_proposals(std::vector<Variant> proposals);

/// Genotypes each variant in its witnesses alone and filters it, so that a false one costs the same in any cohort. Of
/// neighbours that rest on the same reads, all but the best become `Filter::redundant`. The genotypes are kept only
/// where they are final.
void screen(std::span<Variant> variants, const Cohort& cohort, const Ploidy& ploidy);

/// Marks as redundant what a better variant elsewhere explains: the junctions between an insertion and its source, and
/// a change in depth that a junction has located.
void explain_away(std::span<Variant> variants);

/// The runs of sorted `variants` that start within a fragment or so of each other.
[[nodiscard]] std::vector<std::span<Variant>> neighbourhoods(std::span<Variant> variants);

}  // namespace svsignal
