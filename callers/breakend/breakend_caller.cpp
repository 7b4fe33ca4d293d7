#include "callers/breakend/breakend_caller.hpp"

#include "callers/discovery/depth_check.hpp"

namespace svsignal {

Caller::Description BreakendCaller::describe() const {
    return {.name = "breakend",
            .summary = "Junctions between and within chromosomes that are no simpler event",
            .predictors = survey_predictors()};
}

std::vector<Variant> BreakendCaller::call(const Window& window) const {
    std::vector<Variant> breakends;
    for (const Sighting& sighting : window.survey().junctions) {
        const JunctionShape shape = sighting.junction.shape();
        const bool is_jump = shape == JunctionShape::forward_jump || shape == JunctionShape::backward_jump;
        if (is_jump && depth_allows_copy_change(sighting, window.cohort())) continue;
        // A strand switch is proposed even if it has a partner here: reconciliation prefers the inversion.
        breakends.push_back(variant_of(VariantType::breakend, sighting.junction, sighting.witnesses));
    }
    return breakends;
}

}  // namespace svsignal
