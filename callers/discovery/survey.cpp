#include "callers/discovery/survey.hpp"

#include <algorithm>
#include <map>

#include "callers/discovery/loci.hpp"
#include "callers/discovery/locus_assembly.hpp"
#include "callers/discovery/pair_clusters.hpp"
#include "callers/samples/duplicates.hpp"
#include "callers/window.hpp"
#include "libsignal/parallel.hpp"

namespace svsignal {
namespace {

/// Two assemblies of one junction differ by this much, through small variants and errors beside it.
constexpr Position same_junction_bp = 20;

struct SampleSigns {
    std::vector<Clue> clues;
    std::vector<Sighting> pair_clusters;
};

SampleSigns find_signs(const Window& window, std::size_t sample) {
    const Member& member = window.cohort()[sample];
    const std::vector<Interval> candidates = window.candidates(sample);
    if (candidates.empty()) return {};
    std::vector<EvidenceRead> reads = member.store.evidence(window.surroundings());
    std::erase_if(reads, [&](const EvidenceRead& read) {
        const Interval reach = read.region.padded(member.reach_bp).interval();
        const auto next = std::ranges::upper_bound(candidates, reach.start, {}, &Interval::end);
        return next == candidates.end() || !next->overlaps(reach);
    });
    drop_duplicates(reads, member.sample());
    return {find_clues(reads, window.cohort(), sample), cluster_pairs(reads, window.cohort(), sample)};
}

/// Notes which ends of `junction` are too far from `origin` to have been looked at there.
void mark_seen(Junction& junction, const Region& origin) {
    for (Breakend* end : {&junction.first, &junction.second}) {
        end->is_seen = origin.padded(neighbourhood_bp).contains(end->contig, end->position);
    }
}

std::pair<bool, bool> seen_ends(const Sighting& sighting) {
    return {sighting.junction.first.is_seen, sighting.junction.second.is_seen};
}

/// One sighting for each junction and end that it was seen from: the precise one with the most reads, and the witnesses
/// of all.
std::vector<Sighting> distinct(std::vector<Sighting> sightings) {
    std::ranges::sort(sightings, [](const Sighting& a, const Sighting& b) {
        return std::tie(b.junction.is_precise, b.witnesses.front().reads, a.junction, a.witnesses) <
               std::tie(a.junction.is_precise, a.witnesses.front().reads, b.junction, b.witnesses);
    });
    std::vector<Sighting> kept;
    std::multimap<std::pair<ContigId, Position>, std::size_t> by_place;
    Position widest_bp = 0;
    for (Sighting& sighting : sightings) {
        const Breakend cut = sighting.junction.first;
        widest_bp = std::max(widest_bp, cut.range().length() + sighting.junction.homology_bp);
        const Position reach_bp = 2 * widest_bp + same_junction_bp + 1;
        std::size_t same = kept.size();
        const auto last = by_place.upper_bound({cut.contig, cut.position + reach_bp});
        for (auto entry = by_place.lower_bound({cut.contig, cut.position - reach_bp}); entry != last; ++entry) {
            const Sighting& other = kept[entry->second];
            if (seen_ends(other) == seen_ends(sighting) &&
                other.junction.matches(sighting.junction, sighting.junction.is_precise ? 0 : same_junction_bp)) {
                same = std::min(same, entry->second);
            }
        }
        if (same == kept.size()) {
            by_place.emplace(std::pair(cut.contig, cut.position), same);
            kept.push_back(std::move(sighting));
        } else {
            add_witnesses(kept[same].witnesses, sighting.witnesses);
        }
    }
    return kept;
}

}  // namespace

SurveyResult survey_window(const Window& window) {
    const Cohort& cohort = window.cohort();
    const Region& region = window.region();
    std::vector<SampleSigns> signs(cohort.size());
    for_each_index(cohort.size(), [&](std::size_t sample) { signs[sample] = find_signs(window, sample); });

    SurveyResult survey;
    std::vector<Clue> clues;
    for (SampleSigns& sample : signs) {
        clues.insert(clues.end(), sample.clues.begin(), sample.clues.end());
        for (Sighting& cluster : sample.pair_clusters) {
            if (!region.contains(cluster.junction.first.contig, cluster.junction.first.position)) continue;
            mark_seen(cluster.junction, cluster.junction.first.range());
            survey.junctions.push_back({in_order(cluster.junction), std::move(cluster.witnesses)});
        }
    }
    std::vector<Locus> loci = gather_loci(std::move(clues), region.contig);
    std::erase_if(loci, [&](const Locus& locus) { return !region.contains(region.contig, locus.region.start); });
    std::vector<SurveyResult> assembled(loci.size());
    for_each_index(loci.size(), [&](std::size_t index) {
        assembled[index] = assemble_locus(loci[index], cohort);
        for (Sighting& sighting : assembled[index].junctions) mark_seen(sighting.junction, loci[index].region);
    });
    for (SurveyResult& locus : assembled) {
        std::ranges::move(locus.junctions, std::back_inserter(survey.junctions));
        std::ranges::move(locus.insertions, std::back_inserter(survey.insertions));
    }
    survey.junctions = distinct(std::move(survey.junctions));
    return survey;
}

std::vector<std::string> survey_predictors() {
    return {"clip-edges",    "insertion-sites",   "long-pairs",
            "everted-pairs", "same-strand-pairs", "interchromosomal-pairs"};
}

}  // namespace svsignal
