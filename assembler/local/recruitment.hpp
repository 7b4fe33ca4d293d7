#pragma once

#include <span>
#include <vector>

#include "assembler/local/assembler.hpp"
#include "libsignal/store/store.hpp"

namespace svsignal {

/// Whether the read's mate is unmapped, or lies where no fragment of `library` could put it.
[[nodiscard]] bool has_stray_mate(const EvidenceRead& read, const Library& library);

/// How far from a locus a read can lie whose mate reaches it: the longest ordinary fragment of the sample.
[[nodiscard]] Position recruitment_reach_bp(const Sample& sample);

/// The reads to assemble for `locus`, along its forward strand. `local` is the store's evidence for the locus and
/// `recruitment_reach_bp` on either side; more does no harm. Gives the reads of `local` that touch the locus, clips
/// included. Adds the mates that are unmapped, distant or wrongly oriented, turned as their library implies, of the
/// confidently mapped reads that point towards the locus from within a fragment's length. The number of mates that are
/// looked up in the store is bounded.
[[nodiscard]] std::vector<AssemblyRead> recruit(const Store& store, std::span<const EvidenceRead> local,
                                                const Region& locus);

/// The reads of `locus` that agree with the reference, rebuilt from it and their spans, so without their SNPs.
[[nodiscard]] std::vector<AssemblyRead> concordant_reads(const Store& store, const Reference& reference,
                                                         const Region& locus);

}  // namespace svsignal
