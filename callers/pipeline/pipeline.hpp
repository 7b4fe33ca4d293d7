#pragma once

#include <functional>
#include <optional>

#include "callers/caller.hpp"
#include "callers/output/record_style.hpp"
#include "callers/samples/ploidy.hpp"
#include "libsignal/track/region_set.hpp"

namespace svsignal {

struct CallOptions {
    Callers callers;
    /// Those that the callers may name.
    std::vector<Predictor> predictors = standard_predictors();
    /// Take the place of every predictor's candidates.
    std::optional<RegionSet> candidates;
    /// Only variants with a record in here are wanted. They are exactly those of a run over the whole genome.
    std::optional<RegionSet> regions;
    /// Nothing is looked for in here, and no variant with an end in here is reported.
    RegionSet excluded;
    /// Whether filtered variants are wanted too.
    bool keep_rejected = false;
    PloidyOptions ploidy;
    RecordStyle style;
};

/// Predicts, calls, reconciles and genotypes, and hands the variants to `receive` in the order of `comes_before`. Only
/// the sites are held for the whole genome; the samples' genotypes stream through in batches.
void call_variants(const Cohort& cohort, const CallOptions& options, const std::function<void(const Variant&)>& receive,
                   const Observer& observer = {});

}  // namespace svsignal
