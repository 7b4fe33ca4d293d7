#include "assembler/local/assembler.hpp"

#include <gmock/gmock.h>

#include "assembler/local/pruning.hpp"
#include "libsignal/sequence/kmers.hpp"
#include "tests/assembler/tiled_reads.hpp"
#include "tests/support/random_bases.hpp"

namespace svsignal {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::UnorderedElementsAre;

std::string left_flank() { return random_bases(199, 1) + "G"; }
std::string right_flank() { return "G" + random_bases(199, 2); }

std::vector<std::string> contigs_of(const std::vector<AssemblyRead>& reads, const AssemblyOptions& options = {}) {
    std::vector<std::string> contigs;
    for (const AssembledContig& contig : assemble(reads, options)) contigs.push_back(contig.bases);
    return contigs;
}

std::vector<AssemblyRead> operator+(std::vector<AssemblyRead> first, const std::vector<AssemblyRead>& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

TEST(Kmers, AKmerAndItsReverseComplementShareACanonicalHash) {
    const std::string bases = random_bases(300, 3);
    for (const int k : {11, 63}) {
        std::vector<KmerHash> forward;
        std::vector<KmerHash> backward;
        for_each_kmer(bases, k, [&](int, const RollingKmer& kmer) { forward.push_back(kmer.canonical()); });
        for_each_kmer(reverse_complement(bases), k,
                      [&](int, const RollingKmer& kmer) { backward.insert(backward.begin(), kmer.canonical()); });
        EXPECT_EQ(forward.size(), 301 - k);
        EXPECT_EQ(forward, backward);
    }
}

TEST(Kmers, SkipNsAndIgnoreCaseAndTheTableGrows) {
    KmerTable table(0);
    std::vector<std::pair<int, std::uint32_t>> seen;
    for_each_kmer("ACGTNacgtT", 3, [&](int offset, const RollingKmer& kmer) {
        seen.emplace_back(offset, table.insert(kmer.forward()));
    });
    EXPECT_EQ(seen, (decltype(seen){{0, 0}, {1, 1}, {5, 0}, {6, 1}, {7, 2}}));
    EXPECT_EQ(table.find(0), KmerTable::absent);
}

TEST(AssemblyGraph, KnowsTheReadsOfNodesAndLinks) {
    const std::string shared = left_flank().substr(150);
    const std::vector<AssemblyRead> reads{{shared + "A" + random_bases(30, 3)}, {shared + "C" + random_bases(30, 4)}};
    const AssemblyGraph graph(reads, 21);
    ASSERT_EQ(graph.size(), 3);
    EXPECT_EQ(graph[0].bases, shared);
    EXPECT_EQ(graph[0].reads, 2);
    EXPECT_DOUBLE_EQ(graph[0].weight, 2);
    std::vector<std::vector<std::uint32_t>> linked;
    graph.for_each_neighbour(0, Heading::right, [&](UnitigId, const Link& link) { linked.push_back(link.reads); });
    EXPECT_THAT(linked, ElementsAre(ElementsAre(0), ElementsAre(1)));
    EXPECT_FALSE(graph.has_loop());
}

TEST(AssemblyGraph, AnchorsAUnitigWhereItsConfidentReadsAgree) {
    const std::string bases = left_flank();
    std::vector<AssemblyRead> reads{{bases.substr(0, 100), 1, {contig_at(2), 1000, 1100}, 60},
                                    {bases.substr(50, 100), 2, {contig_at(2), 1050, 1150}, 60},
                                    {bases.substr(100, 100), 3, {contig_at(0), 5, 105}, 0}};
    EXPECT_EQ(AssemblyGraph(reads, 21).anchor(0), (Region{contig_at(2), 1000, 1200}));
    reads[1].placement.start = 7000;
    EXPECT_EQ(AssemblyGraph(reads, 21).anchor(0), std::nullopt);
}

TEST(AssemblyGraph, PrunesEachKindOfNoiseOnlyWhenAsked) {
    const std::string bases = left_flank().substr(0, 100);
    const Pruning nothing{.weak_branches = false, .tips = false, .bubbles = false, .islands = false};
    const std::vector<std::pair<bool Pruning::*, std::string>> cases{
        {&Pruning::tips, mutated(bases, 95)},
        {&Pruning::bubbles, mutated(bases, 50)},
        {&Pruning::islands, random_bases(100, 9)},
        {&Pruning::weak_branches, bases.substr(0, 50) + random_bases(50, 9)}};
    for (const auto& [kind, noise] : cases) {
        const std::vector<AssemblyRead> reads{{bases}, {bases}, {noise}, {bases}, {bases}};
        AssemblyGraph graph(reads, 21);
        AssemblyOptions options{.pruning = nothing};
        prune(graph, options);
        EXPECT_GT(graph.size(), 1);
        options.pruning.*kind = true;
        prune(graph, options);
        ASSERT_EQ(graph.size(), 1);
        EXPECT_EQ(graph[0].bases, bases);
    }
}

TEST(Assemble, PrunesByWeightAndByAnyTestOnReads) {
    std::vector<AssemblyRead> reads = tiled_reads(left_flank(), 5) + tiled_reads(right_flank(), 50);
    EXPECT_THAT(contigs_of(reads), ElementsAre(left_flank(), right_flank()));
    EXPECT_THAT(contigs_of(reads, {.pruning = {.min_weight = 3}}), ElementsAre(left_flank()));
    const auto is_left = [](const AssemblyRead& read) { return left_flank().find(read.bases) != std::string::npos; };
    const std::vector<AssembledContig> contigs = assemble(reads, {.pruning = {.drops_read = is_left}});
    ASSERT_EQ(contigs.size(), 1);
    EXPECT_THAT(contigs[0].reads, ElementsAre(21, 22, 23));
}

TEST(Assemble, SeesThroughErrorsPoorTailsChimerasAndStrangers) {
    for (unsigned seed = 0; seed < 20; ++seed) {
        const std::string haplotype = random_bases(600, seed);
        std::vector<AssemblyRead> reads = tiled_reads(haplotype, 8);
        std::mt19937 random(seed);
        for (AssemblyRead& read : reads) {
            if (random() % 2 == 0) read.bases = mutated(read.bases, random() % 100);
            if (random() % 5 == 0) read.bases.replace(85, 15, "acgtacgtggggggg");
        }
        reads.push_back({haplotype.substr(200, 70) + random_bases(30, 100 + seed), 1});
        reads.push_back({random_bases(100, 200 + seed), 2});
        EXPECT_THAT(contigs_of(reads), ElementsAre(HasSubstr(haplotype.substr(30, 540)))) << seed;
    }
}

TEST(Assemble, DoesNotJoinTwoPlacesByOneChimera) {
    std::vector<AssemblyRead> reads = tiled_reads(left_flank(), 5) + tiled_reads(right_flank(), 5);
    reads.push_back({left_flank().substr(100, 50) + right_flank().substr(50, 50)});
    EXPECT_THAT(contigs_of(reads), UnorderedElementsAre(left_flank(), right_flank()));
}

TEST(Assemble, JoinsTwoReadsByAShallowOverlap) {
    const std::string bases = random_bases(184, 5);
    EXPECT_THAT(contigs_of(tiled_reads(bases, 84)), ElementsAre(bases));
    EXPECT_THAT(contigs_of(tiled_reads(bases, 84), {.kmer_sizes = {31}}), IsEmpty());
}

TEST(Assemble, TellsWhichBasesRestOnTwoReads) {
    const AssembledContig contig = assemble(tiled_reads(left_flank(), 50)).at(0);
    EXPECT_EQ(contig.core, (Interval{50, 150}));
    EXPECT_THAT(contig.places, ElementsAre(Interval{0, 100}, Interval{50, 150}, Interval{100, 200}));
}

TEST(Assemble, EndsALoopWhoseReadsAllHaveAMismatch) {
    const std::string unit = random_bases(70, 3);
    std::vector<AssemblyRead> reads = tiled_reads(repeated(unit, 4), 9);
    for (std::size_t read = 0; read < reads.size(); ++read) {
        reads[read].bases = mutated(reads[read].bases, 90 + read % 10);
    }
    EXPECT_THAT(contigs_of(reads), ElementsAre(testing::SizeIs(testing::Le(280))));
}

TEST(Assemble, LetsQualityDecideBetweenTwoReads) {
    const std::string bases = left_flank().substr(0, 100);
    std::string flawed = mutated(bases, 50);
    flawed[50] = static_cast<char>(std::tolower(flawed[50]));
    EXPECT_THAT(contigs_of({{flawed, 1}, {bases, 2}}), ElementsAre(bases));
}

TEST(Assemble, GivesAContigForEachHaplotypeButNotForASmallVariant) {
    const std::string plain = left_flank() + right_flank();
    const std::string inserted = left_flank() + random_bases(60, 3) + right_flank();
    EXPECT_THAT(contigs_of(tiled_reads(plain, 7) + tiled_reads(inserted, 7)), ElementsAre(inserted, plain));
    for (const std::string& other : {mutated(plain, 200), left_flank() + "TT" + right_flank()}) {
        EXPECT_EQ(contigs_of(tiled_reads(plain, 7) + tiled_reads(other, 7)).size(), 1);
    }
}

TEST(Assemble, CountsTheCopiesOfARepeatThatReadsSpan) {
    for (const std::string& repeat : {repeated("A", 45), repeated("CAT", 26), repeated(random_bases(25, 3), 3)}) {
        const std::string haplotype = left_flank() + repeat + right_flank();
        const std::vector<AssembledContig> contigs = assemble(tiled_reads(haplotype, 6));
        ASSERT_EQ(contigs.size(), 1);
        EXPECT_EQ(contigs[0].bases, haplotype);
        EXPECT_FALSE(contigs[0].has_estimated_repeat);
    }
}

TEST(Assemble, ThreadsALongRepeatByTheDifferencesOfItsCopies) {
    std::string haplotype = left_flank();
    for (int copy = 0; copy < 10; ++copy) haplotype += mutated(random_bases(40, 3), copy * 7 % 40);
    haplotype += right_flank();
    EXPECT_THAT(contigs_of(tiled_reads(haplotype, 5)), ElementsAre(haplotype));
}

TEST(Assemble, EstimatesAndFlagsARepeatThatNothingSpans) {
    const std::string haplotype = left_flank() + repeated("CATTC", 80) + right_flank();
    const std::vector<AssembledContig> contigs = assemble(tiled_reads(haplotype, 7));
    ASSERT_EQ(contigs.size(), 1);
    EXPECT_TRUE(contigs[0].has_estimated_repeat);
    EXPECT_NEAR(contigs[0].bases.size(), haplotype.size(), 40);
}

TEST(Assemble, CrossesTheJunctionOfAShortDuplicationOnce) {
    const std::string unit = random_bases(120, 3);
    const std::string junction = (unit + unit).substr(35, 170);
    std::vector<AssemblyRead> reads = tiled_reads(junction, 7);
    for (std::size_t turn = 0; turn < reads.size(); ++turn) {
        std::rotate(reads.begin(), reads.begin() + 1, reads.end());
        EXPECT_THAT(contigs_of(reads), ElementsAre(junction)) << turn;
    }
}

TEST(Assemble, LetsPairsLeadThroughARepeatLongerThanARead) {
    const std::string repeat = random_bases(130, 3);
    const std::vector<std::string> haplotypes{left_flank() + repeat + right_flank(),
                                              random_bases(200, 4) + repeat + random_bases(200, 5)};
    std::vector<AssemblyRead> reads;
    for (const std::string& haplotype : haplotypes) {
        for (std::size_t start = 0; start + 320 <= haplotype.size(); start += 5) {
            const std::uint64_t fragment = reads.size();
            reads.push_back({haplotype.substr(start, 100), fragment});
            reads.push_back({haplotype.substr(start + 220, 100), fragment});
        }
    }
    EXPECT_THAT(contigs_of(reads), UnorderedElementsAre(haplotypes[0], haplotypes[1]));
}

TEST(Assemble, ThinsAVeryDeepLocus) {
    const std::string haplotype = left_flank() + right_flank();
    std::vector<AssemblyRead> reads(100'000);
    std::mt19937 random(1);
    for (AssemblyRead& read : reads) {
        read.bases = haplotype.substr(random() % 301, 100);
        read.bases = mutated(read.bases, random() % 100);
    }
    const std::vector<AssembledContig> contigs = assemble(reads);
    ASSERT_EQ(contigs.size(), 1);
    EXPECT_THAT(contigs[0].bases, HasSubstr(haplotype.substr(5, 390)));
    EXPECT_LE(contigs[0].reads.size(), AssemblyOptions{}.max_reads);
}

TEST(Assemble, GivesNoMoreOfAPureRepeatThanReadsShow) {
    for (const std::string_view unit : {"G", "AC", "GGAAT"}) {
        const std::vector<std::string> contigs = contigs_of(tiled_reads(repeated(unit, 3000), 1));
        ASSERT_EQ(contigs.size(), 1);
        EXPECT_THAT(repeated(unit, 110), HasSubstr(contigs[0]));
        EXPECT_LT(contigs[0].size(), 110);
    }
}

TEST(Assemble, MakesNothingOfNothing) {
    EXPECT_THAT(contigs_of({}), IsEmpty());
    EXPECT_THAT(contigs_of(tiled_reads(repeated("N", 500), 5)), IsEmpty());
    EXPECT_THAT(contigs_of({{""}, {"ACGT"}, {"ACGT"}}), IsEmpty());
    EXPECT_THAT(contigs_of(tiled_reads(left_flank(), 5), {.kmer_sizes = {101}}), IsEmpty());
    EXPECT_THAT(contigs_of({{left_flank()}}, {.min_reads = 1}), Contains(left_flank()));
}

}  // namespace
}  // namespace svsignal
