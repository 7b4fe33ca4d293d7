#include "callers/genotyping/model.hpp"

#include <cmath>

#include <gtest/gtest.h>

#include "callers/deletion/joint_test.hpp"
#include "callers/genotyping/filters.hpp"
#include "callers/loci/reconciliation.hpp"

namespace svsignal {
namespace {

SampleCall weighed(int reference, int alternative, int ploidy = 2) {
    Evidence evidence;
    evidence.observations.assign(reference, {.reference = 1, .false_support = 0.001});
    evidence.observations.insert(evidence.observations.end(), alternative, {.alternative = 1, .false_support = 0.001});
    return weigh_evidence(evidence, VariantType::inversion, ploidy);
}

Variant genotyped(std::vector<SampleCall> samples) {
    Variant variant{.samples = std::move(samples)};
    call_genotypes(variant);
    return variant;
}

TEST(GenotypeModel, FollowsTheShareOfMolecules) {
    EXPECT_EQ(genotyped({weighed(30, 1)}).samples[0].dosage, 0);
    EXPECT_EQ(genotyped({weighed(16, 12)}).samples[0].dosage, 1);
    EXPECT_EQ(genotyped({weighed(1, 28)}).samples[0].dosage, 2);
    EXPECT_EQ(genotyped({weighed(1, 14, 1)}).samples[0].dosage, 1);
    EXPECT_LT(genotyped({weighed(60, 3)}).quality, 1);
    EXPECT_GT(genotyped({weighed(3, 3)}).quality, 30);
}

TEST(GenotypeModel, LeavesASampleWithoutReadsMissing) {
    const Variant variant = genotyped({weighed(10, 10), weighed(0, 0), weighed(5, 5, 0)});
    EXPECT_FALSE(variant.samples[1].dosage);
    EXPECT_FALSE(variant.samples[2].dosage);
}

TEST(GenotypeModel, FindsOneCarrierInAThousandAndLendsItsFrequencyToShallowSamples) {
    std::vector<SampleCall> samples(1000, weighed(30, 0));
    samples[0] = weighed(15, 12);
    samples[1] = weighed(0, 2);
    const Variant rare = genotyped(samples);
    EXPECT_GT(rare.quality, 100);
    EXPECT_EQ(rare.samples[0].dosage, 1);
    EXPECT_EQ(rare.samples[1].dosage, 1);
    std::fill(samples.begin() + 2, samples.end(), weighed(0, 30));
    EXPECT_EQ(genotyped(samples).samples[1].dosage, 2);
}

TEST(GenotypeModel, DepthSettlesADuplication) {
    for (const int copies : {2, 3, 4, 8}) {
        const Evidence evidence{.depth = DepthRatio{.value = copies / 2.0, .error = 0.05}};
        const SampleCall call = genotyped({weigh_evidence(evidence, VariantType::duplication, 2)}).samples[0];
        EXPECT_EQ(call.dosage, std::min(copies - 2, 2));
        EXPECT_EQ(copy_number(call), copies);
    }
}

TEST(Filters, PileRejectsOneCopyAmongManyButNotAnAmplicon) {
    const auto filters_at = [](std::size_t alternative) {
        Evidence evidence{.flank_depth_ratio = 1000};
        evidence.observations.assign(100, {.reference = 1});
        evidence.observations.insert(evidence.observations.end(), alternative, {.alternative = 1});
        Variant variant;
        filter_by_surroundings(variant, evidence, {.of_flanks = 1}, true);
        return variant.filters;
    };
    EXPECT_EQ(filters_at(20), std::vector{Filter::high_depth});
    EXPECT_TRUE(filters_at(60).empty());
}

class JointDeletionTest : public testing::Test {
protected:
    static Library normal_library() {
        Library library{.orientation = PairOrientation::inward,
                        .read_length_bp = 100,
                        .median_fragment_bp = 400,
                        .fragment_deviation_bp = 50,
                        .max_fragment_bp = 600};
        for (int length = 0; length < 700; ++length) {
            library.fragment_counts.push_back(std::lround(1e4 * std::exp(-std::pow((length - 400) / 50.0, 2) / 2)));
        }
        return library;
    }

    /// Ten pairs for each haplotype, spread around the length that it has lost.
    [[nodiscard]] SamplePairs sample(Position first_loss_bp, Position second_loss_bp) const {
        SamplePairs pairs{{{&library, &fragments}}};
        for (const Position loss_bp : {first_loss_bp, second_loss_bp}) {
            for (Position spread = -45; spread <= 45; spread += 10)
                pairs.pairs.push_back({.excess_bp = loss_bp + spread});
        }
        return pairs;
    }

    const Library library = normal_library();
    const FragmentModel fragments{library};
};

TEST_F(JointDeletionTest, FitsLengthAndFrequencyAtAnySize) {
    for (const Position length_bp : {300, 5'000'000}) {
        const std::vector samples{sample(0, 0), sample(0, length_bp), sample(length_bp, length_bp), sample(0, 0)};
        const auto fit = test_deletion(samples, length_bp + 60);
        ASSERT_TRUE(fit);
        EXPECT_NEAR(fit->length_bp, length_bp, 15);
        EXPECT_NEAR(fit->allele_frequency, 3.0 / 8, 0.01);
    }
}

TEST_F(JointDeletionTest, IsNotMovedByAChimeraOrAnotherAllele) {
    std::vector samples{sample(0, 1000), sample(0, 3000)};
    samples[0].pairs.push_back({.excess_bp = 2'000'000});
    const auto fit = test_deletion(samples, 1000);
    ASSERT_TRUE(fit);
    EXPECT_NEAR(fit->length_bp, 1000, 15);
    EXPECT_LT(fit->carrier_probabilities[1], 0.01);
}

TEST_F(JointDeletionTest, FindsNothingInOrdinaryPairs) {
    EXPECT_FALSE(suggest_length(sample(0, 0)));
    EXPECT_TRUE(suggest_length(sample(0, 800)));
    EXPECT_FALSE(test_deletion(std::vector(20, sample(0, 0)), 300));
}

Variant proposal(VariantType type, Breakend first, Breakend second, bool is_precise) {
    return variant_of(type, {.first = first, .second = second, .is_precise = is_precise}, {{0, 5}});
}

TEST(Reconciliation, MergesOneAlleleAndKeepsTwoApart) {
    const ContigId contig = contig_at(0);
    const auto deletion = [&](Position start, Position end, bool is_precise) {
        return proposal(VariantType::deletion, {contig, start, Side::left}, {contig, end, Side::right}, is_precise);
    };
    const auto merged =
        merge_proposals({deletion(970, 2020, false), deletion(1000, 2000, true), deletion(1000, 2400, true)});
    ASSERT_EQ(merged.size(), 2);
    EXPECT_EQ(merged[0].region, (Region{contig, 1000, 2000}));
    EXPECT_EQ(merged[1].region, (Region{contig, 1000, 2400}));
}

TEST(Reconciliation, InsertionExplainsTheJunctionToItsSource) {
    const ContigId source = contig_at(0);
    const ContigId target = contig_at(1);
    std::vector variants{
        proposal(VariantType::breakend, {source, 500, Side::right}, {target, 9000, Side::left}, true),
        proposal(VariantType::breakend, {source, 7000, Side::right}, {target, 2000, Side::left}, true),
        proposal(VariantType::insertion, {target, 9000, Side::left}, {target, 9000, Side::right}, true)};
    explain_away(variants);
    EXPECT_EQ(variants[0].filters, std::vector{Filter::redundant});
    EXPECT_TRUE(variants[1].filters.empty());
    EXPECT_TRUE(variants[2].filters.empty());
}

TEST(Reconciliation, AnInversionDisplacesAnInsertionOnlyIfItsJunctionsShareTheirBreaks) {
    const ContigId contig = contig_at(0);
    const auto survivor = [&](Position second_far_cut) {
        std::vector variants{
            proposal(VariantType::inversion, {contig, 1000, Side::left}, {contig, 9000, Side::left}, true),
            proposal(VariantType::insertion, {contig, 1000, Side::left}, {contig, 1000, Side::right}, true)};
        variants[0].junctions.push_back({.first = {contig, 1000, Side::right},
                                         .second = {contig, second_far_cut, Side::right},
                                         .is_precise = true});
        explain_away(variants);
        EXPECT_NE(variants[0].filters.empty(), variants[1].filters.empty());
        return variants[0].filters.empty() ? VariantType::inversion : VariantType::insertion;
    };
    EXPECT_EQ(survivor(9000), VariantType::inversion);
    EXPECT_EQ(survivor(8700), VariantType::insertion) << "the two ends of an inverted Alu";
}

}  // namespace
}  // namespace svsignal
