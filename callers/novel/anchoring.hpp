#pragma once

#include <span>
#include <string>
#include <vector>

#include "callers/samples/cohort.hpp"
#include "callers/variant.hpp"
#include "libsignal/sequence/sequence_index.hpp"

namespace svsignal {

/// Longer than a fragment. Reads this close belong together, and their breakpoints lie no further away.
inline constexpr Position anchor_reach_bp = 1000;

/// A place to which split reads and the unmapped mates of mapped ones tie a supercontig.
struct Anchorage {
    std::size_t supercontig = 0;
    /// Holds the breakpoints.
    Region window;
    /// The part of the supercontig that the reads lie on, and what they agree on beyond its ends. So split reads give
    /// it flanks where its assembly has none.
    std::string bases;
    std::vector<Witness> witnesses;
};

/// From the short reads in `region`, by supercontig and then by place. `index` is that of `supercontigs`.
[[nodiscard]] std::vector<Anchorage> find_anchorages(const Region& region, std::span<const std::string> supercontigs,
                                                     const SequenceIndex& index, const Cohort& cohort);

/// Whether pairs confirm that the supercontig goes on from `cut`: one read points at the cut, and its mate lies on the
/// supercontig and fits the reference nowhere.
[[nodiscard]] bool has_anchoring_pairs(const Anchorage& anchorage, const Breakend& cut, const SequenceIndex& index,
                                       const Cohort& cohort);

}  // namespace svsignal
