#include "callers/discovery/locus_assembly.hpp"

#include <algorithm>

#include "assembler/local/recruitment.hpp"
#include "callers/discovery/contig_reading.hpp"
#include "callers/discovery/insertion_sites.hpp"
#include "callers/discovery/targets.hpp"
#include "callers/samples/duplicates.hpp"
#include "callers/samples/local_depth.hpp"
#include "callers/samples/read_signs.hpp"

namespace svsignal {
namespace {

/// What a homozygous junction gives at 30-fold depth; more reads only bring more errors and haplotypes.
constexpr int enough_reads = 30;
constexpr std::size_t max_samples_a_round = 6;
constexpr int max_rounds = 4;
/// A clue this close to a cut that was found is explained by it.
constexpr Position explained_within_bp = 20;

struct LocusReads {
    std::vector<AssemblyRead> reads;
    TargetFinder targets;
    /// Confident reads with stray mates, which face the locus.
    std::vector<Anchor> anchors;
    Position reach_bp = 0;
    int min_local_reads = 0;
};

LocusReads collect_reads(const Region& locus, std::span<const Witness> witnesses, const Cohort& cohort) {
    LocusReads all{.targets = TargetFinder(locus)};
    for (const Witness& witness : witnesses) {
        const Member& member = cohort[witness.sample];
        std::vector<EvidenceRead> local = member.store.evidence(locus.padded(member.reach_bp));
        drop_duplicates(local, member.sample());
        all.min_local_reads += min_reads_across_local_join(member.sample());
        std::ranges::move(recruit(member.store, local, locus), std::back_inserter(all.reads));
        for (const EvidenceRead& read : local) {
            all.targets.add(read, member);
            if (anchors_stray_mate(read, member) && !is_folded(read, member)) {
                all.anchors.push_back({read.region, member.fragments[read.library].side_of(read.strand)});
            }
        }
        all.reach_bp = std::max(all.reach_bp, member.reach_bp);
    }
    return all;
}

/// Assembles the reads of `witnesses`, adds what they show to `survey`, and gives the cuts at the locus.
std::vector<Breakend> assemble_round(const Region& locus, const std::vector<Witness>& witnesses, const Cohort& cohort,
                                     SurveyResult& survey) {
    const Reference& reference = cohort.reference();
    const LocusReads local = collect_reads(locus, witnesses, cohort);
    const std::vector<AssembledContig> contigs = assemble(local.reads, {.observer = cohort.observer()});
    if (contigs.empty()) return {};
    const std::vector<AlignmentTarget> targets = local.targets.targets(local.reach_bp, reference);
    ContigReading reading;
    for (const AssembledContig& contig : contigs) {
        read_contig(contig, align_contig(contig.bases, targets), locus, local.min_local_reads, reference, reading);
    }

    // A contig's reads are shared out among the witnesses in proportion to their clues.
    const auto witnesses_of = [&](int reads) {
        std::vector<Witness> shares = witnesses;
        for (Witness& share : shares) share.reads = std::max(1, reads * share.reads / witnesses.front().reads);
        return shares;
    };
    std::vector<Breakend> cuts;
    cuts.reserve(reading.departures.size());
    for (const Departure& departure : reading.departures) cuts.push_back(departure.cut);
    const Store& best = cohort[witnesses.front().sample].store;
    const auto ends_coverage = [&](const Breakend& cut) { return is_edge_of_coverage(best, cut); };
    join_departures(reading, {local.anchors, min_agreeing_reads(best.sample()), local.reach_bp, ends_coverage},
                    reference);
    for (const Detour& detour : reading.detours) {
        for (Breakend cut : {detour.junction.first, detour.junction.second}) {
            cut.right_doubt_bp += detour.junction.homology_bp;
            cuts.push_back(cut);
        }
        if (!detour.is_insertion) {
            survey.junctions.push_back({detour.junction, witnesses_of(detour.reads)});
            continue;
        }
        Variant& insertion = survey.insertions.emplace_back(
            variant_of(VariantType::insertion, detour.junction, witnesses_of(detour.reads)));
        insertion.source = detour.source;
        insertion.has_estimated_length = detour.has_estimated_length;
    }
    for (const Departure& departure : reading.departures) {
        if (!departure.junction) continue;
        survey.junctions.push_back({normalised(*departure.junction, reference), witnesses_of(departure.reads)});
    }
    return cuts;
}

}  // namespace

SurveyResult assemble_locus(const Locus& locus, const Cohort& cohort) {
    SurveyResult survey;
    std::vector<Clue> waiting = locus.clues;
    for (int round = 0; round < max_rounds && !waiting.empty(); ++round) {
        std::vector<Witness> witnesses;
        int reads = 0;
        for (const Clue& clue : waiting) {
            if (reads >= enough_reads || witnesses.size() == max_samples_a_round) break;
            add_witnesses(witnesses, {clue.witness});
            reads += clue.witness.reads;
        }
        const std::vector<Breakend> cuts = assemble_round(locus.region, witnesses, cohort, survey);
        std::erase_if(waiting, [&](const Clue& clue) {
            const Breakend peak{locus.region.contig, clue.peak};
            return std::ranges::count(witnesses, clue.witness.sample, &Witness::sample) > 0 ||
                   std::ranges::any_of(cuts,
                                       [&](const Breakend& cut) { return cut.is_near(peak, explained_within_bp); });
        });
    }
    if (!waiting.empty()) cohort.observer().over_budget("samples at a locus", 1);
    return survey;
}

}  // namespace svsignal
