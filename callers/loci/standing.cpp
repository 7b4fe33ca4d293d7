#include "callers/loci/standing.hpp"

#include <algorithm>

namespace svsignal {
namespace {

/// Whether two cuts that keep opposite sides are one break, at which bases may be lost but few are kept twice.
bool is_one_break(const Breakend& a, const Breakend& b) {
    constexpr Position max_loss_bp = 2000;
    const Position kept_twice_bp = (a.position - b.position) * a.outward();
    return a.side != b.side && a.is_near(b, max_loss_bp) && kept_twice_bp < min_variant_bp;
}

bool are_reciprocal(const Junction& a, const Junction& b) {
    return is_one_break(a.first, b.first) && is_one_break(a.second, b.second);
}

/// A mobile element and an inverted copy of it nearby also give two junctions, but those share no break.
Standing standing_of_inversion(const Variant& inversion) {
    const bool is_clean = are_reciprocal(inversion.junctions.front(), inversion.junctions.back());
    return inversion.is_precise() && is_clean ? Standing::assembled : Standing::balanced;
}

}  // namespace

bool is_one_sided(const Variant& variant) {
    if (variant.type != VariantType::insertion) return variant.is_single_breakend();
    const Junction& junction = variant.junctions.front();
    return junction.gap_at && !(junction.first.is_seen && junction.second.is_seen);
}

Standing standing_of(const Variant& variant, std::span<const Variant> neighbours) {
    if (variant.junctions.empty()) return Standing::depth_only;
    const Junction& junction = variant.junctions.front();
    if (variant.is_single_breakend()) return Standing::single_breakend;
    if (is_one_sided(variant)) return Standing::one_sided_insertion;
    if (variant.source) return Standing::traced_insertion;
    if (junction.gap_at || variant.has_estimated_length) return Standing::open_insertion;
    if (variant.type == VariantType::inversion) return standing_of_inversion(variant);
    if (variant.type != VariantType::breakend) return variant.is_precise() ? Standing::assembled : Standing::imprecise;
    const bool is_reciprocal =
        junction.shape() == JunctionShape::between_contigs &&
        std::ranges::any_of(neighbours, [&](const Variant& other) {
            return other.type == VariantType::breakend && are_reciprocal(junction, other.junctions.front());
        });
    if (is_reciprocal) return Standing::balanced;
    return variant.is_precise() ? Standing::assembled_breakend : Standing::imprecise_breakend;
}

}  // namespace svsignal
