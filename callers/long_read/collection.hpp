#pragma once

#include <span>
#include <vector>

#include "callers/long_read/signature.hpp"

namespace svsignal {

/// The signatures with a cut in `region` that the trusted ones among `reads` show, each once. The reads are
/// evidence of `sample`, whose store gives any bases that lie in another record of a split read.
[[nodiscard]] std::vector<Signature> collect_signatures(std::span<const EvidenceRead> reads, const Region& region,
                                                        const Cohort& cohort, std::size_t sample);

}  // namespace svsignal
