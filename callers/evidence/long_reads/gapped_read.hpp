#pragma once

#include <vector>

#include "callers/evidence/long_reads/signature.hpp"

namespace svsignal {

/// The signatures within one alignment that touch `region`: its gaps, joined where they are fragments of one event,
/// and the inversions that it was forced through.
[[nodiscard]] std::vector<Signature> gap_signatures(const EvidenceRead& read, const Region& region,
                                                    const Reference& reference);

}  // namespace svsignal
