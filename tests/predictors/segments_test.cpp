#include <gmock/gmock.h>

#include "predictors/depth_model.hpp"
#include "tests/support/program.hpp"
#include "tests/support/random_bases.hpp"
#include "tests/support/test_reads.hpp"

namespace svsignal {
namespace {

TEST(Segments, AreFoundWholeAndOnceHoweverAContigIsDivided) {
    constexpr Position length_bp = 1'600'000;
    // The first runs through several tiles, and the second starts where two meet.
    constexpr std::array<Interval, 2> losses{{{230'000, 790'000}, {1'250'000, 1'290'000}}};
    const Sandbox sandbox;
    const Reference reference(sandbox.write("ref.fa", ">chr1\n" + random_bases(length_bp, 1) + "\n"));
    TestAlignments reads({{"chr1", length_bp}});
    for (Position start = 0; start + 250 < length_bp; start += 25) {
        const bool is_lost = losses[0].contains(start) || losses[1].contains(start);
        if (!is_lost || start % 75 == 0) reads.add({.start = start, .cigar = "250M"});
    }
    const Store store = reads.store(sandbox / "s.signals");
    const DepthModel model(store, reference);
    const auto in_parts_of = [&](Position part_bp) {
        std::vector<Region> found;
        for (Position start = 0; start < length_bp; start += part_bp) {
            for (const CopyNumberSegment& segment : model.segments({contig_at(0), start, start + part_bp}))
                found.push_back(segment.region);
        }
        return found;
    };
    const std::vector<Region> whole = in_parts_of(length_bp);
    ASSERT_EQ(whole.size(), losses.size());
    for (std::size_t index = 0; index < losses.size(); ++index) {
        EXPECT_NEAR(whole[index].start, losses[index].start, depth_bin_bp);
        EXPECT_NEAR(whole[index].end, losses[index].end, depth_bin_bp);
    }
    for (const Position part_bp : {70'001, 250'000}) EXPECT_EQ(in_parts_of(part_bp), whole);
}

}  // namespace
}  // namespace svsignal
