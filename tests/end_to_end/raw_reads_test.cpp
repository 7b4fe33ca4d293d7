#include <fmt/core.h>

#include "tests/support/simulated_sample.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;

/// Adds the sample's first and second reads as `one` and `two`, with mates under the same name.
class RawReads : public SimulatedSample {
protected:
    void SetUp() override {
        SimulatedSample::SetUp();
        output_of("samtools sort -n sample1.bam | samtools fastq -n -1 one -2 two");
    }

    /// Has `title AWK FILE`, which changes each read's first line, and `part FIRST LAST FILE`, which counts reads.
    void prepare(const std::string& script) const {
        output_of(R"(title() { awk "NR % 4 == 1 { $1 } { print }" $2; }
            part() { sed -n "$((4 * $1 - 3)),$((4 * $2))p" $3; }
            )" + script);
    }

    /// Each sample of a run, and whether its reads were aligned as pairs.
    [[nodiscard]] std::string samples_of(const std::string& inputs) const {
        return output_of("rm -rf o; svsignal run --no-report --no-igv -r ref.fa -o o " + inputs + R"( 2>log
            for name in $(bcftools query -l o/calls.vcf.gz); do
                echo $name $(svsignal info o/$name.signals | grep -oE 'inward|unpaired')
            done | xargs)");
    }

    void expect_run_refused(const std::string& inputs, const std::string& message) const {
        expect_refusal("svsignal run -r ref.fa -o bad " + inputs, message);
    }
};

TEST_F(RawReads, TwoEndsAreOneSampleWithTheRightCalls) {
    prepare("gzip < one > iso_1.fq.gz; gzip < two > iso_2.fq.gz");
    EXPECT_EQ(samples_of("iso_2.fq.gz sample1.bam iso_1.fq.gz"), "iso inward sample1 inward\n");
    EXPECT_EQ(samples_of("iso_2.fq.gz iso_1.fq.gz"), "iso inward\n");
    EXPECT_EQ(output_of("kinds o/calls.vcf.gz"), true_kinds);
    EXPECT_EQ(output_of("samtools view -u -f 64 o/iso.aligned.bam | samtools fastq -n | awk 'NR % 4 == 2' | sort"),
              output_of("awk 'NR % 4 == 2' one | sort"));
}

TEST_F(RawReads, MatesAreFoundUnderEveryUsualName) {
    prepare("part 1 300 one > a; part 1 300 two > b");
    for (const std::string ending : {"/%d", ".%d", "_%d", " %d:N:0:ACGT"}) {
        prepare(fmt::format(R"(title '$0 = sprintf("%s{0}", $0, 1)' a > x.left.fq
            title '$0 = sprintf("%s{0}", $0, 2)' b > x.right.fq
            paste <(paste - - - - < x.left.fq) <(paste - - - - < x.right.fq) | tr '\t' '\n' > mixed.fq)",
                            ending));
        EXPECT_EQ(samples_of("x.left.fq mixed.fq x.right.fq"), "x inward mixed inward\n") << ending;
    }
    prepare("mkdir kid; cp a kid/R1.fq; cp b kid/R2.fq; cp a lib-this.fq; cp b lib-other.fq");
    EXPECT_EQ(samples_of("kid/* lib-*"), "kid inward lib inward\n");
}

TEST_F(RawReads, LanesArePooledInAnyOrder) {
    prepare(R"(part 1 300 one > kid_S3_L001_R1_001.fastq; part 301 600 one > kid_S3_L002_R1_001.fastq
        part 1 300 two > kid_S3_L001_R2_001.fastq; part 301 600 two > kid_S3_L002_R2_001.fastq)");
    EXPECT_EQ(samples_of("*_R1_* *_R2_*"), "kid inward\n");
    EXPECT_EQ(output_of("samtools view -c -F 2048 -f 1 o/kid.aligned.bam"), "1200\n");
    EXPECT_EQ(samples_of("--sample me *_R2_* *_R1_*"), "me inward\n");
    EXPECT_EQ(output_of("samtools view -c -F 2048 -f 1 o/*.bam"), "1200\n");
}

TEST_F(RawReads, SamplesOfSingleReadsStayApartEvenIfTheirReadsShareNames) {
    prepare(R"(part 1 300 one > a; part 301 600 one > b; cp a ann.fq; cp b bob.fq
        title '$0 = "@read." NR / 4 + 0.75' a > mouse_1.fq; title '$0 = "@read." NR / 4 + 0.75' b > mouse_2.fq)");
    EXPECT_EQ(samples_of("ann.fq bob.fq"), "ann unpaired bob unpaired\n");
    EXPECT_EQ(samples_of("mouse_?.fq"), "mouse_1 unpaired mouse_2 unpaired\n");
    EXPECT_THAT(sandbox().read("log"), HasSubstr("their reads are not mates"));
    prepare("cp a lone_R1.fq");
    EXPECT_EQ(samples_of("lone_R1.fq"), "lone_R1 unpaired\n");
    EXPECT_THAT(sandbox().read("log"), HasSubstr("no other file holds the mates"));
}

TEST_F(RawReads, MatesThatDoNotFitAreRefused) {
    prepare("part 1 300 one | tee s_1.fq > s_R1.fq; part 2 300 two > s_2.fq; part 901 999 two > s_R2.fq");
    expect_run_refused("s_1.fq s_2.fq", "s_1.fq and s_2.fq: are named as the two ends of a library");
    expect_run_refused("s_R1.fq s_R2.fq", "are not mates");
    for (const std::string second : {"part 1 299 two", "part 1 301 two", "part 1 250 two; part 252 301 two"}) {
        prepare("{ " + second + "; } > s_2.fq");
        expect_run_refused("s_1.fq s_2.fq", "has no mate at the same place");
    }
    prepare(R"(paste <(paste - - - - < one) <(paste - - - - < two) | tr '\t' '\n' > all; part 1 599 all > cut.fq)");
    expect_run_refused("cut.fq", "cut.fq: the last read");
}

}  // namespace
}  // namespace svsignal
