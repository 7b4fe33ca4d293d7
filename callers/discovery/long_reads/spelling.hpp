#pragma once

#include "callers/evidence/long_reads/signature.hpp"

namespace svsignal {

/// The deletion that the consensus of a cluster of losses shows, or else that of its centre.
[[nodiscard]] Junction spell_deletion(const Cluster& losses, const Reference& reference);

/// The insertion that the consensus of a cluster of gains shows. The `tails` of reads that end within it add to that.
[[nodiscard]] Junction spell_insertion(const Cluster& gains, const Cluster& tails, const Reference& reference);

/// The insertion between the tails that leave the reference from its `left` and from its `right`. It has a gap unless
/// the longest two overlap.
[[nodiscard]] Junction bridge_tails(const Cluster& left, const Cluster& right, const Reference& reference);

}  // namespace svsignal
