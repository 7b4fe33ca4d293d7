#pragma once

#include <span>

#include "callers/evidence/short_reads/allele.hpp"
#include "libsignal/store/records.hpp"

namespace svsignal {

/// Whether the bases of `read` align well to the variant, and decisively better than to the reference.
[[nodiscard]] bool realigns_to_variant(const EvidenceRead& read, std::span<const AlleleEnd> ends);

}  // namespace svsignal
