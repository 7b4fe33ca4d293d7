#pragma once

#include <span>

#include "callers/evidence/evidence.hpp"
#include "callers/evidence/short_reads/allele.hpp"
#include "callers/samples/cohort.hpp"

namespace svsignal {

/// Judges each fragment at the variant's junctions: by realigning its reads where they disagree with the reference,
/// and otherwise by the length that it would have on either allele.
[[nodiscard]] Evidence short_read_evidence(const Variant& variant, std::span<const AlleleEnd> ends,
                                           const Member& member);

}  // namespace svsignal
