#include "callers/insertion/insertion_caller.hpp"

#include <map>

#include "assembler/gap_filling/read_pool.hpp"
#include "callers/discovery/survey.hpp"
#include "callers/samples/cohort.hpp"
#include "libsignal/genome/bases.hpp"
#include "libsignal/parallel.hpp"

namespace svsignal {
namespace {

/// Longer than all but a few human insertions; a walk that goes further has strayed into a contaminant or a repeat.
constexpr Position max_walk_bp = 20'000;
/// Reference bases beside each end, so that a short end has enough to overlap with.
constexpr Position flank_bp = 60;

bool has_two_open_ends(const Junction& junction) {
    return junction.gap_at && *junction.gap_at > 0 && *junction.gap_at < junction.inserted.size();
}

/// Closes the gap of `junction` if the reads allow. A walk that falls short is dropped, since nothing shows where it
/// may have strayed.
Junction walk_inwards(Junction junction, const ReadPool& pool, const Cohort& cohort) {
    const Reference& reference = cohort.reference();
    const std::string left = reverse_complement(kept_bases(junction.first, flank_bp, reference)) +
                             junction.inserted.substr(0, *junction.gap_at);
    const std::string right =
        junction.inserted.substr(*junction.gap_at) + kept_bases(junction.second, flank_bp, reference);
    const Walk walk = pool.walk(left, right, max_walk_bp);
    if (walk.is_over_budget) cohort.observer().over_budget("walks through long insertions", 1);
    if (!walk.reached_goal || std::ssize(walk.bases) < 2 * flank_bp) return junction;
    junction.inserted = walk.bases.substr(flank_bp, walk.bases.size() - 2 * flank_bp);
    junction.gap_at.reset();
    return as_insertion(junction, reference);
}

}  // namespace

Caller::Description InsertionCaller::describe() const {
    return {.name = "insertion",
            .summary = "Insertions with their bases, from local assembly",
            .predictors = survey_predictors()};
}

std::vector<Variant> InsertionCaller::call(const Window& window) const { return window.survey().insertions; }

void InsertionCaller::complete(std::span<Variant* const> variants, const Cohort& cohort) const {
    std::map<std::size_t, std::vector<Variant*>> open_by_sample;
    for (Variant* variant : variants) {
        if (has_two_open_ends(variant->junctions.front()))
            open_by_sample[variant->witnesses.front().sample].push_back(variant);
    }
    // One pool at a time, since each has a cache and an open file.
    for (const auto& entry : open_by_sample) {
        const ReadPool pool(cohort[entry.first].store, cohort.observer());
        for_each_index(entry.second.size(), [&](std::size_t index) {
            Variant& variant = *entry.second[index];
            variant.junctions.front() = walk_inwards(variant.junctions.front(), pool, cohort);
            variant.region = variant.junctions.front().span();
        });
    }
}

}  // namespace svsignal
