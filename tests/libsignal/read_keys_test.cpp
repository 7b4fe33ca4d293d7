#include "libsignal/store/read_keys.hpp"

#include <gmock/gmock.h>

#include "libsignal/genome/bases.hpp"
#include "tests/support/random_bases.hpp"

namespace svsignal {
namespace {

using testing::ElementsAre;

std::vector<std::uint32_t> reads_in(const std::vector<EncodedBlock>& blocks, std::uint32_t key) {
    std::vector<std::uint32_t> reads;
    for (const EncodedBlock& block : blocks) {
        if (block.region.interval().contains(key))
            std::ranges::copy(reads_with_key(block.bytes, key), std::back_inserter(reads));
    }
    return reads;
}

std::vector<EncodedBlock> blocks_of(ReadKeySorter& sorter) {
    std::vector<EncodedBlock> blocks;
    sorter.finish([&](const EncodedBlock& block) { blocks.push_back(block); });
    return blocks;
}

TEST(ReadKeys, AreTheOutermostKmersOfGoodBasesOnEitherStrand) {
    const std::string good = random_bases(50, 1);
    EXPECT_THAT(keyed_offsets("ACGTa" + good + "NAC"), testing::Optional(ElementsAre(5, 55 - keyed_kmer_bp)));
    EXPECT_FALSE(keyed_offsets(std::string(100, 'a')));
    const std::string kmer = good.substr(0, keyed_kmer_bp);
    EXPECT_EQ(key_of_kmer(kmer), key_of_kmer(reverse_complement(kmer)));
    EXPECT_NE(key_of_kmer(kmer), key_of_kmer(good.substr(1, keyed_kmer_bp)));
}

TEST(ReadKeys, MoreThanAreSortedAtOnceAreAllFoundButForRepeats) {
    constexpr std::uint32_t blocks = 5000;
    constexpr std::uint32_t in_each_block = 7;
    const auto key_of = [](std::uint32_t read) { return (read + 1) * 2'654'435'761U % (1U << 31); };
    ReadKeySorter sorter;
    for (std::uint32_t block = 0; block < blocks; ++block) {
        std::vector<ReadKey> keys{{in_each_block, 0}};
        for (std::uint32_t rank = 0; rank < max_evidence_per_block; ++rank)
            keys.push_back({key_of(block * max_evidence_per_block + rank), rank});
        sorter.add_block(keys);
    }
    const std::vector<EncodedBlock> index = blocks_of(sorter);
    for (std::uint32_t read = 0; read < blocks * max_evidence_per_block; read += 997)
        EXPECT_THAT(reads_in(index, key_of(read)), ElementsAre(read));
    EXPECT_THAT(reads_in(index, in_each_block), testing::IsEmpty());
}

TEST(ReadKeys, ReadsBeyondTheRoomAreCounted) {
    ReadKeySorter sorter(2);
    for (std::uint32_t block = 0; block < 5; ++block) sorter.add_block(std::vector<ReadKey>{{block, 0}, {100, 0}});
    EXPECT_EQ(sorter.left_out(), 3);
    EXPECT_THAT(reads_in(blocks_of(sorter), 100), ElementsAre(0, max_evidence_per_block));
}

}  // namespace
}  // namespace svsignal
