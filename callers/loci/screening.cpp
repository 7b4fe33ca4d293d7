#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "callers/genotyping/filters.hpp"
#include "callers/genotyping/genotyper.hpp"
#include "callers/genotyping/model.hpp"
#include "callers/loci/reconciliation.hpp"
#include "callers/loci/standing.hpp"
#include "callers/samples/pileups.hpp"
#include "libsignal/parallel.hpp"

namespace svsignal {
namespace {

/// A sample and one of its fragments.
using Molecule = std::pair<std::size_t, std::uint64_t>;

struct Claim {
    Variant* variant;
    Standing standing;
    std::vector<Molecule> molecules;
    int split_reads = 0;
    /// Of the variant's witnesses.
    std::vector<SampleCall> calls;
};

/// The witnesses of all variants that start close enough to `variant` to share reads with it.
std::set<std::size_t> witnesses_near(const Variant& variant, std::span<const Variant> neighbours, Position reach_bp) {
    std::set<std::size_t> samples;
    const auto start_of = [](const Variant& other) { return other.region.start; };
    for (const Variant& other :
         std::span(std::ranges::lower_bound(neighbours, variant.region.start - reach_bp, {}, start_of),
                   std::ranges::upper_bound(neighbours, variant.region.start + reach_bp, {}, start_of))) {
        for (const Witness& witness : other.witnesses) samples.insert(witness.sample);
    }
    return samples;
}

/// Whether so few short reads proposed `variant`, beside the many at one of its ends, that it cannot pass. Chimeras
/// give a pileup the more such candidates the deeper it is, and each would cost all of its reads.
bool is_drowned(const Variant& variant, const Cohort& cohort) {
    // A tenth of what the filters ask for, since a proposal counts only some of the supporting reads.
    constexpr double min_share_of_depth = 0.01;
    // A deeper locus is thinned for assembly, so a contig has no more reads than at this depth.
    constexpr double max_assembled_depth = 1000;
    if (variant.junctions.empty() || variant.support() == 0) return false;
    return std::ranges::all_of(variant.witnesses, [&](const Witness& witness) {
        const Store& store = cohort[witness.sample].store;
        if (store.sample().kind != InputKind::short_reads) return false;
        if (variant.is_precise() && witness.reads >= min_share_of_depth * max_assembled_depth) return false;
        return std::ranges::any_of(variant.ends(), [&](const Region& end) {
            return witness.reads < min_share_of_depth * reads_over(store, {end.contig, end.start});
        });
    });
}

Claim try_in_witnesses(Variant& variant, std::span<const Variant> neighbours, const Cohort& cohort,
                       const Ploidy& ploidy) {
    Claim claim{&variant, standing_of(variant, neighbours)};
    const Site site(variant, cohort);
    ExpectedDepth expected;
    for (const std::size_t sample : witnesses_near(variant, neighbours, cohort.short_read_reach_bp())) {
        const Evidence evidence = site.evidence(sample);
        for (const Observation& seen : evidence.observations) {
            if (!seen.supports_variant()) continue;
            claim.molecules.emplace_back(sample, seen.fragment);
            claim.split_reads += seen.is_split;
        }
        if (std::ranges::count(variant.witnesses, sample, &Witness::sample) == 0) continue;
        variant.samples.push_back(weigh_evidence(evidence, variant.type, ploidy.copies(sample, variant.region)));
        if (sample != variant.witnesses.front().sample) continue;
        const bool is_corroborated = variant.is_precise() && claim.standing <= Standing::open_insertion;
        expected = expected_depth(variant, evidence, cohort[sample]);
        filter_by_surroundings(variant, evidence, expected, is_corroborated);
        filter_by_balance(variant, evidence, expected);
    }
    call_genotypes(variant);
    filter_by_genotypes(variant);
    if (!variant.witnesses.empty()) {
        const Member& best = cohort[variant.witnesses.front().sample];
        // Stray mates cannot say which side they come from, so one side of an insertion rests on its clipped reads, and
        // needs as many as two would.
        const bool is_lopsided = variant.type == VariantType::insertion && is_one_sided(variant);
        filter_by_support(variant, is_lopsided ? claim.split_reads / 2 : claim.molecules.size(), best.sample(),
                          expected);
    }
    claim.calls = std::exchange(variant.samples, {});
    return claim;
}

/// Long reads of a length between those of two alleles fit both. Their clusters share no read, so the lesser allele
/// stands if its own cluster gives half of its support.
bool is_second_allele(const Claim& claim, const Variant& better) {
    const Variant& variant = *claim.variant;
    constexpr int min_own_reads = 3;
    int own_reads = 0;
    for (const Witness& witness : variant.witnesses) own_reads += witness.reads;
    return variant.score && better.score && variant.type == better.type && own_reads >= min_own_reads &&
           own_reads >= std::ssize(claim.molecules) - own_reads;
}

void screen_neighbours(std::span<Variant> neighbours, const Cohort& cohort, const Ploidy& ploidy) {
    std::vector<Claim> claims;
    for (Variant& variant : neighbours) {
        if (variant.is_settled()) continue;
        if (is_drowned(variant, cohort)) {
            variant.filters.push_back(Filter::low_support);
            cohort.observer().over_budget("rare alleles in pileups", 1);
            continue;
        }
        Claim claim = try_in_witnesses(variant, neighbours, cohort, ploidy);
        if (variant.filters.empty()) claims.push_back(std::move(claim));
    }
    std::ranges::stable_sort(claims, {}, [](const Claim& claim) {
        return std::tuple(claim.standing, -claim.split_reads, -std::ssize(claim.molecules));
    });
    std::map<Molecule, const Variant*> claimed;
    for (const Claim& claim : claims) {
        const auto taken = std::ranges::count_if(claim.molecules, [&](const Molecule& one) {
            const auto owner = claimed.find(one);
            return owner != claimed.end() && !is_second_allele(claim, *owner->second);
        });
        if (taken > 0 && 2 * taken >= std::ssize(claim.molecules)) {
            claim.variant->filters.push_back(Filter::redundant);
        } else {
            for (const Molecule& one : claim.molecules) claimed.emplace(one, claim.variant);
        }
    }
    // With no other sample and no rival allele, genotyping would only do the same work again.
    std::erase_if(claims, [](const Claim& claim) { return !claim.variant->filters.empty(); });
    if (cohort.size() == 1 && claims.size() == 1) claims.front().variant->samples = std::move(claims.front().calls);
}

}  // namespace

void screen(std::span<Variant> variants, const Cohort& cohort, const Ploidy& ploidy) {
    const std::vector<std::span<Variant>> runs = neighbourhoods(variants);
    for_each_index(runs.size(), [&](std::size_t index) { screen_neighbours(runs[index], cohort, ploidy); });
}

}  // namespace svsignal
