#pragma once

#include "callers/evidence/evidence.hpp"
#include "callers/samples/cohort.hpp"
#include "callers/variant.hpp"

namespace svsignal {

/// The mean number of alignments across `region`, their gaps included: of all libraries, or of one, such as a
/// haplotype.
[[nodiscard]] double spanned_depth(const Store& store, const Region& region, std::optional<std::uint16_t> library = {});

/// Judges each long read or contig at a variant. It supports the variant if it has a signature that fits, and the
/// reference if it crosses the place without one, so a read of another allele counts as reference.
[[nodiscard]] Evidence long_read_evidence(const Variant& variant, const Cohort& cohort, std::size_t sample);

}  // namespace svsignal
