#include "callers/discovery/depth_check.hpp"

namespace svsignal {
namespace {

/// Over less, depth is too noisy to overrule a junction.
constexpr Position min_checked_bp = 1000;
/// From here on depth must prove the change, where for a shorter event it need only not refute it.
constexpr Position min_proven_bp = 20'000;
/// Halfway between no change and one copy in two.
constexpr double min_change = 0.25;
constexpr double doubt_in_errors = 1.5;

}  // namespace

bool depth_allows_copy_change(const Sighting& sighting, const Cohort& cohort) {
    const Region span = sighting.junction.span();
    if (span.length() < min_checked_bp) return true;
    const double direction = sighting.junction.shape() == JunctionShape::forward_jump ? -1 : 1;
    const auto depth = cohort[sighting.witnesses.front().sample].relative_depth(span);
    // The ends of a long stretch that a slice happens to hold prove nothing of the rest.
    constexpr double min_sliced_share = 0.25;
    const bool is_sliced = cohort[sighting.witnesses.front().sample].sample().design == Design::slice;
    if (depth && is_sliced && depth->usable_share < min_sliced_share && span.length() >= min_proven_bp) return false;
    if (!depth) return span.length() < min_proven_bp;
    const double doubt = span.length() < min_proven_bp ? doubt_in_errors * depth->error : 0;
    return direction * (depth->value - 1) + doubt >= min_change;
}

}  // namespace svsignal
