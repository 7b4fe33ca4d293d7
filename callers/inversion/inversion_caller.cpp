#include "callers/inversion/inversion_caller.hpp"

#include <algorithm>

#include "callers/discovery/survey.hpp"

namespace svsignal {
namespace {

/// The repair of an inversion's two breaks loses or copies up to a few kilobases, but less than the inversion holds.
constexpr Position max_flank_change_bp = 5000;
/// Junctions that keep a stretch twice, this much further from where they meet, are the two ends of an inverted copy.
constexpr Position max_span_per_copied_base = 3;

/// How far the two junctions disagree on the ends of one inversion; nothing if they cannot be one.
std::optional<Position> disagreement_bp(const Junction& left, const Junction& right) {
    const Position slack_bp =
        std::min(max_flank_change_bp, std::max(left.span().length(), right.span().length()) * 2 / 3);
    if (!left.first.is_near(right.first, slack_bp) || !left.second.is_near(right.second, slack_bp)) return std::nullopt;
    const Position copied_bp =
        left.first.position - right.first.position + left.second.position - right.second.position;
    if (copied_bp >= min_variant_bp && left.span().length() > max_span_per_copied_base * copied_bp) return std::nullopt;
    // Pairing what was seen at different ends would make the result depend on where the windows fall.
    if (!(left.first.is_seen && right.first.is_seen) && !(left.second.is_seen && right.second.is_seen))
        return std::nullopt;
    return std::abs(left.first.position - right.first.position) +
           std::abs(left.second.position - right.second.position);
}

/// `left` keeps the left of both its cuts, and `right` the right.
Variant join(const Sighting& left, const Sighting& right) {
    const Junction& a = left.junction;
    const Junction& b = right.junction;
    Variant inversion = variant_of(VariantType::inversion, a.is_precise || !b.is_precise ? a : b, left.witnesses);
    // What lies between the two inner cuts is what the sample has on the other strand.
    if (a.is_precise && b.is_precise) inversion.region = {a.first.contig, b.first.position, a.second.position};
    inversion.junctions = {a, b};
    add_witnesses(inversion.witnesses, right.witnesses);
    return inversion;
}

}  // namespace

Caller::Description InversionCaller::describe() const {
    return {.name = "inversion",
            .summary = "Inversions, from same-strand pairs and split reads at both junctions",
            .predictors = survey_predictors()};
}

std::vector<Variant> InversionCaller::call(const Window& window) const {
    std::vector<const Sighting*> lefts;
    std::vector<const Sighting*> rights;
    for (const Sighting& sighting : window.survey().junctions) {
        if (sighting.junction.shape() != JunctionShape::strand_switch) continue;
        (sighting.junction.first.side == Side::left ? lefts : rights).push_back(&sighting);
    }
    std::vector<Variant> inversions;
    for (const Sighting* left : lefts) {
        const Sighting* partner = nullptr;
        Position least_bp = 0;
        for (const Sighting* right : rights) {
            const auto apart_bp = disagreement_bp(left->junction, right->junction);
            if (!apart_bp || (partner != nullptr && *apart_bp >= least_bp)) continue;
            partner = right;
            least_bp = *apart_bp;
        }
        if (partner != nullptr) inversions.push_back(join(*left, *partner));
    }
    return inversions;
}

}  // namespace svsignal
