#include "assembler/read_pool.hpp"

#include <gmock/gmock.h>

#include "tests/assembler/tiled_reads.hpp"
#include "tests/support/program.hpp"
#include "tests/support/random_bases.hpp"
#include "tests/support/test_reads.hpp"

namespace svsignal {
namespace {

/// On alternate strands, and every third with an error.
std::vector<std::string> pooled(std::initializer_list<std::string> sequences, std::size_t step = 10) {
    std::vector<std::string> reads;
    for (const std::string& sequence : sequences) {
        for (const AssemblyRead& read : tiled_reads(sequence, step)) {
            const std::string bases = reads.size() % 3 == 1 ? mutated(read.bases, reads.size() * 37 % 100) : read.bases;
            reads.push_back(reads.size() % 2 == 0 ? bases : reverse_complement(bases));
        }
    }
    return reads;
}

TEST(ReadPool, ClosesALongInsertionAmongOtherReads) {
    const std::string allele = random_bases(10'000, 1);
    const ReadPool pool(pooled({random_bases(3000, 2), allele.substr(200, 9600)}));
    const Walk walk = pool.walk(allele.substr(0, 400), allele.substr(9600), 20'000);
    EXPECT_TRUE(walk.reached_goal);
    EXPECT_EQ(walk.bases, allele);
}

TEST(ReadPool, StopsWhereReadsRunOutOrAtTheLimit) {
    const std::string allele = random_bases(1000, 1);
    const ReadPool pool(pooled({allele}));
    const Walk walk = pool.walk(allele.substr(0, 200), random_bases(200, 2), 5000);
    EXPECT_FALSE(walk.reached_goal);
    EXPECT_EQ(walk.bases, allele);
    EXPECT_EQ(pool.walk(allele.substr(0, 200), "", 300).bases, allele.substr(0, 500));
    EXPECT_EQ(pool.walk("", "", 300).bases, "");
}

TEST(ReadPool, CrossesARepeatLongerThanAReadOnlyWithAGoalBeyondIt) {
    for (const std::size_t repeat_bp : {60, 300}) {
        const std::string repeat = random_bases(repeat_bp, 1);
        const std::string allele = random_bases(500, 2) + repeat + random_bases(500, 3);
        const ReadPool pool(pooled({allele, random_bases(500, 4) + repeat + random_bases(500, 5)}, 5));
        EXPECT_EQ(pool.walk(allele.substr(0, 200), "", 5000).bases, repeat_bp == 60 ? allele : allele.substr(0, 800));
        EXPECT_EQ(pool.walk(allele.substr(0, 200), allele.substr(allele.size() - 200), 5000).bases, allele);
    }
}

TEST(ReadPool, JoinsEndsThatOverlapButNotByARepeatOrATargetSiteDuplication) {
    const ReadPool pool(std::vector<std::string>{});
    const std::string allele = random_bases(500, 1);
    EXPECT_EQ(pool.walk(allele.substr(0, 300), allele.substr(270), 0).bases, allele);
    EXPECT_EQ(pool.walk(allele, allele.substr(100, 200), 0).bases, allele.substr(0, 300));
    EXPECT_FALSE(pool.walk(allele + repeated("A", 30), repeated("A", 30) + random_bases(200, 2), 0).reached_goal);
    const std::string copies = repeated(random_bases(30, 7), 4);
    EXPECT_FALSE(pool.walk(allele + copies, copies + random_bases(200, 2), 0).reached_goal);
    const std::string site = random_bases(30, 3);
    EXPECT_FALSE(pool.walk(allele + site + random_bases(200, 4), random_bases(200, 5) + site + random_bases(200, 6), 0)
                     .reached_goal);
}

TEST(ReadPool, CopiesOfAReadVoteOnce) {
    const std::string allele = random_bases(1000, 1);
    std::vector<std::string> reads = pooled({allele});
    reads.insert(reads.end(), 20, allele.substr(400, 80) + random_bases(20, 2));
    EXPECT_EQ(ReadPool(reads).walk(allele.substr(0, 200), "", 5000).bases, allele);
}

TEST(ReadPool, FindsReadsAmongMoreThanItSortsAtOnce) {
    const std::string allele = random_bases(600'000, 1);
    const ReadPool pool(pooled({allele}));
    for (const std::size_t start : {0, 590'000}) {
        EXPECT_EQ(pool.walk(allele.substr(start, 200), "", 1000).bases, allele.substr(start, 1200));
    }
}

TEST(ReadPool, TakesEveryUnplacedReadOfAStoreOnce) {
    // Several rounds of batches on a few threads, and a last batch that is not full.
    constexpr std::size_t pairs = 20'001;
    const std::string bases = random_bases(pairs + 100, 1);
    TestAlignments alignments({{"chr1", 10'000}});
    for (std::size_t pair = 0; pair < pairs; ++pair) {
        alignments.add_pair({.contig = "*", .flags = BAM_FUNMAP, .bases = bases.substr(pair, 50)},
                            {.contig = "*", .flags = BAM_FUNMAP, .bases = bases.substr(pair + 50, 50)});
    }
    alignments.add_library("chr1", {0, 5000});
    const Sandbox sandbox;
    EXPECT_EQ(ReadPool(alignments.store(sandbox / "s.signals")).size(), 2 * pairs);
}

TEST(ReadPool, LeavesOutLowComplexityAndWhatDoesNotFit) {
    EXPECT_EQ(ReadPool(pooled({repeated("G", 500), repeated("GGAAT", 100), repeated("N", 500)})).size(), 0);
    const ReadPool pool(pooled({random_bases(1000, 1)}), 1000);
    EXPECT_EQ(pool.size(), 10);
    EXPECT_TRUE(pool.is_full());
}

}  // namespace
}  // namespace svsignal
