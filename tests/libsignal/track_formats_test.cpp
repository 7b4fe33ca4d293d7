#include <gmock/gmock.h>

#include "libsignal/bed/bed.hpp"
#include "libsignal/error.hpp"
#include "libsignal/formats/bigwig.hpp"
#include "libsignal/formats/track_writer.hpp"
#include "tests/support/program.hpp"

namespace svsignal {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

/// Fills many blocks of a bigWig.
Track long_track() {
    Track track;
    for (Position at = 0; at < 900'000; at += 10) append(track, {at, at + 7 + at % 3, (at % 70 - 30) / 100.0});
    return track;
}

class TrackFormats : public testing::Test {
protected:
    Sandbox sandbox;
    Contigs contigs{{{"chr1", 1'000'000}, {"track", 50}}};

    std::vector<Region> read(std::string_view text) { return read_region_list(sandbox.write("a.bed", text), contigs); }

    void write(const std::string& name, const Track& track) {
        TrackWriter writer(sandbox / name, contigs);
        writer.write("chr1", track);
        writer.finish();
    }
};

TEST_F(TrackFormats, UntidyBedReadsLikeCleanBed) {
    EXPECT_THAT(read("\xEF\xBB\xBF"
                     "browser position chr1:1-9\r\ntrack name=x\r\n# note\r\nchrom\tstart\tend\r\n\r\n"
                     "chr1  1e+05 200000\tname\r\nother\t1\t2\r\ntrack\t40\t60"),
                ElementsAre(Region{contig_at(0), 100'000, 200'000}, Region{contig_at(1), 40, 50}));
}

TEST_F(TrackFormats, BadBedLinesAreNamed) {
    for (const std::string line : {"chr1\t5", "chr1\tfive\tsix", "chr1\t-1\t5", "chr1\t1.5\t5", "chr1\t6\t5"}) {
        EXPECT_THAT([&] { read("chr1\t1\t2\n" + line); }, ThrowsMessage<Error>(HasSubstr("a.bed, line 2"))) << line;
    }
}

TEST_F(TrackFormats, BedOfAnotherGenomeShowsNamesFromBothSides) {
    EXPECT_THAT([&] { read("1\t0\t5\n"); }, ThrowsMessage<Error>(AllOf(HasSubstr("'1'"), HasSubstr("'chr1'"))));
    EXPECT_TRUE(read("").empty());
}

TEST_F(TrackFormats, BedGraphMergesAcrossPiecesAndRoundingErrors) {
    TrackWriter writer(sandbox / "a.bedgraph");
    writer.write("chr1", Track{{0, 5, 0.1 + 0.2}});
    writer.write("chr1", Track{{5, 9, 0.3}, {9, 10, 0}, {10, 11, -1234567}});
    writer.write("chr2", Track{{11, 12, -1234567}});
    writer.finish();
    EXPECT_EQ(sandbox.read("a.bedgraph"), "chr1\t0\t9\t0.3\nchr1\t10\t11\t-1234567\nchr2\t11\t12\t-1234567\n");
}

TEST_F(TrackFormats, CompressedBedGraphGetsTheIndexThatFitsIt) {
    write("a.bedgraph.gz", {});
    EXPECT_TRUE(exists(sandbox / "a.bedgraph.gz.tbi"));
    write("a.bedgraph.gz", {{600'000'000, 600'000'005, 2}});
    EXPECT_TRUE(exists(sandbox / "a.bedgraph.gz.csi"));
    EXPECT_FALSE(exists(sandbox / "a.bedgraph.gz.tbi"));
}

TEST_F(TrackFormats, TrackSurvivesBigWigAndBack) {
    for (const Track& track : {long_track(), Track{{0, 1'000'000, 3}}, Track{}}) {
        write("a.bw", track);
        ASSERT_TRUE(is_bigwig(sandbox / "a.bw"));
        BigWigReader reader(sandbox / "a.bw");
        EXPECT_EQ(reader.contigs()[contig_at(0)], contigs[contig_at(0)]);
        EXPECT_TRUE(collect(reader.runs(contig_at(0))) == track);
    }
}

TEST_F(TrackFormats, BigWigHasZoomLevels) {
    write("a.bw", long_track());
    constexpr std::size_t zoom_count_offset = 6;
    EXPECT_GT(sandbox.read("a.bw").at(zoom_count_offset), 1);
}

TEST_F(TrackFormats, UnfinishedOutputLeavesNothing) {
    for (const char* name : {"a.bw", "a.bedgraph", "a.bedgraph.gz"}) {
        TrackWriter(sandbox / name).write("chr1", Track{{0, 5, 1}});
    }
    EXPECT_TRUE(std::filesystem::is_empty(sandbox / ""));
}

}  // namespace
}  // namespace svsignal
