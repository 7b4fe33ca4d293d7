#pragma once

#include <cstdint>

#include "callers/junction.hpp"
#include "libsignal/store/store.hpp"

// Over a collapsed repeat or an organelle both the reads and the candidates grow with the copies. There only a share of
// the fragments is examined, drawn by a hash, so that it is the same ones at every candidate.

namespace svsignal {

/// The alignments over `place` that a query gives, which in an amplicon are fewer than its depth. Short pairs
/// with the same outer ends count once, since they can only be drawn together.
[[nodiscard]] double reads_over(const Store& store, const Breakend& place);

/// The share of the sample's fragments that is examined at a place with `reads` over it: 1 but in a pileup.
[[nodiscard]] double examined_share(const Sample& sample, double reads);

[[nodiscard]] bool is_examined(std::uint64_t fragment, double share);

}  // namespace svsignal
