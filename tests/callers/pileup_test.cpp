#include <map>
#include <mutex>
#include <random>

#include <gmock/gmock.h>
#include <htslib/sam.h>

#include "callers/assembly/assembly_caller.hpp"
#include "callers/discovery/loci.hpp"
#include "callers/discovery/long_reads/signature_index.hpp"
#include "callers/novel/known_sequence.hpp"
#include "callers/pipeline/pipeline.hpp"
#include "tests/callers/small_genome.hpp"
#include "tests/support/random_bases.hpp"
#include "tests/support/test_reads.hpp"

namespace svsignal {
namespace {

using testing::ElementsAre;
using testing::Field;

constexpr Position contig_bp = 100'000;

class Pileups : public testing::Test {
protected:
    const std::string bases = random_bases(contig_bp, 1);
    const SmallGenome genome{bases, random_bases(contig_bp, 2)};
    TestAlignments reads{{{"chr1", contig_bp}, {"chr2", contig_bp}}};
    std::map<std::string, std::int64_t> over_budget;

    Cohort cohort(const ExtractionOptions& options = {}) {
        const std::vector stores{genome.sandbox / "sample.signals"};
        reads.store(stores.front(), options);
        const auto count = [this](std::string_view search, std::int64_t times) {
            const std::scoped_lock lock(mutex_);
            over_budget[std::string(search)] += times;
        };
        return {stores, genome.reference, {.over_budget = count}};
    }

    std::vector<Variant> call(bool keep_rejected = false) {
        const Cohort all = cohort();
        std::vector<Variant> variants;
        call_variants(all, {.callers = choose_callers(standard_callers(), {}, all), .keep_rejected = keep_rejected},
                      [&](const Variant& variant) { variants.push_back(variant); });
        return variants;
    }

    /// Long reads from `start` that lack `lost`.
    void add_long_reads(int count, Position start, Interval lost = {}) {
        for (int read = 0; read < count; ++read) {
            const Position own = start + read;
            reads.add({.start = own,
                       .cigar = lost.empty()
                                    ? "8000M"
                                    : std::to_string(lost.start - own) + "M" + std::to_string(lost.length()) + "D4000M",
                       .tags = {"NM:i:" + std::to_string(lost.length() + 10)}});
        }
    }

private:
    std::mutex mutex_;
};

TEST_F(Pileups, LongReadsAreThinnedAndRareAllelesDroppedButAHaplotypeIsCalled) {
    for (Position start = 0; start + 8000 < contig_bp; start += 400) add_long_reads(1, start);
    add_long_reads(400, 40'000, {44'000, 44'300});
    add_long_reads(100, 40'000);
    for (Position allele = 0; allele < 20; ++allele) {
        const Position start = 41'000 + 1500 * (allele % 2);
        add_long_reads(6, 40'000, {start, start + (100 << allele / 2 % 5)});
    }
    add_long_reads(20, 76'000, {80'000, 80'300});
    const std::vector<Variant> variants = call();
    ASSERT_THAT(variants, testing::SizeIs(2));
    EXPECT_NEAR(variants[0].region.start, 44'000, 5);
    const AlleleCounts thinned = variants[0].samples[0].split_reads;
    EXPECT_NEAR(thinned.alternative, 60, 25);
    EXPECT_EQ(variants[1].samples[0].split_reads.alternative, 20);
    EXPECT_GT(over_budget["rare alleles in pileups"], 0);
    EXPECT_GT(over_budget["reads at a candidate"], 0);
}

TEST_F(Pileups, ALongAmpliconIsJudgedByTheReadsThatTheStoreGives) {
    for (int molecule = 0; molecule < 5000; ++molecule) add_long_reads(1, 40'000, {44'000, 44'300});
    const std::vector<Variant> variants = call();
    ASSERT_EQ(variants.size(), 1);
    EXPECT_EQ(variants[0].samples[0].split_reads.alternative, max_reads_per_start);
}

TEST_F(Pileups, AFewChimerasIntoAnOrganelleAreNotGenotyped) {
    reads.add_library("chr1", {0, contig_bp}, {.depth = 20});
    reads.add_library("chr2", {0, 3000}, {.depth = 1500});
    for (Position pair = 0; pair < 4; ++pair)
        reads.add_pair({.start = 50'000 + 40 * pair},
                       {.contig = "chr2", .start = 1500 + 40 * pair, .flags = BAM_FREVERSE});
    EXPECT_THAT(call(), testing::IsEmpty());
    EXPECT_EQ(over_budget["rare alleles in pileups"], 1);
    EXPECT_EQ(over_budget["reads at a candidate"], 0);
}

TEST_F(Pileups, AJunctionInAnOrganelleIsGenotypedOnAShareOfItsPairs) {
    reads.add_library("chr1", {0, contig_bp}, {.depth = 20});
    reads.add_library("chr2", {0, 6000}, {.depth = 1000});
    for (Position pair = 0; pair < 1000; ++pair) {
        reads.add_pair({.contig = "chr2", .start = 1700 + pair / 5},
                       {.contig = "chr2", .start = 3980 + pair / 5 + 10 * (pair % 5), .flags = BAM_FREVERSE});
    }
    const std::vector<Variant> variants = call(true);
    ASSERT_FALSE(variants.empty());
    EXPECT_NEAR(variants[0].region.start, 2000, 60);
    EXPECT_NEAR(variants[0].samples[0].pairs.alternative, 250, 100);
    EXPECT_GT(over_budget["reads at a candidate"], 0);
}

TEST_F(Pileups, ClipsThatLieEverywhereMakeNoLocusButAPileAmongThemDoes) {
    reads.add_library("chr1", {0, 30'000});
    const auto add_clipped = [&](Position cut, Position kept_bp) {
        reads.add({.start = cut - kept_bp,
                   .cigar = std::to_string(kept_bp) + "M30S",
                   .bases = bases.substr(cut - kept_bp, kept_bp) + random_bases(30, cut)});
    };
    std::mt19937 random(1);
    for (int read = 0; read < 1000; ++read) add_clipped(100 + static_cast<Position>(random() % 29'000), 70);
    for (Position read = 0; read < 10; ++read) add_clipped(15'000, 50 + 2 * read);
    const Cohort all = cohort();
    EXPECT_THAT(find_clues(all[0].store.evidence({chr1, 0, contig_bp}), all, 0),
                ElementsAre(Field(&Clue::peak, 15'000)));
}

TEST_F(Pileups, TheAssemblyCallerNamesCarriersAndHoldsNoGenotypes) {
    reads.add({.name = "contig", .cigar = "40000M500D50000M"});
    const Cohort all = cohort({.is_assembly = true});
    const std::optional<RegionSet> everywhere;
    const std::vector<Variant> variants = AssemblyCaller().call(Window(all, {chr1, 0, contig_bp}, {}, everywhere));
    ASSERT_EQ(variants.size(), 1);
    EXPECT_THAT(variants[0].samples, testing::IsEmpty());
    EXPECT_THAT(variants[0].carriers, ElementsAre(Field(&Carrier::contig_name, "contig")));
}

TEST_F(Pileups, LongSupercontigsAreComparedSectionBySection) {
    reads.add_library("chr1", {0, contig_bp}, {.depth = 2});
    const std::string novel = random_bases(30'000, 3);
    const std::string with_insertion = bases.substr(0, 8170) + random_bases(50, 4) + bases.substr(8170, 8000);
    std::vector<GraphPath> paths{{.bases = novel},
                                 {.bases = bases.substr(50'000, 20'000)},
                                 {.bases = with_insertion},
                                 {.bases = novel.substr(11'000, 10'000)}};
    drop_known_sequence(paths, cohort(), one_by_one);
    EXPECT_THAT(paths, ElementsAre(Field(&GraphPath::bases, novel), Field(&GraphPath::bases, with_insertion)));
}

TEST(SignatureIndex, GivesOnlyTheNearestTailsOfAGreatMany) {
    std::vector<Signature> signatures;
    for (Position tail = 0; tail < 5000; ++tail) {
        const Breakend cut{chr1, 1000 + tail / 10, Side::left};
        signatures.push_back({.kind = SignatureKind::tail, .junction = {cut, cut}});
    }
    const SignatureIndex index(signatures);
    const auto gain_at = [](Position place) {
        return signature_of(replacing({chr1, place, place}, std::string(300, 'A')));
    };
    const Cluster tails = index.tails_beside(gain_at(1250));
    EXPECT_EQ(tails.size(), 128);
    for (const Signature* tail : tails) EXPECT_NEAR(tail->junction.first.position, 1250, 7);
    EXPECT_THAT(index.tails_beside(gain_at(1700)), testing::IsEmpty());
}

}  // namespace
}  // namespace svsignal
