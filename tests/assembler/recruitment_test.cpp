#include "assembler/local/recruitment.hpp"

#include <gmock/gmock.h>
#include <htslib/sam.h>

#include "assembler/gap_filling/read_pool.hpp"
#include "tests/assembler/tiled_reads.hpp"
#include "tests/support/program.hpp"
#include "tests/support/random_bases.hpp"
#include "tests/support/test_reads.hpp"

namespace svsignal {
namespace {

using testing::IsEmpty;
using testing::SizeIs;
using testing::UnorderedElementsAre;

class Recruitment : public testing::Test {
protected:
    Recruitment() { alignments.add_library("chr1", {0, 20'000}); }

    std::vector<AssemblyRead> recruited() {
        const Store store = alignments.store(sandbox / "s.signals");
        return recruit(store, store.evidence(locus.padded(recruitment_reach_bp(store.sample()))), locus);
    }

    /// The reads of the locus around 10,000 that came through a mate.
    std::vector<std::string> mates() {
        std::vector<std::string> found;
        for (const AssemblyRead& read : recruited()) {
            if (read.placement.contig == ContigId::none) found.push_back(read.bases);
        }
        return found;
    }

    const Region locus{contig_at(0), 9990, 10'010};
    const std::string own = random_bases(100, 1);
    Sandbox sandbox;
    TestAlignments alignments{{{"chr1", 20'000}, {"chr2", 20'000}}};
};

TEST_F(Recruitment, TakesAReadWhoseClipReachesTheLocus) {
    alignments.add({.start = 9900, .cigar = "60M40S", .bases = own});
    alignments.add({.start = 9800, .cigar = "60M40S", .bases = own});
    const std::vector<AssemblyRead> reads = recruited();
    ASSERT_THAT(reads, SizeIs(1));
    EXPECT_EQ(reads[0].placement, (Region{contig_at(0), 9900, 10'000}));
}

TEST_F(Recruitment, TurnsMatesAlongTheLocusAndKeepsTheirQualities) {
    const std::string unmapped = random_bases(99, 2);
    const std::string distant = random_bases(100, 3);
    const std::string inverted = random_bases(100, 4);
    alignments.add_pair({.start = 9800, .bases = own}, {.cigar = "*",
                                                        .flags = BAM_FUNMAP,
                                                        .bases = reverse_complement(unmapped + "A"),
                                                        .qualities = "#" + repeated("I", 99)});
    alignments.add_pair({.start = 10'100, .flags = BAM_FREVERSE, .bases = own},
                        {.contig = "chr2", .start = 500, .bases = distant});
    alignments.add_pair({.start = 9850, .bases = own}, {.start = 15'000, .bases = reverse_complement(inverted)});
    EXPECT_THAT(mates(), UnorderedElementsAre(unmapped + "a", distant, inverted));
}

TEST_F(Recruitment, IgnoresAnchorsThatAreDoubtfulOrTooFarOrPointAway) {
    const TestRead mate{.contig = "chr2", .start = 500, .bases = random_bases(100, 2)};
    alignments.add_pair({.start = 9800, .mapping_quality = 3, .bases = own}, mate);
    alignments.add_pair({.start = 9000, .bases = own}, mate);
    alignments.add_pair({.start = 10'100, .bases = own}, mate);
    EXPECT_THAT(mates(), IsEmpty());
}

TEST_F(Recruitment, LooksUpABoundedNumberOfMates) {
    for (int pair = 0; pair < 150; ++pair) {
        alignments.add_pair({.start = 9700 + pair, .bases = own},
                            {.contig = "chr2", .start = 100 * pair, .bases = own});
    }
    EXPECT_THAT(mates(), SizeIs(80));
}

TEST_F(Recruitment, RebuildsConcordantReadsFromTheReference) {
    const std::string bases = random_bases(20'000, 2);
    const Reference reference(sandbox.write("ref.fa", ">chr1\n" + bases + "\n>chr2\n" + bases + "\n"));
    const std::vector<AssemblyRead> reads = concordant_reads(alignments.store(sandbox / "s.signals"), reference, locus);
    EXPECT_GT(reads.size(), 20);
    for (const AssemblyRead& read : reads) EXPECT_EQ(read.bases, bases.substr(read.placement.start, 100));
}

TEST_F(Recruitment, PoolsTheReadsThatAreUnmappedOrFitBadly) {
    const std::string allele = random_bases(340, 2);
    alignments.add({.contig = "*", .start = -1, .cigar = "*", .flags = BAM_FUNMAP, .bases = allele.substr(60, 100)});
    alignments.add_pair({.start = 500, .bases = own},
                        {.cigar = "*", .flags = BAM_FUNMAP, .bases = allele.substr(120, 100)});
    alignments.add({.contig = "chr2", .start = 700, .cigar = "40M60S", .bases = allele.substr(180, 100)});
    const ReadPool pool(alignments.store(sandbox / "s.signals"));
    EXPECT_EQ(pool.walk(allele.substr(0, 100), allele.substr(240), 1000).bases, allele);
}

}  // namespace
}  // namespace svsignal
