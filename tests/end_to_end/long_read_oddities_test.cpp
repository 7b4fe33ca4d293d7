#include "libsignal/genome/coordinates.hpp"
#include "tests/end_to_end/long_read_fixture.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;

class LongReadOddities : public LongReads {
protected:
    static constexpr const char* type_and_size = "%SVTYPE %SVLEN [%GT]";

    /// Reads that start evenly round a circle.
    void write_circle(const std::string& bases) {
        std::string text;
        for (std::size_t start = 0; start < bases.size(); start += 500) {
            const std::string read = (bases + bases).substr(start, 8000);
            text += fmt::format(">r{}\n{}\n", start, start % 1000 == 0 ? read : reverse_complement(read));
        }
        sandbox.write("reads.fa", text);
    }
};

TEST_F(LongReadOddities, TheOriginIsNoVariantAndEventsAcrossItAreWhole) {
    write_circle(chr1);
    EXPECT_EQ(calls("--ploidy 1 reads.fa", type_and_size), "");
    write_circle(chr1.substr(2000, 37'000));
    EXPECT_EQ(calls("--ploidy 1 reads.fa", type_and_size), "DEL -3000 1\n");
    write_circle(chr1 + chr1.substr(0, 5000) + chr1.substr(35'000));
    EXPECT_EQ(calls("--ploidy 1 reads.fa", type_and_size), "DUP 10000 1\n");
    write_circle(chr1 + random_bases(800, 3));
    EXPECT_EQ(calls("--ploidy 1 reads.fa", type_and_size), "INS 800 1\n");
}

TEST_F(LongReadOddities, AnAssemblyMayOpenACircleElsewhere) {
    sandbox.write("same.fa", ">contig\n" + chr1.substr(25'000) + chr1.substr(0, 25'000) + '\n');
    EXPECT_EQ(calls("--ploidy 1 --assembly same.fa", type_and_size), "");
    sandbox.write("less.fa", ">contig\n" + chr1.substr(25'000, 14'000) + chr1.substr(2000, 23'000) + '\n');
    EXPECT_EQ(calls("--ploidy 1 --assembly less.fa", type_and_size), "DEL -3000 1\n");
}

TEST_F(LongReadOddities, ReadsAcrossAGapInTheReferenceShowNoVariant) {
    sandbox.write("ref.fa", ">chr1\n" + chr1.substr(0, 12'000) + std::string(100, 'N') + chr1.substr(12'900, 12'000) +
                                std::string(1000, 'N') + chr1.substr(25'100) + '\n');
    sandbox.write("reads.fa", tiled(chr1.substr(0, 33'000) + chr1.substr(33'200), 8000, 500, 10));
    EXPECT_EQ(calls("reads.fa", type_and_size), "DEL -200 1/1\n");
}

TEST_F(LongReadOddities, AGapInAnAssemblyIsNoVariant) {
    const auto gap = [](std::size_t length) { return std::string(length, 'N'); };
    // The gaps stand for 0, 900, 200 and 0 bases, and the last is too long for one alignment to bridge.
    sandbox.write("hap.fa", ">scaffold\n" + chr1.substr(0, 6000) + gap(500) + chr1.substr(6000, 6000) + gap(100) +
                                chr1.substr(12'900, 6000) + gap(2000) + chr1.substr(19'100, 6000) + gap(60'000) +
                                chr1.substr(25'100, 7900) + chr1.substr(33'200) + '\n');
    EXPECT_EQ(calls("--assembly hap.fa", type_and_size), "DEL -200 1\n");
}

TEST_F(LongReadOddities, AnInsertionWithAGapInItHasNoLength) {
    sandbox.write(
        "hap.fa",
        ">scaffold\n" + with_insertion(random_bases(400, 3) + std::string(100, 'N') + random_bases(400, 4)) + '\n');
    EXPECT_EQ(calls("--assembly hap.fa", "%SVTYPE %SVLEN %PARTIAL [%GT]"), "INS . 1 1\n");
}

TEST_F(LongReadOddities, TheMiddleOfASliceIsNoPileup) {
    // A few reads reach far beyond the others, and so set the depth of most bins.
    write_sam("s.sam", records("far", 5, 0, "39000M") + records("plain", 14, 14'000, "10000M") +
                           records("lost", 9, 14'500, "5000M400D5000M") + records("late", 8, 15'000, "10000M"));
    EXPECT_EQ(calls("s.sam", type_and_size), "DEL -400 0/1\n");
    EXPECT_THAT(sandbox.read("out/summary.json"), HasSubstr("\"slice\""));
}

TEST_F(LongReadOddities, AFewFoldsAtOnePlaceAreChanceWhereManyReadsFold) {
    const auto folded_at = [&](Position turn, Position start) {
        return fmt::format(">f{}_{}\n{}{}\n", turn, start, chr1.substr(start, turn - start),
                           reverse_complement(chr1.substr(turn - 1560, 1500)));
    };
    const std::string reads =
        tiled(chr1, 4000, 300) + folded_at(20'000, 17'000) + folded_at(20'010, 17'300) + folded_at(20'020, 17'600);
    sandbox.write("reads.fa", reads);
    EXPECT_THAT(calls("reads.fa", "%SVTYPE"), HasSubstr("BND"));
    std::string scattered;
    for (Position turn = 3500; turn < 39'000; turn += 1300) {
        if (std::abs(turn - 20'000) > 1300) scattered += folded_at(turn, turn - 3000);
    }
    sandbox.write("reads.fa", reads + scattered);
    EXPECT_EQ(calls("reads.fa", "%SVTYPE"), "");
}

TEST_F(LongReadOddities, DeletionsAreNoErrorsOfTheReads) {
    const auto with_edits = [](std::string lines, const std::string& edits) {
        for (std::size_t at = 0; (at = lines.find("NM:i:20\n")) != std::string::npos;) lines.replace(at + 5, 2, edits);
        return lines;
    };
    write_sam("s.sam", with_edits(records("a", 6, 0, "9000M2000D9000M"), "2018") +
                           with_edits(records("b", 6, 0, "9000M2400D9000M"), "2418"));
    EXPECT_EQ(calls("s.sam", type_and_size), "DEL -2000 0/1\nDEL -2400 0/1\n");
    EXPECT_THAT(sandbox.read("out/summary.json"), HasSubstr("\"error_rate\": 0.001,"));
}

TEST_F(LongReadOddities, ShortReadsWithManyIndelsAreLongOnesUnlessTheHeaderSaysOtherwise) {
    std::string reads;
    for (int start = 0; start < 40; ++start) {
        reads += records(fmt::format("r{}_", start), 1, 100 * start, "100M1I100M1D100M2I100M1D100M");
    }
    const auto kind_under = [&](const std::string& header, const std::string& lines) {
        write_sam("s.sam", header + lines);
        return sandbox.run("svsignal extract -o s.signals s.sam && svsignal info s.signals | grep ^kind").out;
    };
    EXPECT_THAT(kind_under("", reads), HasSubstr("long-reads"));
    EXPECT_THAT(kind_under("@RG\tID:a\tPL:IONTORRENT\n", reads), HasSubstr("short-reads"));
    EXPECT_THAT(kind_under("", records("r", 40, 0, "500M")), HasSubstr("short-reads"));
    EXPECT_THAT(kind_under("@RG\tID:a\tPL:ONT\n", records("r", 40, 0, "500M")), HasSubstr("long-reads"));
    EXPECT_THAT(kind_under("", records("r", 40, 0, "300M") + records("s", 10, 0, "9000M")), HasSubstr("long-reads"));
}

TEST_F(LongReadOddities, EqualsSignsAreTheReferencesBases) {
    write_reads(with_insertion(random_bases(300, 3)));
    const std::string expected = calls("reads.fa", "%POS %ALT [%GT]");
    ASSERT_EQ(sandbox.run("samtools calmd -e -b out/reads.aligned.bam ref.fa > equals.bam").status, 0);
    const Outcome outcome = sandbox.run(
        "svsignal extract -r ref.fa -o e.signals equals.bam && "
        "cmp <(svsignal view e.signals evidence) <(svsignal view out/reads.signals evidence)");
    EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
    EXPECT_EQ(calls("equals.bam", "%POS %ALT [%GT]"), expected);
}

}  // namespace
}  // namespace svsignal
