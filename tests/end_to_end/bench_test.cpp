#include <fstream>
#include <span>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "libsignal/vcf/text_fields.hpp"
#include "tests/support/program.hpp"
#include "tests/support/random_bases.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

std::string tabs(std::string text) {
    std::ranges::replace(text, ' ', '\t');
    return text;
}

std::string vcf_text(const std::string& records, const std::string& samples = "") {
    return "##fileformat=VCFv4.2\n" + tabs("#CHROM POS ID REF ALT QUAL FILTER INFO" +
                                           (samples.empty() ? "" : " FORMAT " + samples) + "\n" + records);
}

class BenchCommand : public testing::Test {
protected:
    void SetUp() override {
        box.write("truth.vcf", vcf_text("c 1000 t1 A <DEL> . PASS SVLEN=-100 GT 0/1 1/1\n"
                                        "c 5000 t2 A <INS> . PASS SVLEN=300 GT 1/1 0/0\n"
                                        "c 9000 t3 A <DEL> . PASS SVLEN=-500 GT 0/1 0/1\n",
                                        "x y"));
        box.write("calls.vcf", vcf_text("c 9000 c3 A <DEL> 5 low SVLEN=-500 GT 0/1 ./.\n"
                                        "c 1010 c1 A <DEL> 50 PASS SVLEN=-90 GT 0/1 0/1\n"
                                        "c 5000 c2 A <INS>,<INS> 10 PASS SVLEN=100,40 GT 1/2 0/0\n",
                                        "x y"));
    }

    /// TP-base, TP-comp, FP, FN and TP-comp_TP-gt, as summary.json gives them.
    std::string counts(const std::string& arguments, const fs::path& inputs = ".") {
        const Outcome outcome = box.run(
            fmt::format("cd '{}' && svsignal bench -o '{}' {}", inputs.string(), (box / "out").string(), arguments));
        if (outcome.status != 0) return outcome.err;
        const std::string summary = box.read("out/summary.json");
        std::vector<std::string> numbers;
        for (const std::string key : {"\"TP-base\":", "\"TP-comp\":", "\"FP\":", "\"FN\":", "\"TP-comp_TP-gt\":"}) {
            numbers.push_back(std::to_string(std::stoi(summary.substr(summary.find(key) + key.size()))));
        }
        return vcf::join(numbers, " ");
    }

    Sandbox box;
};

TEST_F(BenchCommand, ScoresAndExplains) {
    EXPECT_EQ(counts("-b truth.vcf -c - --passonly < calls.vcf"), "1 1 1 2 1");
    EXPECT_THAT(box.read("out/unmatched.tsv"), HasSubstr(tabs("FN c 5000 t2 INS 300 size 5000 c2 INS 100\n"
                                                              "FN c 9000 t3 DEL 500 not-pass 9000 c3 DEL 500\n"
                                                              "FP c 5000 c2 INS 100 size 5000 t2 INS 300\n")));
    EXPECT_EQ(box.read("out/dropped.tsv"), tabs("dropped_as truth calls\nnot-pass 0 1\n"));
    EXPECT_THAT(box.read("out/strata.tsv"), HasSubstr(tabs("DEL 100-299 1 1 0 0 1.0000 1.0000 1.0000 1.0000\n")));
    EXPECT_THAT(box.read("out/quality.tsv"), HasSubstr(tabs("\n50 1 1 0 2 1.0000 0.3333 0.5000 1.0000\n")));
    const Outcome query =
        box.run("bcftools query -r c -f '%ID %PctSizeSimilarity %StartDistance %SizeDiff %MatchId' out/tp-comp.vcf.gz");
    EXPECT_EQ(query.out + query.err, "c1 0.9 -10 10 1.0,1.0");
    EXPECT_EQ(box.run("for f in out/*.vcf.gz; do bcftools view -Ou $f > /dev/null; done").err, "");
}

TEST_F(BenchCommand, OptionsOverrideThePreset) {
    EXPECT_EQ(counts("-b truth.vcf -c calls.vcf --preset overlap"), "3 3 0 0 2");
    EXPECT_EQ(counts("-b truth.vcf -c calls.vcf -O 0.95 --preset overlap"), "2 2 1 1 1");
    box.write("unsized.bed", "c\t5100\t5101\tINS\n");
    EXPECT_EQ(counts("-b truth.vcf -c unsized.bed --preset overlap"), "1 1 0 2 0");
    EXPECT_EQ(counts("-b truth.vcf -c calls.vcf --bSample y --cSample y --no-ref a"), "1 1 0 1 0");
}

TEST_F(BenchCommand, RegionsMustHoldTheWholeVariant) {
    box.write("regions.bed", "c\t999\t1050\nc\t1050\t1100\nc\t4000\t5000\nc\t9001\t9999\n");
    EXPECT_EQ(counts("-b truth.vcf -c calls.vcf --includebed regions.bed"), "1 1 0 0 1");
    box.write("regions.bed", "c\t4000\t5001\nc\t9000\t9500\n");
    EXPECT_EQ(counts("-b truth.vcf -c calls.vcf --includebed regions.bed"), "1 1 1 1 1");
    box.write("regions.bed", "c\t1005\t1100\n");
    EXPECT_EQ(counts("-b calls.vcf -c truth.vcf --includebed regions.bed"), "0 0 0 1 0");
    EXPECT_EQ(counts("-b calls.vcf -c truth.vcf --includebed regions.bed --extend 9000"), "1 1 0 0 1");
}

TEST_F(BenchCommand, TheReferenceGivesSymbolicAllelesTheirBases) {
    const std::string bases = random_bases(1000, 1);
    box.write("ref.fa", ">c\n" + bases + "\n");
    box.write("dup.vcf", vcf_text("c 100 . N <DUP> . . END=300\n"));
    box.write("copy.vcf", vcf_text(fmt::format("c 100 . N {} . . .\n", bases.substr(99, 201))));
    box.write("other.vcf", vcf_text(fmt::format("c 100 . N {} . . .\n", bases.substr(500, 201))));
    EXPECT_EQ(counts("-b copy.vcf -c dup.vcf -d -p 1 -f ref.fa"), "1 1 0 0 1");
    EXPECT_EQ(counts("-b other.vcf -c dup.vcf -d -p 1 -f ref.fa"), "0 0 1 1 0");
    EXPECT_EQ(counts("-b other.vcf -c dup.vcf -d -p 1 -f ref.fa -m 100"), "1 1 0 0 1");
}

TEST_F(BenchCommand, ComparesCallersAndCohorts) {
    const Outcome outcome = box.run("svsignal bench -b truth.vcf -c calls.vcf -c truth.vcf --all-samples -o out");
    EXPECT_THAT(outcome.out, HasSubstr("allele_score"));
    EXPECT_EQ(box.read("out/overlaps.tsv"), tabs("found_by true_variants\ncalls,truth 2\ntruth 1\n"));
    EXPECT_THAT(box.read("out/calls/genotypes.tsv"),
                HasSubstr(tabs("x 2 2 0 0.5000 4 3 0.5714\ny 0 2 1 0.0000 1 2 0.3333\n")));
}

TEST_F(BenchCommand, WarnsOfAMisusedPreset) {
    box.write("38.vcf", "##contig=<ID=chr1,length=248956422>\n" + vcf_text("chr1 9 . A <DEL> . . END=99\n"));
    const Outcome outcome = box.run("svsignal bench -b 38.vcf -c 38.vcf --preset giab-v0.6 -o out");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("--includebed"), HasSubstr("GRCh37")));
}

TEST_F(BenchCommand, BadInputLeavesNothing) {
    box.write("chr.vcf", vcf_text("chrc 9 . A <DEL> . . END=99\n"));
    box.write("bad.vcf", vcf_text("c nine . A <DEL> . . END=99\n"));
    for (const auto& [arguments, status, message] : {std::tuple{"-c chr.vcf", 1, "'chrc', but truth.vcf has 'c'"},
                                                     {"-c bad.vcf", 1, "bad.vcf, line 3: POS"},
                                                     {"-c calls.vcf --cSample z", 1, "name one of x, y"},
                                                     {"-c calls.vcf --refine", 2, "--refine"},
                                                     {"-c calls.vcf --extend 5", 2, "--includebed"}}) {
        const Outcome outcome = box.run(fmt::format("svsignal bench -b truth.vcf -o out {}", arguments));
        EXPECT_EQ(outcome.status, status) << arguments;
        EXPECT_THAT(outcome.err, HasSubstr(message));
        EXPECT_FALSE(fs::exists(box / "out"));
    }
}

TEST_F(BenchCommand, GivesTruvarisNumbers) {
    const auto table = shared_file("real/bench/expected.tsv");
    if (!table) GTEST_SKIP() << "Truvari's answers are not beside the source tree";
    std::ifstream rows(*table);
    for (std::string row; std::getline(rows, row);) {
        if (row.starts_with('#')) continue;
        const auto columns = vcf::split(row, '\t');
        EXPECT_EQ(counts(fmt::format("-b {} -c {} {}", columns[0], columns[1], columns[2] == "." ? "" : columns[2]),
                         table->parent_path()),
                  vcf::join(std::span(columns).subspan(3), " "))
            << row;
    }
}

TEST_F(BenchCommand, EveryCallersFileMatchesItself) {
    const auto folder = shared_file("real/vcf");
    if (!folder) GTEST_SKIP() << "the callers' files are not beside the source tree";
    std::vector<fs::path> files(fs::directory_iterator(*folder), {});
    files.push_back(*folder / "../bench/GRCh38_CMRGv1.00-stvar.vcf.gz");
    for (const fs::path& file : files) {
        EXPECT_THAT(counts(fmt::format("-b '{0}' -c '{0}'", file.string())),
                    testing::MatchesRegex("[0-9]+ [0-9]+ 0 0 [0-9]+"))
            << file;
    }
}

class ConvertCommand : public testing::Test {
protected:
    void SetUp() override {
        box.write("ends.vcf", vcf_text("c 900 d2 A ]c:100]A . . .\n"
                                       "c 100 d1 A A[c:900[ . . .\n"
                                       "c 2001 u1 A ]c:2500]A . low MATEID=u2\n"
                                       "c 2500 u2 A A[c:2001[ . low MATEID=u1\n"
                                       "c 4000 i1 A A]c:6000] . . .\n"
                                       "c 4001 i2 A [c:6001[A . . .\n"
                                       "c 6000 i3 A A]c:4000] . . .\n"
                                       "c 6001 i4 A [c:4001[A . . .\n"
                                       "c 7000 t1 A A[d:50[ . . MATEID=t2\n"
                                       "d 50 t2 A ]c:7000]A . . MATEID=t1\n"));
    }

    std::string ids(const std::string& options) {
        return box.run("svsignal convert --join-breakends ends.vcf " + options + " | bcftools query -f '%ID '").out;
    }

    Sandbox box;
};

TEST_F(ConvertCommand, JoinsBreakends) {
    EXPECT_EQ(box.run("svsignal convert --join-breakends ends.vcf --format bed | tail -n +2 | cut -f 1-3,7").out,
              tabs("c 100 899 DEL\nc 2000 2500 DUP\nc 4000 6000 INV\nc 6999 7000 BND\nd 49 50 BND\n"));
}

TEST_F(ConvertCommand, Filters) {
    box.write("d.bed", "d\t0\t100\n");
    EXPECT_EQ(ids("--types DEL,INV"), "d1 i1 ");
    EXPECT_EQ(ids("--min-size 600 --max-size 1000"), "d1 t1 t2 ");
    EXPECT_EQ(ids("--apply-filters low"), "u1 ");
    EXPECT_EQ(ids("--pass-only --exclude d.bed"), "d1 i1 ");
    EXPECT_EQ(ids("--region c:2500-4000 --regions d.bed"), "u1 t1 t2 ");
    EXPECT_EQ(box.run("svsignal convert ends.vcf --types SNAKE").status, 2);
}

TEST_F(ConvertCommand, RenumbersMatesTogether) {
    EXPECT_EQ(
        box.run("svsignal convert ends.vcf --renumber sv -o a.bcf && bcftools query -r d -f '%ID %MATEID' a.bcf").out,
        "sv10 sv9");
}

TEST_F(ConvertCommand, BedpeHoldsEachJunctionOnce) {
    EXPECT_EQ(box.run("svsignal convert ends.vcf -o a.bedpe && grep -c ^c a.bedpe").out, "5\n");
    box.write("ref.fa", ">c\n" + std::string(8000, 'A') + "\n>d\n" + std::string(99, 'A') + "\n");
    EXPECT_EQ(box.run("svsignal convert -r ref.fa a.bedpe | grep -v '#' | cut -f 1,2,4,5").out,
              box.run("svsignal convert ends.vcf | grep -v '#' | cut -f 1,2,4,5").out);
}

}  // namespace
}  // namespace svsignal
