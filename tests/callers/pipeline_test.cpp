#include "callers/pipeline/pipeline.hpp"

#include <gmock/gmock.h>
#include <htslib/sam.h>

#include "callers/output/call_writer.hpp"
#include "tests/callers/small_genome.hpp"
#include "tests/support/random_bases.hpp"
#include "tests/support/test_reads.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;

constexpr Position contig_bp = 300'000;

/// One sample of pairs without bases, so that only their places and the depth speak.
class PipelineTest : public testing::Test {
protected:
    static std::string with_tandem_pair(std::string bases) {
        return bases.replace(201'000, 1000, bases.substr(200'000, 1000));
    }

    const SmallGenome genome{with_tandem_pair(random_bases(contig_bp, 1)), random_bases(contig_bp, 2)};
    TestAlignments reads{{{"chr1", contig_bp}, {"chr2", contig_bp}}};
    CallOptions options{.callers = standard_callers()};
    unsigned seed = 0;

    void cover(Interval interval, double depth = 15, const std::string& contig = "chr1") {
        reads.add_library(contig, interval, {.depth = depth, .seed = ++seed});
    }

    /// Pairs that run from the left of `from` to the right of `to`.
    void join(Position from, Position to, int pairs = 14) {
        for (int pair = 0; pair < pairs; ++pair) {
            const Position shift = pair * 200 / pairs;
            reads.add_pair({.start = from - 300 + shift}, {.start = to + shift, .flags = BAM_FREVERSE});
        }
    }

    std::vector<std::filesystem::path> stores() {
        reads.store(genome.sandbox / "sample.signals");
        return {genome.sandbox / "sample.signals"};
    }

    std::vector<Variant> call() {
        std::vector<Variant> variants;
        call_variants(Cohort(stores(), genome.reference), options,
                      [&](const Variant& variant) { variants.push_back(variant); });
        return variants;
    }
};

TEST_F(PipelineTest, LongJumpWithADropInDepthIsOneDeletion) {
    cover({0, contig_bp});
    cover({0, 50'000});
    cover({120'000, contig_bp});
    join(50'000, 120'000);
    const auto variants = call();
    ASSERT_EQ(variants.size(), 1);
    EXPECT_EQ(variants[0].type, VariantType::deletion);
    EXPECT_NEAR(variants[0].region.start, 50'000, 60);
    EXPECT_NEAR(variants[0].region.end, 120'000, 60);
    EXPECT_TRUE(variants[0].log_likelihood_ratio);
    EXPECT_EQ(variants[0].samples[0].dosage, 1);
}

TEST_F(PipelineTest, LongJumpWithoutADropIsABreakend) {
    cover({0, contig_bp}, 30);
    join(50'000, 120'000, 30);
    const auto variants = call();
    ASSERT_EQ(variants.size(), 1);
    EXPECT_EQ(variants[0].type, VariantType::breakend);
}

TEST_F(PipelineTest, DepthAloneGivesGainsAndLossesButAPileGivesNothing) {
    cover({0, contig_bp});
    cover({0, 40'000});
    cover({70'000, contig_bp});
    cover({120'000, 150'000}, 30);
    cover({250'000, 250'700}, 3000);
    const auto variants = call();
    ASSERT_EQ(variants.size(), 2);
    EXPECT_EQ(variants[0].type, VariantType::deletion);
    EXPECT_EQ(variants[0].samples[0].dosage, 1);
    EXPECT_EQ(variants[1].type, VariantType::duplication);
    EXPECT_NEAR(variants[1].region.start, 120'000, 500);
    EXPECT_EQ(variants[1].samples[0].dosage, 2);
}

TEST_F(PipelineTest, HalfDepthOverTwoTandemCopiesIsOneLostUnit) {
    cover({0, contig_bp});
    cover({0, 200'200});
    cover({201'800, contig_bp});
    const auto variants = call();
    ASSERT_EQ(variants.size(), 1);
    EXPECT_EQ(variants[0].length(), 1000);
    EXPECT_EQ(variants[0].samples[0].dosage, 2);
}

TEST_F(PipelineTest, FewPairsAreRejectedWithTheirFilter) {
    cover({0, contig_bp}, 30);
    join(50'000, 120'000, 8);
    EXPECT_TRUE(call().empty());
    options.keep_rejected = true;
    const auto variants = call();
    ASSERT_FALSE(variants.empty());
    EXPECT_THAT(variants[0].filters, testing::Contains(Filter::low_support));
}

TEST_F(PipelineTest, MaleHasOneCopyOfXButTwoOfItsPseudoautosomalEnd) {
    cover({0, contig_bp}, 30);
    cover({0, contig_bp}, 15, "chr2");
    cover({0, 40'000}, 15, "chr2");
    const Cohort cohort(stores(), genome.reference);
    const Region tip{chr2, 20'000, 21'000};
    const Region middle{chr2, 150'000, 151'000};
    const Ploidy by_depth(cohort, {.x_names = {"chr2"}});
    EXPECT_EQ(by_depth.copies(0, middle), 1);
    EXPECT_EQ(by_depth.copies(0, tip), 2);
    EXPECT_EQ(by_depth.copies(0, {chr1, 1000, 2000}), 2);
    EXPECT_EQ(
        Ploidy(cohort, {.pseudoautosomal = RegionSet(std::vector{middle}), .x_names = {"chr2"}}).copies(0, middle), 2);
    const Ploidy female(cohort, {.is_male = {{"sample", false}}, .x_names = {"chr1"}, .y_names = {"chr2"}});
    EXPECT_EQ(female.copies(0, middle), 0);
}

TEST_F(PipelineTest, RecordsAtBothContigEndsAreValid) {
    cover({0, 5000});
    const Cohort cohort(stores(), genome.reference);
    CallWriter writer(genome.sandbox / "calls.vcf.gz", cohort, "test");
    const auto write = [&](VariantType type, const Junction& junction) {
        Variant variant = variant_of(type, junction, {});
        variant.samples.resize(1);
        writer.write(variant);
    };
    write(VariantType::insertion, {{chr1, 0, Side::left}, {chr1, 0, Side::right}, std::string(60, 'A'), {}, 0, true});
    write(VariantType::deletion, {{chr1, 0, Side::left, 50, 50}, {chr1, 300, Side::right, 50, 50}});
    write(VariantType::breakend, {{chr1, 0, Side::right}, {chr2, contig_bp, Side::left}});
    write(VariantType::duplication, {{chr2, 299'000, Side::right, 50, 50}, {chr2, contig_bp, Side::left, 50, 50}});
    writer.finish();
    const Outcome checked = genome.sandbox.run(
        "bcftools view calls.vcf.gz 2>&1 >/dev/null; bcftools norm -f ref.fa --check-ref e calls.vcf.gz 2>/dev/null |"
        " bcftools query -f '%CHROM:%POS %SVTYPE %CIEND\\n'");
    EXPECT_EQ(checked.status, 0);
    EXPECT_THAT(checked.out, testing::StartsWith("chr1:1 "));
    EXPECT_THAT(checked.out, HasSubstr("chr2:299000 DUP -50,0\nchr2:300000 BND"));
}

}  // namespace
}  // namespace svsignal
