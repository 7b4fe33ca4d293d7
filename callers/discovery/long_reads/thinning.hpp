#pragma once

#include <span>
#include <vector>

#include "callers/evidence/long_reads/signature.hpp"

namespace svsignal {

/// Of `reads`, which lie on one contig, those that `is_examined` draws at the shallower of their two ends. So a pileup
/// costs its flanks no reads.
[[nodiscard]] std::vector<const EvidenceRead*> examined_reads(std::span<const EvidenceRead> reads, const Store& store);

/// Whether the reads of `signatures` are, in each of their samples, so few among the many at one end of the first that
/// their variant could not pass.
[[nodiscard]] bool is_lost_in_pileup(const Cluster& signatures, const Cohort& cohort);

}  // namespace svsignal
