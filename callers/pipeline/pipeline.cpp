#include "callers/pipeline/pipeline.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "callers/events/circular_contigs.hpp"
#include "callers/events/reference_gaps.hpp"
#include "callers/genotyping/filters.hpp"
#include "callers/genotyping/genotyper.hpp"
#include "callers/loci/reconciliation.hpp"
#include "callers/pipeline/proposing.hpp"
#include "libsignal/stage_timer.hpp"

namespace svsignal {
namespace {

/// A variant that this changes is genotyped anew.
void complete(std::vector<Variant>& variants, const Cohort& cohort, const Callers& callers) {
    for (const auto& caller : callers) {
        const std::string name = caller->describe().name;
        std::vector<Variant*> own;
        for (Variant& variant : variants) {
            if (variant.caller == name && variant.filters.empty()) own.push_back(&variant);
        }
        std::vector<std::pair<Region, std::vector<Junction>>> before;
        before.reserve(own.size());
        for (const Variant* variant : own) before.emplace_back(variant->region, variant->junctions);
        caller->complete(own, cohort);
        for (std::size_t index = 0; index < own.size(); ++index) {
            Variant& variant = *own[index];
            const bool is_same = before[index].first == variant.region && before[index].second == variant.junctions;
            if (!is_same) variant.samples.clear();
        }
    }
}

bool is_too_small(const Variant& variant) {
    if (variant.is_single_breakend()) return false;
    if (variant.type == VariantType::deletion && !variant.junctions.empty() && !variant.repeat) {
        // A stretch that is mostly replaced by other bases has lost only the difference.
        const Position lost_bp = variant.region.length() - std::ssize(variant.junctions.front().inserted);
        if (lost_bp < min_variant_bp / 2) return true;
    }
    const bool is_local_breakend =
        variant.type == VariantType::breakend && variant.junctions.front().shape() != JunctionShape::between_contigs;
    const auto length = is_local_breakend ? variant.junctions.front().span().length() : variant.length();
    return length.value_or(min_variant_bp) < min_variant_bp;
}

bool leads_to_alt(const Variant& variant, const Cohort& cohort) {
    const auto [first, second] = variant.ends();
    return first.contig != second.contig &&
           (cohort.role(first.contig) == ContigRole::alt || cohort.role(second.contig) == ContigRole::alt);
}

bool is_wanted(const Variant& variant, const CallOptions& options) {
    if (!variant.filters.empty() && !options.keep_rejected) return false;
    return std::ranges::none_of(variant.ends(),
                                [&](const Region& end) { return options.excluded.contains(end.contig, end.start); });
}

bool has_end_in(const Variant& variant, const std::optional<RegionSet>& regions) {
    return !regions ||
           std::ranges::any_of(variant.ends(), [&](const Region& end) { return regions->overlaps(end.padded(1)); });
}

void tell_thresholds(const Cohort& cohort, const Observer& observer) {
    for (std::size_t index = 0; index < cohort.size(); ++index) {
        const Sample& sample = cohort[index].sample();
        if (sample.kind == InputKind::assembly) continue;
        observer.detail(fmt::format("{}: at its usual depth of {:.1f}, a junction needs {} supporting fragments",
                                    sample.name, sample.depth, fragments_needed(sample)));
    }
}

}  // namespace

void call_variants(const Cohort& cohort, const CallOptions& options, const std::function<void(const Variant&)>& receive,
                   const Observer& observer) {
    const Ploidy ploidy(cohort, options.ploidy, observer);
    tell_thresholds(cohort, observer);
    StageTimer timer(observer);
    std::vector<Variant> variants = discover(cohort, options, observer);
    timer.finish("discovery");
    restate_across_origins(variants, cohort);
    std::erase_if(variants, [&](const Variant& variant) {
        return is_too_small(variant) || leads_to_alt(variant, cohort) ||
               fills_reference_gap(variant, cohort.reference());
    });
    variants = merge_proposals(std::move(variants));
    screen(variants, cohort, ploidy);
    explain_away(variants);
    timer.finish("reconciliation");
    complete(variants, cohort, options.callers);
    std::erase_if(variants, is_too_small);
    std::ranges::sort(variants, comes_before);
    timer.finish("completion");

    std::erase_if(variants, [&](const Variant& variant) { return !is_wanted(variant, options); });
    std::vector<std::span<Variant>> runs = neighbourhoods(variants);
    std::erase_if(runs, [&](std::span<Variant> run) {
        return std::ranges::none_of(run, [&](const Variant& variant) { return has_end_in(variant, options.regions); });
    });
    genotype_in_batches(runs, cohort, ploidy, observer, [&](Variant& variant) {
        if (variant.filters.empty()) filter_by_genotypes(variant);
        if (is_wanted(variant, options)) receive(variant);
    });
    timer.finish("genotyping");
}

}  // namespace svsignal
