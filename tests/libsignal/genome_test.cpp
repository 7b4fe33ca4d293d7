#include <gtest/gtest.h>

#include "libsignal/error.hpp"
#include "libsignal/genome/reference.hpp"
#include "libsignal/io/text_writer.hpp"
#include "tests/support/program.hpp"
#include "tests/support/random_bases.hpp"

namespace svsignal {
namespace {

TEST(Contigs, ParsesRegionsWithColonsInNames) {
    const Contigs contigs({{"chr1", 5000}, {"chr1:100-200", 50}});
    EXPECT_EQ(contigs.parse_region("chr1:1,001-2,000"), (Region{contig_at(0), 1000, 2000}));
    EXPECT_EQ(contigs.parse_region("chr1:4001"), (Region{contig_at(0), 4000, 5000}));
    EXPECT_EQ(contigs.parse_region("chr1:100-200"), (Region{contig_at(1), 0, 50}));
    EXPECT_EQ(contigs.parse_region("{chr1}:100-200"), (Region{contig_at(0), 99, 200}));
    EXPECT_EQ(contigs.parse_region("chr1:100-200:2-900"), (Region{contig_at(1), 1, 50}));
}

TEST(Contigs, RefusesRegionsThatMeanNothing) {
    const Contigs contigs({{"chr1", 5000}});
    for (const char* text : {"1:1-10", "chr1:20-10", "chr1:x", "chr1:6000-7000", ""}) {
        EXPECT_THROW((void)contigs.parse_region(text), Error) << text;
    }
}

TEST(Reference, GivesPlainLettersAndPadsPastTheEnds) {
    const Sandbox sandbox;
    const Reference reference(sandbox.write("ref.fa", ">a first\nacgR\nTT\n"));
    EXPECT_EQ(reference.bases({contig_at(0), -2, 8}), "NNACGNTTNN");
}

TEST(Reference, ReadsAnyLineWidthLineEndAndCompression) {
    const std::string bases = random_bases(150'000, 1);
    for (const auto& [line_bp, line_end] : {std::pair(60U, "\n"), {7U, "\r\n"}, {150'000U, "\n"}}) {
        const Sandbox sandbox;
        std::string text = ">a\nAC\n>b\n";
        for (std::size_t at = 0; at < bases.size(); at += line_bp) text += bases.substr(at, line_bp) + line_end;
        const std::filesystem::path plain = sandbox.write("ref.fa", text);
        const std::filesystem::path compressed = plain.string() + ".gz";
        TextWriter writer(compressed);
        writer.write(text);
        writer.finish();
        for (const auto& path : {plain, compressed}) {
            const Reference reference(path);
            for (const Interval part : {Interval{8000, 133'000}, {0, 420}, {419, 421}, {149'999, 150'000}}) {
                EXPECT_EQ(reference.bases({contig_at(1), part.start, part.end}),
                          bases.substr(part.start, part.length()));
            }
        }
    }
}

TEST(Reference, RefusesAnIndexOfOtherLines) {
    const Sandbox sandbox;
    sandbox.write("ref.fa.fai", "a\t8\t3\t4\t5\n");
    EXPECT_THROW((void)Reference(sandbox.write("ref.fa", ">a\nACG\nTAC\nGT\n")).bases({contig_at(0), 0, 8}), Error);
    sandbox.write("ref.fa.fai", "a\t8\t3\t0\t0\n");
    EXPECT_THROW(Reference(sandbox.write("ref.fa", ">a\nACGTACGT\n")), Error);
}

TEST(Reference, RefusesAStaleIndex) {
    const Sandbox sandbox;
    sandbox.write("ref.fa.fai", "a\t400\t3\t4\t5\n");
    EXPECT_THROW(Reference(sandbox.write("ref.fa", ">a\nACGT\n")), Error);
}

}  // namespace
}  // namespace svsignal
