#include <fmt/core.h>

#include "tests/end_to_end/long_read_fixture.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;
using testing::MatchesRegex;

/// Reads and contigs of a changed genome, which `run` aligns.
class LongReadAlleles : public LongReads {
protected:
    [[nodiscard]] std::string with_copies(int unit_bp, int copies) const {
        std::string bases = chr1.substr(0, 10'000);
        for (int copy = 0; copy < copies; ++copy) bases += chr1.substr(10'000, unit_bp);
        return bases + chr1.substr(10'000 + unit_bp, 10'000);
    }
};

TEST_F(LongReadAlleles, ATandemArrayIsOneDuplicationWithItsCopies) {
    for (const unsigned errors : {3, 80}) {
        sandbox.write("reads.fa", tiled(with_copies(1500, 4), 10'000, 900, errors) +
                                      tiled(with_copies(1500, 1), 10'000, 900, errors));
        EXPECT_THAT(calls("reads.fa", "%SVTYPE %SVLEN %COPIES [%GT]"), MatchesRegex("DUP 1(49|50). 4 0/1\n")) << errors;
    }
    sandbox.write("contig.fa", ">c\n" + with_copies(1500, 4) + "\n");
    EXPECT_EQ(calls("--assembly contig.fa", "%SVTYPE %SVLEN %COPIES"), "DUP 1500 4\n");
    EXPECT_EQ(calls("--assembly --dup-as-ins contig.fa", "%SVTYPE %SVLEN"), "INS 4500\n");
}

TEST_F(LongReadAlleles, AnArrayThatNoReadSpansStillHasItsGenotypeAndCopyNumber) {
    const std::string flank = chr1.substr(22'000);
    const std::string array = with_copies(2000, 6) + flank;
    sandbox.write("reads.fa", tiled(array, 7000, 600, 3) + tiled(chr1, 7000, 600, 3));
    EXPECT_THAT(calls("reads.fa", "%SVTYPE %SVLEN %COPIES [%GT %CN]"), MatchesRegex("DUP 2000 \\. 0/1 [678]\n"));
}

TEST_F(LongReadAlleles, GapsAndSplitsOfOneArrayAreOneRecord) {
    // The first alignment leads in, the last leads out, and each copy between has one of its own.
    const auto split_reads = [&](int unit_bp) {
        const int rest_bp = 3 * unit_bp + 10'000;
        std::string parts = "\tSA:Z:";
        for (int copy = 1; copy < 4; ++copy) {
            const int own_bp = copy < 3 ? unit_bp : unit_bp + 10'000;
            parts += fmt::format("chr1,10001,+,{}S{}M{}S,60,0;", 10'000 + copy * unit_bp, own_bp,
                                 rest_bp - (copy - 1) * unit_bp - own_bp);
        }
        return records("s", 4, 0, fmt::format("{}M{}S", 10'000 + unit_bp, rest_bp), with_copies(unit_bp, 4), parts);
    };
    const auto gapped_reads = [&](int unit_bp) {
        return records("g", 4, 0, fmt::format("10000M{}I{}M", 3 * unit_bp, unit_bp + 10'000), with_copies(unit_bp, 4));
    };
    write_sam("s.sam", split_reads(1500) + gapped_reads(1500));
    EXPECT_EQ(calls("s.sam", "%SVTYPE %SVLEN [%GT %SR]"), "DUP 1500 1/1 0,8\n");
    write_sam("s.sam", split_reads(400) + gapped_reads(400));
    EXPECT_EQ(calls("s.sam", "%SVTYPE %SVLEN [%GT %SR]"), "INS 1200 1/1 0,8\n");
}

TEST_F(LongReadAlleles, TheCopiesOfAShortUnitAreOneInsertion) {
    sandbox.write("reads.fa", tiled(with_copies(600, 4), 6000, 300));
    EXPECT_EQ(calls("reads.fa", "%SVTYPE %SVLEN [%GT]"), "INS 1800 1/1\n");
    sandbox.write("reads.fa", tiled(with_copies(900, 4), 9000, 400, 80));
    EXPECT_THAT(calls("reads.fa", "%SVTYPE %SVLEN [%GT]"), MatchesRegex("INS 2(69|70). 1/1\n"));
}

TEST_F(LongReadAlleles, AMoveThatIsAlignedAsTwoGapsIsCutAndPaste) {
    const std::string moved = chr2.substr(5000, 600);
    const std::string format = "%CHROM %SVTYPE %SOURCE %CUTPASTE";
    const std::string pasted = tiled(with_insertion(reverse_complement(moved)), 8000, 1000, 10);
    sandbox.write("reads.fa", pasted + tiled(chr2.substr(0, 5000) + chr2.substr(5600, 5000), 8000, 1000, 10));
    EXPECT_THAT(calls("reads.fa", format), MatchesRegex("chr1 INS chr2:(499|500).-(559|560).:- 1\nchr2 DEL . .\n"));
    sandbox.write("reads.fa", pasted + tiled(chr2.substr(0, 10'000), 8000, 1000, 10));
    EXPECT_THAT(calls("reads.fa", format), MatchesRegex("chr1 INS chr2:(499|500).-(559|560).:- \\.\n"));
    sandbox.write("contig.fa", ">c\n" + with_insertion(chr1.substr(20'000, 600)) + chr1.substr(16'000, 4000) +
                                   chr1.substr(20'600) + "\n");
    EXPECT_THAT(calls("--assembly contig.fa", format), MatchesRegex("chr1 INS chr1:[0-9-]+:\\+ 1\nchr1 DEL . .\n"));
}

TEST_F(LongReadAlleles, TheJumpsToACopysSourceAreNoDeletionOrDuplication) {
    const std::string copied = chr1.substr(0, 32'000) + chr1.substr(4000, 4000) + chr1.substr(32'000);
    const auto called = [&](unsigned errors) {
        sandbox.write("reads.fa", tiled(copied, 7000, 800, errors) + tiled(chr1, 7000, 800, errors));
        return calls("reads.fa", "%SVTYPE %SVLEN [%GT] %SOURCE");
    };
    EXPECT_THAT(called(0), MatchesRegex("INS 4000 0/1 chr1:[0-9-]+:\\+\n"));
    // So few reads span it that their consensus may keep an error.
    EXPECT_THAT(called(3), MatchesRegex("INS (3999|400[01]) 0/1 chr1:[0-9-]+:\\+\n"));
}

TEST_F(LongReadAlleles, BasesThatTheReferenceHasTwiceGetNoSource) {
    const std::string element = chr1.substr(20'000, 600);
    sandbox.write("ref.fa", ">chr1\n" + chr1 + element + chr2 + "\n");
    write_reads(with_insertion(element) + chr1.substr(16'000) + element + chr2.substr(0, 2000));
    EXPECT_EQ(calls("reads.fa", "%SVTYPE %SVLEN %SOURCE"), "INS 600 .\n");
}

TEST_F(LongReadAlleles, FindsShortInversionsThatTheAlignerRunsThrough) {
    std::string bases = chr1.substr(0, 14'000);
    for (const auto& [start, length] : {std::pair(3000, 90), {6000, 120}, {9000, 150}, {12'000, 190}}) {
        bases.replace(start, length, reverse_complement(bases.substr(start, length)));
    }
    for (const unsigned errors : {3, 80}) {
        sandbox.write("reads.fa", tiled(bases, 6000, 400, errors));
        EXPECT_EQ(calls("reads.fa", "%SVTYPE"), "INV\nINV\nINV\nINV\n") << errors;
        EXPECT_EQ(sandbox
                      .run("bcftools query -f '%POS %END\\n' out/calls.vcf.gz | awk '{ printf \"%.0f %.0f,\", $1 / 10, "
                           "$2 / 10 }'")
                      .out,
                  "300 309,600 612,900 915,1200 1219,");
    }
}

TEST_F(LongReadAlleles, AnInsertionLongerThanTheReadsIsSpelledOrPartial) {
    const std::string inserted = random_bases(7000, 3);
    sandbox.write("reads.fa", tiled(with_insertion(inserted), 6000, 200, 10));
    EXPECT_THAT(calls("reads.fa", "%SVTYPE %SVLEN %PARTIAL [%GT] %ALT"),
                testing::AllOf(testing::StartsWith("INS 7000 . 1/1 "), HasSubstr(inserted.substr(0, 6990))));

    const std::string longer = random_bases(15'000, 4);
    sandbox.write("reads.fa", tiled(with_insertion(longer), 6000, 200, 10));
    EXPECT_EQ(calls("reads.fa", "%SVTYPE %SVLEN %PARTIAL [%GT]"), "INS . 1 1/1\n");
    EXPECT_THAT(calls("reads.fa", "%LEFT_SVINSSEQ"), HasSubstr(longer.substr(10, 4000)));
    EXPECT_THAT(calls("reads.fa", "%RIGHT_SVINSSEQ"), HasSubstr(longer.substr(10'990, 4000)));
}

TEST_F(LongReads, ScrapsOfDivergentReadsMakeNoCall) {
    const auto scraps = [](const std::string& edits) {
        std::string lines = records("scrap", 8, 1000, "3000S1500M300D1500M3000S");
        for (std::size_t at = 0; (at = lines.find("NM:i:20", at)) != std::string::npos; ++at)
            lines.replace(at + 5, 2, edits);
        return records("own", 8, 0, "40000M") + lines;
    };
    write_sam("s.sam", scraps("310"));
    EXPECT_EQ(calls("s.sam", "%SVLEN"), "-300\n");
    write_sam("s.sam", scraps("800"));
    EXPECT_EQ(calls("s.sam", "%SVLEN"), "");
}

}  // namespace
}  // namespace svsignal
