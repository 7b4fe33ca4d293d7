#include "callers/novel/placement.hpp"

#include <algorithm>

#include "callers/novel/anchoring.hpp"
#include "callers/novel/flanks.hpp"

namespace svsignal {
namespace {

/// Tiles lie at fixed places and are worked on whole, which is what makes the result the same for any region.
constexpr Position tile_bp = 250'000;
/// Holds the reads of both ends of an insertion at a tile's edge, a duplicated flank included.
constexpr Position tile_margin_bp = 3 * anchor_reach_bp;

/// An insertion whose middle is thinly covered falls into two supercontigs, each with one of its ends.
void join_facing_ends(std::vector<Placement>& placements, const Reference& reference) {
    for (Placement& left : placements) {
        for (Placement& right : placements) {
            if (!left.variant.is_single_breakend()) break;
            if (!right.variant.is_single_breakend()) continue;
            const auto insertion =
                insertion_between(left.variant.junctions.front(), right.variant.junctions.front(), reference);
            if (!insertion) continue;
            add_witnesses(left.variant.witnesses, right.variant.witnesses);
            left.variant = variant_of(VariantType::insertion, *insertion, left.variant.witnesses);
            left.supercontigs.push_back(right.supercontigs.front());
            right = {};
        }
    }
    std::erase_if(placements, [](const Placement& placement) { return placement.supercontigs.empty(); });
}

}  // namespace

Placer::Placer(std::vector<std::string> supercontigs) : supercontigs_(std::move(supercontigs)) {
    for (const std::string& bases : supercontigs_) index_.add(bases);
}

std::vector<Placement> Placer::place(const Cohort& cohort, const Region& region) const {
    std::vector<Placement> placements;
    if (supercontigs_.empty()) return placements;
    for (Position start = region.start / tile_bp * tile_bp; start < region.end; start += tile_bp) {
        const Region tile{region.contig, start, start + tile_bp};
        for (Placement& placement : place_in_tile(cohort, tile)) {
            const Position cut = placement.variant.region.start;
            if (tile.interval().contains(cut) && region.interval().contains(cut))
                placements.push_back(std::move(placement));
        }
    }
    return placements;
}

std::vector<Placement> Placer::place_in_tile(const Cohort& cohort, const Region& tile) const {
    std::vector<Placement> placements;
    for (const Anchorage& anchorage : find_anchorages(tile.padded(tile_margin_bp), supercontigs_, index_, cohort)) {
        for (const Junction& junction : junctions_by_flanks(anchorage.bases, anchorage.window, cohort.reference())) {
            // Two flanks confirm each other. One alone may be a repeat, or the junction of some other variant.
            if (is_open(junction) && !has_anchoring_pairs(anchorage, junction.first, index_, cohort)) continue;
            const VariantType type = is_open(junction) ? VariantType::breakend : VariantType::insertion;
            placements.push_back({{anchorage.supercontig}, variant_of(type, junction, anchorage.witnesses)});
        }
    }
    join_facing_ends(placements, cohort.reference());
    return placements;
}

}  // namespace svsignal
