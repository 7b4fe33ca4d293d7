#include "assembler/local/contig_alignment.hpp"

#include <gmock/gmock.h>

#include "tests/assembler/tiled_reads.hpp"
#include "tests/support/random_bases.hpp"

namespace svsignal {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr Position origin = 50'000;

std::vector<AlignmentTarget> both_strands(const std::string& bases, std::size_t contig = 0) {
    const Region region{contig_at(contig), origin, origin + std::ssize(bases)};
    return {{region, bases, Strand::forward}, {region, bases, Strand::reverse}};
}

/// Each piece as its bases on the contig, its strand, its start in the target and its CIGAR.
std::vector<std::string> described(const std::string& contig, const std::vector<AlignmentTarget>& targets) {
    std::vector<std::string> texts;
    for (const AlignedPiece& piece : align_contig(contig, targets)) {
        std::string text = std::to_string(piece.query.start) + "-" + std::to_string(piece.query.end) +
                           (piece.strand == Strand::forward ? " +" : " -") +
                           std::to_string(piece.region.start - origin) + " ";
        for (const auto& [kind, length] : piece.cigar) text += std::to_string(length) + "MID"[static_cast<int>(kind)];
        texts.push_back(text);
    }
    return texts;
}

/// With A at both ends. Beside the Cs that end `strong_bases`, a breakpoint has no room to slide.
std::string weak_bases(std::size_t length, unsigned seed) {
    std::string bases = random_bases(length, seed);
    bases.front() = bases.back() = 'A';
    return bases;
}

std::string strong_bases(std::size_t length, unsigned seed) {
    return repeated("C", 4) + random_bases(length - 8, seed) + repeated("C", 4);
}

TEST(AlignContig, KeepsSmallDifferencesInOnePieceOnEitherStrand) {
    const std::string first = weak_bases(100, 1);
    const std::string second = weak_bases(100, 2);
    const std::string third = weak_bases(50, 3);
    const auto targets = both_strands(strong_bases(30, 4) + first + "CCC" + second + third);
    const std::string contig = mutated(first, 40) + second + "GCGCGCGCGC" + third;
    EXPECT_THAT(described(contig, targets), ElementsAre("0-260 +30 100M3D100M10I50M"));
    EXPECT_THAT(described(reverse_complement(contig), targets), ElementsAre("0-260 -30 100M3D100M10I50M"));
    EXPECT_EQ(align_contig(contig, targets)[0].differences, 3);
    EXPECT_EQ(align_contig(contig, targets)[0].score, 249 - 4 - 8 - 13);
}

TEST(AlignContig, JumpsADeletionOrInsertionOfAnySize) {
    const std::string left = weak_bases(100, 1);
    const std::string right = weak_bases(100, 2);
    for (const std::size_t size : {50, 20'000}) {
        const std::string middle = strong_bases(size, 3);
        EXPECT_THAT(described(left + right, both_strands(left + middle + right)),
                    ElementsAre("0-100 +0 100M", "100-200 +" + std::to_string(100 + size) + " 100M"));
        EXPECT_THAT(
            described(left + middle + right, both_strands(left + right + random_bases(10'000, 4))),
            ElementsAre("0-100 +0 100M", std::to_string(100 + size) + "-" + std::to_string(200 + size) + " +100 100M"));
    }
}

TEST(AlignContig, JumpsBackForADuplicationAndAcrossForAnInversion) {
    const std::string left = weak_bases(100, 1);
    const std::string middle = strong_bases(60, 2);
    const std::string right = weak_bases(100, 3);
    const auto targets = both_strands(left + middle + right);
    EXPECT_THAT(described(left + middle + middle + right, targets), ElementsAre("0-160 +0 160M", "160-320 +100 160M"));
    EXPECT_THAT(described(left + reverse_complement(middle) + right, both_strands(left + middle + right)),
                ElementsAre("0-100 +0 100M", "100-160 -100 60M", "160-260 +160 100M"));
}

TEST(AlignContig, JoinsTwoChromosomesAndPrefersTheFirstTarget) {
    const std::string here = weak_bases(100, 1);
    const std::string there = weak_bases(100, 2);
    const std::vector<AlignmentTarget> targets{both_strands(here, 3)[0], both_strands(here, 1)[0],
                                               both_strands(there, 2)[1]};
    const std::vector<AlignedPiece> pieces = align_contig(here + reverse_complement(there), targets);
    ASSERT_EQ(pieces.size(), 2);
    EXPECT_EQ(pieces[0].region, (Region{contig_at(3), origin, origin + 100}));
    EXPECT_EQ(pieces[1].region, (Region{contig_at(2), origin, origin + 100}));
}

TEST(AlignContig, MakesOneJumpOfTheRightSizeInATandemRepeat) {
    for (unsigned seed = 0; seed < 40; ++seed) {
        const std::string unit = random_bases(2 + seed, seed);
        std::mt19937 random(seed);
        const auto copies = [&](std::size_t length) {
            std::string bases;
            while (bases.size() < length) bases += random() % 3 == 0 ? mutated(unit, random() % unit.size()) : unit;
            return bases;
        };
        const std::string left = random_bases(100, 100 + seed) + copies(40);
        const std::string right = copies(40) + random_bases(100, 200 + seed);
        const std::string added = copies(150);
        for (const int sign : {1, -1}) {
            const std::string longer = left + added + right;
            const auto pieces =
                align_contig(sign > 0 ? longer : left + right, both_strands(sign > 0 ? left + right : longer));
            ASSERT_EQ(pieces.size(), 2) << seed;
            const Position growth =
                (pieces[1].query.start - pieces[0].query.end) - (pieces[1].region.start - pieces[0].region.end);
            EXPECT_EQ(growth, sign * std::ssize(added)) << seed;
        }
    }
}

TEST(AlignContig, FindsALongMatchAmongManyScraps) {
    std::mt19937 random(1);
    std::string unit;
    while (unit.size() < 600) unit += random() % 2 == 0 ? "CAT" : "CAC";
    const std::string reference = weak_bases(100, 1) + "GGGG" + unit + "GGGG" + weak_bases(100, 2);
    const std::string contig = reference.substr(400, 308) + reference.substr(100, 500);
    EXPECT_THAT(described(contig, both_strands(reference)), ElementsAre("0-308 +400 308M", "308-808 +100 500M"));
}

TEST(AlignContig, MatchesNothingToNsOrStrangers) {
    EXPECT_THAT(described(repeated("N", 200), both_strands(repeated("N", 1000))), IsEmpty());
    EXPECT_THAT(described(random_bases(2000, 1), both_strands(random_bases(10'000, 2))), IsEmpty());
    EXPECT_THAT(described("", both_strands(random_bases(100, 2))), IsEmpty());
    EXPECT_THAT(described(random_bases(100, 2), both_strands("")), IsEmpty());
    const std::string bases = random_bases(50, 1) + "N" + random_bases(50, 2);
    EXPECT_EQ(align_contig(bases, both_strands(bases)).at(0).differences, 1);
}

TEST(AlignContig, PlacesAPureRepeatInOnePiece) {
    EXPECT_THAT(described(repeated("AC", 4000), both_strands(repeated("AC", 5000))), ElementsAre("0-8000 +0 8000M"));
}

}  // namespace
}  // namespace svsignal
