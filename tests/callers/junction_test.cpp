#include "callers/junction.hpp"

#include <random>

#include <gtest/gtest.h>

#include "callers/discovery/contig_reading.hpp"
#include "callers/discovery/insertion_sites.hpp"
#include "libsignal/sequence/tandem_repeat.hpp"
#include "tests/callers/small_genome.hpp"
#include "tests/support/random_bases.hpp"

namespace svsignal {
namespace {

std::string repeated(const std::string& unit, int copies) {
    std::string bases;
    while (copies-- > 0) bases += unit;
    return bases;
}

/// The sample's bases from one contig end, through the junction, to another.
std::string spell(const Junction& junction, const Reference& reference) {
    const auto kept = [&](const Breakend& cut) {
        const Position length = reference.contigs()[cut.contig].length;
        return kept_bases(cut, cut.side == Side::left ? cut.position : length - cut.position, reference);
    };
    return reverse_complement(kept(junction.first)) + junction.inserted + kept(junction.second);
}

TEST(Junction, NormalisingKeepsTheSequenceAndSettles) {
    // Two letters give plenty of homology.
    std::string bases = random_bases(400, 1);
    for (char& base : bases) base = base < 'G' ? 'A' : 'T';
    const SmallGenome genome(bases);
    std::mt19937 random(2);
    const auto any_cut = [&](Position from) {
        return Breakend{chr1, from + static_cast<Position>(random() % 50),
                        random() % 2 == 0 ? Side::left : Side::right};
    };
    for (int round = 0; round < 300; ++round) {
        const Junction junction{any_cut(100), any_cut(250), repeated("T", static_cast<int>(random() % 3))};
        const Junction normal = normalised(junction, genome.reference);
        EXPECT_EQ(spell(normal, genome.reference), spell(junction, genome.reference));
        EXPECT_EQ(normalised(normal.reversed(), genome.reference), normal);
    }
}

TEST(Junction, DeletionIsLeftAlignedWithItsHomology) {
    const SmallGenome genome("GGGGGGGGGGCATTAAAAAAAAAACATTCCCCCCCCCC");
    const Junction normal = normalised({{chr1, 13, Side::left}, {chr1, 27, Side::right}}, genome.reference);
    EXPECT_EQ(normal.span(), (Region{chr1, 10, 24}));
    EXPECT_EQ(normal.homology_bp, 4);
}

TEST(Junction, InsertionTakesInItsTargetSiteDuplication) {
    const SmallGenome genome("GGGGGGGGGGCATTACCCCCCCCCC");
    const Junction insertion =
        as_insertion({{chr1, 15, Side::left}, {chr1, 10, Side::right}, "TTTT"}, genome.reference);
    EXPECT_EQ(insertion.span(), (Region{chr1, 10, 10}));
    EXPECT_EQ(insertion.inserted, "CATTATTTT");
    EXPECT_EQ(insertion.homology_bp, 5);
}

TEST(TandemRepeat, IsFoundWithItsPeriodButNotBetweenDispersedCopies) {
    const std::string unit = random_bases(300, 3);
    const SmallGenome genome(random_bases(1000, 4) + repeated(unit, 3) + random_bases(1000, 5),
                             random_bases(1000, 6) + unit + random_bases(400, 7) + unit + random_bases(1000, 8));
    const auto repeat = find_tandem_repeat({chr1, 1400, 1600}, genome.reference);
    ASSERT_TRUE(repeat);
    EXPECT_EQ(repeat->period_bp, 300);
    EXPECT_NEAR(repeat->region.start, 1000, 5);
    EXPECT_NEAR(repeat->region.end, 1900, 5);
    EXPECT_FALSE(find_tandem_repeat({chr1, 200, 400}, genome.reference));
    EXPECT_FALSE(find_tandem_repeat({chr2, 1000, 1300}, genome.reference));
}

class ContigReadingTest : public testing::Test {
protected:
    const std::string first = random_bases(6000, 10);
    const std::string second = random_bases(6000, 11);
    const SmallGenome genome{first, second};
    const Region locus{chr1, 2000, 2001};
    ContigReading reading;

    /// Reads a contig on which reads of 100 bases start at every tenth base.
    void read(const std::string& bases) {
        AssembledContig contig{.bases = bases, .core = {0, std::ssize(bases)}};
        for (Position start = 0; start + 100 <= std::ssize(bases); start += 10)
            contig.places.push_back({start, start + 100});
        read(contig);
    }

    void read(AssembledContig contig) {
        contig.reads.resize(contig.places.size());
        const std::vector<AlignmentTarget> targets{
            {{chr1, 0, 6000}, first}, {{chr1, 0, 6000}, first, Strand::reverse}, {{chr2, 0, 6000}, second}};
        read_contig(contig, align_contig(contig.bases, targets), locus, 0, genome.reference, reading);
    }

    void join() { join_departures(reading, {.min_reads = 2, .reach_bp = 600}, genome.reference); }
};

TEST_F(ContigReadingTest, TwoEndsOfOneSourceMakeOneInsertion) {
    read(first.substr(1850, 150) + second.substr(1000, 300));
    read(second.substr(3700, 300) + first.substr(2000, 150));
    join();
    EXPECT_TRUE(reading.departures.empty());
    ASSERT_EQ(reading.detours.size(), 1);
    EXPECT_EQ(spell(reading.detours[0].junction, genome.reference),
              first.substr(0, 2000) + second.substr(1000, 3000) + first.substr(2000));
    ASSERT_TRUE(reading.detours[0].source);
    EXPECT_NEAR(reading.detours[0].source->region.start, 1000, 5);
}

TEST_F(ContigReadingTest, ReciprocalJunctionsStayJunctions) {
    read(first.substr(1850, 150) + second.substr(3000, 300));
    read(second.substr(2700, 300) + first.substr(2000, 150));
    join();
    EXPECT_TRUE(reading.detours.empty());
    EXPECT_EQ(reading.departures.size(), 2);
}

TEST_F(ContigReadingTest, UnknownMiddleGetsNoLength) {
    read(first.substr(1850, 150) + random_bases(200, 12));
    read(random_bases(200, 13) + first.substr(2000, 150));
    join();
    ASSERT_EQ(reading.detours.size(), 1);
    EXPECT_FALSE(variant_of(VariantType::insertion, reading.detours[0].junction, {}).length());
}

TEST_F(ContigReadingTest, RepeatInsideForeignSequenceIsNoVariant) {
    read(random_bases(150, 14) + first.substr(1970, 60) + random_bases(150, 15));
    EXPECT_TRUE(reading.departures.empty());
    EXPECT_TRUE(reading.detours.empty());
}

TEST_F(ContigReadingTest, JoinThatNoReadSpansIsNoJunction) {
    const std::string bases = first.substr(1850, 150) + second.substr(1000, 150);
    read({.bases = bases, .core = {0, 300}, .places = {{0, 150}, {150, 300}}});
    EXPECT_TRUE(reading.departures.empty());
    read(bases);
    EXPECT_EQ(reading.departures.size(), 1);
}

TEST_F(ContigReadingTest, InversionWithACopiedFlankIsNoInsertion) {
    read(first.substr(1850, 150) + reverse_complement(first.substr(1200, 400)) + first.substr(2000, 150));
    ASSERT_EQ(reading.detours.size(), 2);
    for (const Detour& detour : reading.detours) EXPECT_EQ(detour.junction.shape(), JunctionShape::strand_switch);
}

}  // namespace
}  // namespace svsignal
