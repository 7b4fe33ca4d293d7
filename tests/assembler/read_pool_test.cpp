#include "assembler/gap_filling/read_pool.hpp"

#include <fstream>

#include <gmock/gmock.h>
#include <htslib/sam.h>

#include "libsignal/error.hpp"
#include "libsignal/store/store_file.hpp"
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

class ReadPools : public testing::Test {
protected:
    Store store_of(const std::vector<std::string>& unplaced) {
        TestAlignments alignments({{"chr1", 10'000}});
        for (const std::string& bases : unplaced)
            alignments.add({.contig = "*", .start = -1, .cigar = "*", .flags = BAM_FUNMAP, .bases = bases});
        alignments.add_library("chr1", {0, 2000});
        return alignments.store(sandbox / ("s" + std::to_string(++stores) + ".signals"));
    }

    /// The store with another catalogue.
    static Store amended(const Store& store, const std::function<void(Catalogue&)>& amend) {
        Catalogue catalogue = StoreFile(store.path()).read_catalogue();
        amend(catalogue);
        const std::string bytes = encode_catalogue(catalogue);
        const BlockEntry entry{.offset = std::filesystem::file_size(store.path()),
                               .size = static_cast<std::uint32_t>(bytes.size()),
                               .checksum = checksum_of(bytes)};
        std::ofstream(store.path(), std::ios::app) << bytes << encode_trailer(entry);
        return Store(store.path());
    }

    Sandbox sandbox;
    int stores = 0;
};

TEST_F(ReadPools, ClosesALongInsertionAmongOtherReads) {
    const std::string allele = random_bases(10'000, 1);
    const ReadPool pool(store_of(pooled({random_bases(3000, 2), allele.substr(200, 9600)})));
    const Walk walk = pool.walk(allele.substr(0, 400), allele.substr(9600), 20'000);
    EXPECT_TRUE(walk.reached_goal);
    EXPECT_EQ(walk.bases, allele);
}

TEST_F(ReadPools, StopsWhereReadsRunOutOrAtTheLimit) {
    const std::string allele = random_bases(1000, 1);
    const ReadPool pool(store_of(pooled({allele})));
    const Walk walk = pool.walk(allele.substr(0, 200), random_bases(200, 2), 5000);
    EXPECT_FALSE(walk.reached_goal);
    EXPECT_EQ(walk.bases, allele);
    EXPECT_EQ(pool.walk(allele.substr(0, 200), "", 300).bases, allele.substr(0, 500));
    EXPECT_EQ(pool.walk("", "", 300).bases, "");
}

TEST_F(ReadPools, CrossesARepeatLongerThanAReadOnlyWithAGoalBeyondIt) {
    for (const std::size_t repeat_bp : {60, 300}) {
        const std::string repeat = random_bases(repeat_bp, 1);
        const std::string allele = random_bases(500, 2) + repeat + random_bases(500, 3);
        const ReadPool pool(store_of(pooled({allele, random_bases(500, 4) + repeat + random_bases(500, 5)}, 5)));
        EXPECT_EQ(pool.walk(allele.substr(0, 200), "", 5000).bases, repeat_bp == 60 ? allele : allele.substr(0, 800));
        EXPECT_EQ(pool.walk(allele.substr(0, 200), allele.substr(allele.size() - 200), 5000).bases, allele);
    }
}

TEST_F(ReadPools, JoinsEndsThatOverlapButNotByARepeatOrATargetSiteDuplication) {
    const ReadPool pool(store_of({}));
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

TEST_F(ReadPools, CopiesOfAReadVoteOnce) {
    const std::string allele = random_bases(1000, 1);
    std::vector<std::string> reads = pooled({allele});
    reads.insert(reads.end(), 20, allele.substr(400, 80) + random_bases(20, 2));
    EXPECT_EQ(ReadPool(store_of(reads)).walk(allele.substr(0, 200), "", 5000).bases, allele);
}

TEST_F(ReadPools, AStoreWithoutTheIndexIsIndexedOnTheSpot) {
    const std::string allele = random_bases(3000, 1);
    const Store store = amended(store_of(pooled({allele})), [](Catalogue& catalogue) { catalogue.read_index.reset(); });
    EXPECT_EQ(ReadPool(store).walk(allele.substr(0, 200), allele.substr(2800), 5000).bases, allele);
}

TEST_F(ReadPools, ReadsOnlyTheBlocksThatAWalkNeeds) {
    const std::string allele = random_bases(1000, 1);
    const Store store = store_of(pooled({allele, random_bases(200'000, 2)}));
    const BlockEntry page = StoreFile(store.path()).read_catalogue().pages[static_cast<int>(Part::evidence)].back();
    std::fstream(store.path()).seekp(static_cast<std::streamoff>(page.offset)) << "damage";
    EXPECT_THROW(store.verify(), Error);
    EXPECT_EQ(ReadPool(store).walk(allele.substr(0, 200), "", 500).bases, allele.substr(0, 700));
}

TEST_F(ReadPools, WarnsOfTheReadsThatDidNotFit) {
    const Store store = amended(store_of({}), [](Catalogue& catalogue) { catalogue.read_index = {.left_out = 77}; });
    std::string warning;
    const ReadPool pool(store, {.warn = [&](std::string_view message) { warning = message; }});
    EXPECT_THAT(warning, testing::HasSubstr("77 of its unmapped"));
}

TEST_F(ReadPools, GivesUpAmongTheCopiesOfARepeat) {
    const std::string allele = random_bases(1000, 1);
    std::vector<std::string> reads = pooled({allele});
    // These end in the allele's k-mers, but come from elsewhere.
    for (unsigned copy = 0; copy < 8000; ++copy)
        reads.push_back(random_bases(60, copy + 2) + allele.substr(300 + copy % 200, 21));
    const Walk walk = ReadPool(store_of(reads)).walk(allele.substr(0, 200), "", 5000);
    EXPECT_TRUE(walk.is_over_budget);
    EXPECT_THAT(allele, testing::StartsWith(walk.bases));
}

TEST_F(ReadPools, LeavesOutLowComplexity) {
    const std::string repeat = repeated("GGAAT", 100);
    EXPECT_EQ(ReadPool(store_of(pooled({repeat}))).walk(repeat.substr(0, 60), "", 500).bases.size(), 60);
}

}  // namespace
}  // namespace svsignal
