#include "callers/duplication/duplication_caller.hpp"

#include "callers/discovery/depth_check.hpp"
#include "libsignal/parallel.hpp"

namespace svsignal {

Caller::Description DuplicationCaller::describe() const {
    return {.name = "duplication",
            .summary = "Tandem duplications with their copy number, and large gains and losses from depth alone",
            .predictors = survey_predictors()};
}

std::vector<Variant> DuplicationCaller::call(const Window& window) const {
    std::vector<Variant> variants;
    for (const Sighting& sighting : window.survey().junctions) {
        if (sighting.junction.shape() == JunctionShape::backward_jump &&
            depth_allows_copy_change(sighting, window.cohort())) {
            variants.push_back(variant_of(VariantType::duplication, sighting.junction, sighting.witnesses));
        }
    }
    const Cohort& cohort = window.cohort();
    const std::vector<std::size_t> samples = cohort.samples_of(InputKind::short_reads);
    std::vector<std::vector<CopyNumberSegment>> by_sample(cohort.size());
    for_each_index(samples.size(), [&](std::size_t index) {
        by_sample[samples[index]] = cohort[samples[index]].depth.segments(window.region());
    });
    for (std::size_t sample = 0; sample < by_sample.size(); ++sample) {
        for (const auto& [region, ratio] : by_sample[sample]) {
            if (!window.admits(region)) continue;
            variants.push_back({.type = ratio.value > 1 ? VariantType::duplication : VariantType::deletion,
                                .region = region,
                                .witnesses = {{sample}}});
        }
    }
    return variants;
}

}  // namespace svsignal
