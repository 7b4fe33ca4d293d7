#pragma once

#include <vector>

#include "callers/long_read/signature.hpp"

namespace svsignal {

/// The signatures at those ends of one alignment that lie in `region`: junctions to the read's other parts, and tails.
[[nodiscard]] std::vector<Signature> split_signatures(const EvidenceRead& read, const Region& region,
                                                      const Store& store);

}  // namespace svsignal
