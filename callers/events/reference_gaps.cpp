#include "callers/events/reference_gaps.hpp"

#include <algorithm>

#include "libsignal/genome/bases.hpp"

namespace svsignal {
namespace {

/// Aligners leave the reference this far from a gap, and the last bases of a scaffold's contigs are often wrong.
constexpr Position gap_edge_bp = 30;

bool is_beside_gap(const Breakend& cut, const Reference& reference) {
    return has_scaffold_gap(reference.bases(reference.contigs().clamp(cut.range().padded(gap_edge_bp))));
}

/// Stops counting at `enough_bp`, since a region may be most of a chromosome.
Position known_bp(const Region& region, Position enough_bp, const Reference& reference) {
    constexpr Position step_bp = 10'000;
    Position count = 0;
    for (Position start = region.start; start < region.end && count < enough_bp; start += step_bp) {
        const std::string bases = reference.bases({region.contig, start, std::min(start + step_bp, region.end)});
        count += std::ssize(bases) - std::ranges::count(bases, 'N');
    }
    return count;
}

}  // namespace

bool fills_reference_gap(const Variant& variant, const Reference& reference) {
    if (variant.junctions.empty()) return false;
    const Junction& junction = variant.junctions.front();
    if (variant.type == VariantType::insertion || variant.is_single_breakend()) {
        return is_beside_gap(junction.first, reference) || is_beside_gap(junction.second, reference);
    }
    if (junction.shape() != JunctionShape::forward_jump && junction.shape() != JunctionShape::backward_jump)
        return false;
    // A jump over a gap is a variant only by the known bases that it takes along.
    const Region jumped = variant.type == VariantType::breakend ? in_order(junction).span() : variant.region;
    const Region inside = reference.contigs().clamp(jumped);
    const Position doubt_bp = junction.first.range().length() + junction.second.range().length();
    const Position replaced_bp = junction.shape() == JunctionShape::forward_jump ? std::ssize(junction.inserted) : 0;
    const Position enough_bp = min_variant_bp + doubt_bp + std::min(replaced_bp, 2 * gap_edge_bp);
    const Position known = known_bp(inside, enough_bp, reference);
    return known < enough_bp && inside.length() - known >= min_scaffold_gap_bp;
}

}  // namespace svsignal
