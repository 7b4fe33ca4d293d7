#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/program.hpp"
#include "tests/support/random_bases.hpp"
#include "tests/support/test_reads.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

/// Turns the output of `samtools depth` into bedGraph.
constexpr std::string_view as_bedgraph = R"(awk -v OFS='\t' '$3 > 0 {
        if ($1 "" == contig && $2 == end + 1 && $3 == depth) { end++; next }
        if (end) print contig, start, end, depth
        contig = $1 ""; start = $2 - 1; end = $2; depth = $3
    } END { if (end) print contig, start, end, depth }')";

class ExtractCommand : public testing::Test {
protected:
    ExtractCommand() {
        const std::string bases = random_bases(20'000, 1);
        sandbox.write("ref.fa", fmt::format(">chr1\n{}\n>chr2\n{}\n", bases, bases.substr(0, 5000)));
        reads.add_library("chr1", {0, 4000}, {.depth = 10, .fragment_bp = 220, .tags = {"NM:i:0"}});
        reads.add({.start = 5000, .cigar = "40M10D30M30S", .bases = bases.substr(0, 100), .tags = {"XX:i:5"}});
        reads.add({.contig = "chr2", .start = 100, .mapping_quality = 3, .bases = bases.substr(100, 100)});
        reads.add({.contig = "chr2", .start = 150, .flags = BAM_FDUP});
        reads.add({.contig = "chr2", .start = 170, .cigar = "50H50M", .flags = BAM_FSUPPLEMENTARY});
        sandbox.write("in.sam", reads.sam());
        output_of("samtools view -o in.bam in.sam");
    }

    std::string output_of(const std::string& script) const {
        const Outcome outcome = sandbox.run("set -e\n" + script);
        EXPECT_EQ(outcome.status, 0) << script << '\n' << outcome.err;
        return outcome.out;
    }

    /// One line of error, and no file left behind.
    void expect_refusal(const std::string& script, const std::string& message, int status = 1) const {
        const Outcome outcome = sandbox.run(script);
        EXPECT_EQ(outcome.status, status) << script;
        EXPECT_THAT(outcome.err, StartsWith("svsignal: error: ")) << script;
        EXPECT_THAT(outcome.err, HasSubstr(message)) << script;
        EXPECT_EQ(outcome.err.find('\n'), outcome.err.size() - 1) << outcome.err;
        EXPECT_EQ(outcome.out, "");
        EXPECT_EQ(output_of("find . -name 'out*'"), "") << script;
    }

    void expect_depth(const std::string& extract, const std::string& track, const std::string& depth) const {
        const std::string ours =
            output_of(fmt::format("svsignal extract -o s.signals {}; svsignal view s.signals {}", extract, track));
        EXPECT_NE(ours, "") << extract;
        EXPECT_TRUE(ours == output_of(fmt::format("{} | {}", depth, as_bedgraph))) << extract;
    }

    Sandbox sandbox;
    TestAlignments reads{{{"chr1", 20'000}, {"chr2", 5000}}};
};

TEST_F(ExtractCommand, CoverageIsSamtoolsDepthUnderEachRule) {
    expect_depth("in.bam", "coverage", "samtools depth in.bam");
    expect_depth("in.bam --count-deletions", "coverage", "samtools depth -J in.bam");
    expect_depth("in.bam --count-overlap-once", "coverage", "samtools depth -s in.bam");
    expect_depth("in.bam --min-mapq 4", "coverage", "samtools depth -Q 4 in.bam");
    expect_depth("in.bam --exclude-flags SUPPLEMENTARY", "coverage", "samtools depth -g DUP -G SUPPLEMENTARY in.bam");
    expect_depth("in.bam --region chr2", "coverage", "samtools depth in.bam | grep chr2");
}

TEST_F(ExtractCommand, ExpressionsMeanWhatTheyDoInSamtools) {
    for (const std::string expression : {"[XX] == 5", "mapq < 10 || flag.reverse", R"(rname =~ "2$" && qlen > 60)"}) {
        const std::string depth = fmt::format("samtools view -u -e '{}' in.bam | samtools depth -", expression);
        expect_depth(fmt::format("in.bam --track 'other=mapq > 0' --track 'mine={}'", expression), "mine", depth);
        expect_depth(fmt::format("in.sam --filter '{}'", expression), "coverage", depth);
    }
}

TEST_F(ExtractCommand, EveryFormOfTheInputGivesTheSameRecords) {
    output_of(R"(samtools view -T ref.fa -o in.cram in.bam; bgzip -c in.sam > in.sam.gz
                 samtools view -e 'pos % 2' -o odd.bam -U even.bam in.bam; printf 'odd.bam\r\neven.bam\r\n' > list)");
    const auto records = [&](const std::string& extract) {
        return output_of(extract + R"( -o s.signals; svsignal view s.signals spans | cut -f 1-3,5-8 | sort
                                     svsignal view s.signals evidence | cut -f 1-6,8-9,11-14 | grep -v '^#' | grep S)");
    };
    const std::string expected = records("svsignal extract in.bam");
    for (const char* const extract : {"svsignal extract in.sam", "svsignal extract in.sam.gz",
                                      "cat in.bam | svsignal extract -", "svsignal extract <(cat in.sam)",
                                      "cat in.cram | svsignal extract -t 2 -r ref.fa -", "svsignal extract @list"}) {
        EXPECT_TRUE(records(extract) == expected) << extract;
    }
}

TEST_F(ExtractCommand, ThreadsChangeNoByteOfAStoreOfManyBatches) {
    // A tag makes the records large, so that few fill many batches. bgzip cuts its blocks within records.
    reads.add_library("chr1", {0, 20'000}, {.depth = 10, .tags = {"XP:Z:" + std::string(25'000, 'x')}});
    reads.add({.start = 9000, .tags = {"XP:Z:" + std::string(5'000'000, 'x')}});
    sandbox.write("in.sam", reads.sam());
    output_of(R"(samtools view -u in.sam | bgzip -d | bgzip -l 1 > in.bam
                 for t in 1 3; do svsignal extract -t $t --track 'r=flag.reverse' -o $t.signals in.bam; done
                 cmp 1.signals 3.signals)");
    expect_depth("in.bam", "coverage", "samtools depth in.bam");
}

TEST_F(ExtractCommand, NoReadsGiveAnEmptyStore) {
    const std::string text = output_of(R"(samtools view -H -b in.bam | svsignal extract -o none.signals -
                                          svsignal view none.signals coverage; svsignal info --json none.signals)");
    EXPECT_THAT(text, StartsWith("{\n  \"sample\": \"none\""));
    EXPECT_THAT(text, HasSubstr("\"depth\": 0.0"));
}

TEST_F(ExtractCommand, ViewWithZerosCoversEveryBase) {
    output_of(R"(printf '@SQ\tSN:a\tLN:600000\n@SQ\tSN:b\tLN:70\nr\t0\ta\t11\t60\t5M2D5M\t*\t0\t0\t*\t*\n' |
                 svsignal extract -o s.signals -)");
    EXPECT_EQ(output_of("svsignal view --zeros s.signals coverage | tr '\\t\\n' ' ;'"),
              "a 0 10 0;a 10 15 1;a 15 17 0;a 17 22 1;a 22 600000 0;b 0 70 0;");
    EXPECT_EQ(output_of("svsignal view --zeros s.signals coverage a:21-30 b:5-6 | tr '\\t\\n' ' ;'"),
              "a 20 22 1;a 22 30 0;b 4 6 0;");
    EXPECT_EQ(output_of("svsignal view --zeros s.signals coverage -o z.bw; svsignal track add z.bw 0"),
              output_of("svsignal view s.signals coverage"));
    expect_refusal("svsignal view --zeros s.signals spans", "leave out --zeros", 2);
}

TEST_F(ExtractCommand, InfoAndViewShowTheStore) {
    output_of("svsignal extract --sample NA1 --track 'x=[XX]' -o - in.bam > s.signals");
    const std::string info = output_of("svsignal info s.signals");
    for (const char* const part : {"NA1", "short-reads", "inward", "everted x\n", "track: x=[XX]"}) {
        EXPECT_THAT(info, HasSubstr(part));
    }
    const std::string runs = "chr1\t5010\t5040\t1\nchr1\t5050\t5060\t1\n";
    EXPECT_EQ(output_of("svsignal view s.signals x chr1:5,011-5060"), runs);
    EXPECT_EQ(output_of("svsignal view s.signals x --region chr1:5011-5060 -o x.bedgraph.gz; tabix x.bedgraph.gz chr1"),
              runs);
    EXPECT_EQ(output_of("svsignal view s.signals spans chr1:5001-5002 chr1:5070-5071 | tail -n +2"),
              "chr1\t5000\t5080\tNA1\tconfident\t+\tsingle\t0\t0\tclipped,complex,evidence\n");
    expect_refusal("svsignal view s.signals depth -o out.bedgraph", "choose one of coverage, clipped", 2);
    expect_refusal("svsignal view s.signals coverage 1:1-100", "names no known contig");
    expect_refusal("svsignal view s.signals coverage -o s.signals", "is also an input", 2);
    expect_refusal("svsignal info in.bam", "not a signal store");
    expect_refusal("head -c -1 s.signals > cut.signals; svsignal view cut.signals coverage", "damaged or cut short");
}

TEST_F(ExtractCommand, BadAlignmentsAreRefused) {
    const std::string extract = "svsignal extract -o out.signals ";
    output_of(R"(head -c -28 in.bam > unmarked.bam; head -c 1000 in.bam > cut.bam; touch empty.bam
                 samtools sort -n -o names.bam in.bam; head -c -30 in.sam > cut.sam
                 (head -c 900 in.bam; printf XXXX; tail -c +905 in.bam) > changed.bam
                 head -c -28 <(bgzip -c in.sam) > cut.sam.gz; printf '@r\nACGT\n+\nIIII\n' > reads.fq)");
    for (const char* const file : {"unmarked.bam", "cut.bam", "changed.bam", "cut.sam", "cut.sam.gz"}) {
        expect_refusal(extract + file, "truncated");
        expect_refusal(extract + "-t 2 <(cat " + file + ")", "truncated");
    }
    expect_refusal(extract + "names.bam", "samtools sort");
    expect_refusal(extract + "in.bam names.bam", "names.bam: is not sorted");
    expect_refusal(extract + "empty.bam", "is empty");
    expect_refusal(extract + "reads.fq", "not a SAM, BAM or CRAM file");
    expect_refusal(extract + "<(samtools import -0 reads.fq -O bam)", "lists no contigs");
    expect_refusal(extract + "missing.bam", "missing.bam: cannot read");
    expect_refusal(extract + "in.bam ./in.bam", "given twice", 2);
    expect_refusal("svsignal extract -o in.bam in.bam", "is also an input", 2);
    expect_refusal("ulimit -f 1; " + extract + "in.bam", "free some space");
}

TEST_F(ExtractCommand, BadOptionsAreRefused) {
    const std::string extract = "svsignal extract -o out.signals in.bam ";
    expect_refusal(extract + "--track 'a=mapq <'", "cannot evaluate", 2);
    expect_refusal(extract + "--track 'a='", "cannot evaluate", 2);
    expect_refusal(extract + "--track 'mapq<5'", "NAME=EXPRESSION", 2);
    expect_refusal(extract + "--track 'coverage=mapq<5'", "is taken", 2);
    expect_refusal(extract + "--exclude-flags 12x", "--exclude-flags", 2);
    expect_refusal(extract + "--subsample 0", "above 0", 2);
}

TEST_F(ExtractCommand, TheReferenceMustFit) {
    const std::string extract = "svsignal extract -o out.signals ";
    output_of(R"(samtools view -T ref.fa -o in.cram in.bam; head -c -38 in.cram > cut.cram
                 sed 's/chr//' ref.fa > names.fa; sed '4s/^/A/' ref.fa > longer.fa
                 sed '2y/AC/CA/' ref.fa > other.fa; head -2 ref.fa > part.fa)");
    expect_refusal(extract + "in.cram", "give the FASTA file with -r");
    expect_refusal(extract + "-r other.fa in.cram", "'chr1' has other bases");
    expect_refusal(extract + "-r part.fa in.cram", "'chr2' is not among");
    for (const char* const threads : {"1", "2"}) {
        expect_refusal("cat cut.cram | " + extract + "-r ref.fa - -t " + threads, "truncated");
    }
    expect_refusal("(head -c -38 in.cram; printf 'not a container at all'; tail -c 38 in.cram) > bad.cram; " + extract +
                       "-r ref.fa -t 2 bad.cram",
                   "damaged");
    expect_refusal(extract + "-r names.fa in.bam", "it has 'chr1', 'chr2', and the reference has '1', '2'");
    expect_refusal(extract + "-r longer.fa in.bam", "'chr2' has 5000 bases, but 5001");
    const Outcome partial = sandbox.run(extract + "-r part.fa in.bam");
    EXPECT_EQ(partial.status, 0);
    EXPECT_THAT(partial.err, HasSubstr("warning: part.fa lacks 1 of the contigs"));
}

TEST_F(ExtractCommand, OddRealFilesHaveTheCoverageOfSamtools) {
    const auto folder = shared_file("real/odd");
    if (!folder) GTEST_SKIP() << "the public data is not beside the source tree";
    for (const std::filesystem::path& file : std::filesystem::directory_iterator(*folder)) {
        if (file.extension() != ".bam") continue;
        const std::string quoted = "'" + file.string() + "'";
        expect_depth(quoted, "coverage", "samtools depth " + quoted);
    }
}

}  // namespace
}  // namespace svsignal
