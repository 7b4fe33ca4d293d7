#include <fmt/core.h>

#include "tests/support/sanitizers.hpp"
#include "tests/support/simulated_sample.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;

class AwkwardReads : public SimulatedSample {
protected:
    /// The places and genotypes of the calls from the SAM that `script` prints.
    [[nodiscard]] std::string calls_from(const std::string& script) const {
        return output_of(script +
                         " | svsignal extract -o x.signals -\n"
                         "svsignal call -r ref.fa x.signals | bcftools query -f '%POS %END %SVTYPE [%GT]\\n'");
    }

    /// The types of the calls in a new sample with the same variants.
    [[nodiscard]] std::string kinds_when_sequenced(const std::string& options) const {
        return output_of(
            "svsignal simulate -o new --length 40000 --variants 4 --repeats 0 --min-size 200 --max-size 900"
            " --types deletion,duplication,inversion,novel " +
            options + "; svsignal extract -o x.signals new/sample1.bam; svsignal call -r ref.fa x.signals | kinds");
    }
};

TEST_F(AwkwardReads, EveryAlignersSpellingGivesTheSameCalls) {
    const std::string plain = calls_from("cat sample1.bam");
    ASSERT_EQ(std::ranges::count(plain, '\n'), 4);
    for (const std::string change : {"NF = 11", "gsub(/M/, \"=\", $6)", "$11 = \"*\"", "$5 = 255"}) {
        EXPECT_EQ(calls_from("edit_reads '" + change + "'"), plain) << change;
    }
    EXPECT_EQ(calls_from("samtools view -h -F SUPPLEMENTARY sample1.bam"), plain);
    EXPECT_EQ(calls_from("samtools calmd sample1.bam ref.fa"), plain);
}

TEST_F(AwkwardReads, AMatePairLibraryGivesTheSameCalls) {
    const std::string plain = calls_from("cat sample1.bam");
    EXPECT_EQ(calls_from("edit_reads '$2 += (int($2 / 16) % 2 ? -16 : 16) + (int($2 / 32) % 2 ? -32 : 32)'"), plain);
    EXPECT_THAT(output_of("svsignal info x.signals"), HasSubstr("outward"));
}

TEST_F(AwkwardReads, OverlappingShallowAndDeepLibrariesAreCalled) {
    EXPECT_EQ(kinds_when_sequenced("--fragment-size 160 --fragment-deviation 20"), true_kinds);
    const std::string tell = "svsignal call --verbose -r ref.fa x.signals";
    EXPECT_EQ(kinds_when_sequenced("--depth 10"), true_kinds);
    EXPECT_THAT(run(tell).err, HasSubstr("needs 2 supporting fragments"));
    EXPECT_EQ(kinds_when_sequenced("--depth 200"), true_kinds);
    EXPECT_THAT(run(tell).err, HasSubstr("needs 10 supporting fragments"));
}

TEST_F(AwkwardReads, ASampleIsNamedByOptionThenHeaderThenFile) {
    EXPECT_EQ(output_of(R"(samtools view -h -x RG sample1.bam | grep -v ^@RG > bare.sam; cp sample1.bam copy.bam
        svsignal run -r ref.fa -o a copy.bam bare.sam; svsignal run -r ref.fa -o b --sample 'my ../one' copy.bam
        bcftools query -l a/calls.vcf.gz; bcftools query -l b/calls.vcf.gz; ls b/*.signals)"),
              "sample1\nbare\nmy ../one\nb/my .._one.signals\n");
}

TEST_F(AwkwardReads, FiltersThatLeaveTooLittleAreNamed) {
    const std::string extract = " | svsignal extract -o x.signals -";
    EXPECT_THAT(run("edit_reads '$5 = 5'" + extract).err,
                HasSubstr("0 pairs lie close together with a mapping quality"));
    EXPECT_THAT(run("edit_reads '$2 += 1024'" + extract).err, HasSubstr("no read counts"));
}

TEST_F(AwkwardReads, ACramNeverTakesItsReferenceFromElsewhere) {
    // The header's UR field, REF_PATH and REF_CACHE all lead to the right bases.
    output_of(R"(samtools view -T $PWD/ref.fa -o s.cram sample1.bam; samtools faidx ref.fa chr1 > one.fa; mkdir cache
        samtools dict -H ref.fa | while read -r _ name _ sum _; do
            samtools faidx ref.fa ${name#SN:} | tail -n +2 | tr -d '\n' > cache/${sum#M5:}
        done)");
    const std::string environment = "export REF_PATH=$PWD/cache/%s REF_CACHE=$PWD/cache/%s; ";
    expect_refusal(environment + "svsignal extract -o bad s.cram", "give the FASTA file with -r");
    expect_refusal(environment + "svsignal run -r one.fa -o bad s.cram", "'chr2' is not among");
    EXPECT_EQ(output_of("svsignal run -r ref.fa -o o s.cram; records o/calls.vcf.gz"),
              output_of("records calls.vcf.gz"));
}

TEST_F(AwkwardReads, ARegionIsReadThroughAnIndexOnlyIfThatFits) {
    const auto spans_from = [&](const std::string& file) {
        return output_of("svsignal extract -r ref.fa --region chr2:5000-9000 --region chr2:9010-9020 -o x.signals " +
                         file + "; svsignal view x.signals spans; svsignal view x.signals evidence | cut -f1-3");
    };
    output_of(R"(samtools view -h sample1.bam > s.sam; printf 'lost\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\tIIII\n' >> s.sam)");
    const std::string expected = spans_from("s.sam");
    for (const std::string file : {"s.bam", "s.cram"}) {
        const std::string write = "samtools view -T ref.fa -o " + file;
        output_of(fmt::format("{0} -s 0.5 s.sam; samtools index {1}; {0} s.sam; touch {1}.*", write, file));
        EXPECT_EQ(spans_from(file), expected) << "with the index of another " << file;
        output_of("samtools index " + file);
        EXPECT_EQ(spans_from(file), expected) << file;
        // Damage among the reads of the first contig is met only by a reader that passes over them.
        output_of(fmt::format("printf damage | dd of={0} bs=1 seek=20000 conv=notrunc; touch {0}.*", file));
        EXPECT_EQ(spans_from(file), expected) << "damaged " << file;
        expect_refusal(
            fmt::format("touch -d 2001-01-01 {0}.*; svsignal extract -r ref.fa --region chr2:5-9 -o bad {0}", file),
            "damaged");
    }
}

using Limits = SimulatedSample;

TEST_F(Limits, AnEndlessLineIsRefusedWithLittleMemoryOrMuch) {
    if (is_sanitized) GTEST_SKIP() << "the sanitizers cannot run under ulimit -v";
    const std::string line = " < <(tr '\\0' a < /dev/zero)";
    expect_refusal("ulimit -v 800000; svsignal track bin --size 9 -o bad" + line, "line 1: is over 256 MB long");
    expect_refusal("ulimit -v 150000; svsignal call -t 1 -r ref.fa --regions - -o bad s.signals" + line,
                   "line 1: is too long for the memory");
}

TEST_F(Limits, ContigsLibrariesAndRecordsPastTheirLimitsAreRefused) {
    const std::string extract = " | (ulimit -v 500000; svsignal extract -t 1 -o bad -)";
    expect_refusal(R"(printf '@SQ\tSN:a\tLN:2147483648\n')" + extract, "longer than 2147483647 bases");
    expect_refusal(R"((printf '@SQ\tSN:a\tLN:9\n'; printf '@RG\tID:%d\n' {0..65536}))" + extract, "libraries");
    // A BAM header of one contig, and a record that claims 2 GB.
    expect_refusal(R"(printf 'BAM\1\0\0\0\0\1\0\0\0\2\0\0\0a\0\144\0\0\0\377\377\377\177aaaa' | bgzip)" + extract,
                   "damaged or truncated");
}

TEST_F(Limits, APileOfReadsNeedsLittleMemoryAndHidesNoOtherCall) {
    EXPECT_EQ(output_of(R"(edit_reads 'if ($3 == "chr1" && $4 > 100 && $4 < 110 && $6 == "150M" && !piled++) {
            name = $1; $6 = "100M50S"; for (i = 0; i < 100000; ++i) { $1 = "pile" i; print }; $1 = name }' |
            svsignal extract -t 1 -o x.signals -
        ulimit -v 400000; svsignal call -t 1 -r ref.fa x.signals | kinds
        svsignal view x.signals coverage | awk '$4 > 100000 { deep = 1 } END { print deep }')"),
              std::string(true_kinds) + "1\n");
}

TEST_F(Limits, RunningOutOfMemoryIsSaidPlainly) {
    if (is_sanitized) GTEST_SKIP() << "the sanitizers cannot run under ulimit -v";
    expect_refusal("ulimit -v 150000; svsignal simulate -t 1 --length 500000000 -o bad", "out of memory");
    const Outcome outcome = run("ulimit -v 120000; svsignal run -t 200 -r ref.fa -o o sample1.bam");
    EXPECT_TRUE(outcome.status == 0 || (outcome.status == 1 && outcome.err.find("out of memory") != std::string::npos))
        << outcome.err;
}

}  // namespace
}  // namespace svsignal
