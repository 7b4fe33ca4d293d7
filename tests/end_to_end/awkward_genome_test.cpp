#include <fmt/core.h>

#include "tests/support/simulated_sample.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;

class AwkwardGenome : public SimulatedSample {
protected:
    /// Takes `odd.bam` through every command, and expects the sample's variants to come out of each. `region` holds
    /// those of the first contig.
    void expect_every_command_to_work(const std::string& reference, const std::string& region) const {
        const std::string names =
            fmt::format("ref={}; region='{}'; s=o/sample1.signals; v=o/calls.vcf.gz\n", reference, region);
        const auto output = [&](const std::string& script) { return output_of(names + script); };
        EXPECT_EQ(output("svsignal run -r $ref -o o odd.bam; kinds $v"), true_kinds);
        const std::string first_kinds = output("kinds -r chr1 calls.vcf.gz");
        EXPECT_EQ(output("bcftools norm -f $ref --check-ref e $v | kinds"), true_kinds);
        EXPECT_EQ(output("svsignal call -r $ref --region $region -o c.bcf $s; kinds c.bcf"), first_kinds);
        EXPECT_EQ(output("svsignal extract --region $region -o part.signals odd.bam\n"
                         "svsignal call -r $ref part.signals | kinds"),
                  first_kinds);
        EXPECT_EQ(output("svsignal genotype -r $ref --sites $v -o g.vcf.gz $s; bcftools query -f '[%GT] ' g.vcf.gz"),
                  output("bcftools query -f '[%GT] ' calls.vcf.gz"));
        EXPECT_EQ(output("svsignal convert $v -o c.bedpe; svsignal convert c.bedpe --region $region -o b.vcf.gz\n"
                         "kinds b.vcf.gz"),
                  first_kinds);
        EXPECT_THAT(output("svsignal bench -b $v -c g.vcf.gz -f $ref -o scores; cat scores/summary.json"),
                    HasSubstr("\"TP-base\": 4"));
        EXPECT_EQ(output("svsignal cohort -o checks $v >/dev/null; tail -n +2 checks/sites.tsv | wc -l"), "4\n");
        EXPECT_EQ(output("svsignal novel -r $ref -o novel $s; kinds novel/calls.vcf.gz"), "INS\n");
        EXPECT_EQ(output("svsignal adjacencies -r $ref --skip gaps -o j.vcf.gz $v; svsignal convert j.vcf.gz | kinds"),
                  output("svsignal adjacencies -r ref.fa --skip gaps calls.vcf.gz | kinds"));
        EXPECT_EQ(output("svsignal igv batch $v | grep -c ^goto"), "4\n");
        EXPECT_EQ(output("svsignal report -r $ref --images figures $v $s; ls figures | wc -l"), "4\n");
        EXPECT_EQ(output("svsignal assemble -r $ref --region $region -o a.bam $s; samtools view -c a.bam $region"),
                  output("svsignal assemble -r ref.fa --region chr1 --format bam s.signals | samtools view -c -F 4"));
        EXPECT_EQ(output("svsignal predict clip-edges $s -o p.bed.gz; tabix p.bed.gz $region | wc -l"),
                  output("svsignal predict clip-edges s.signals --region chr1 | wc -l"));
        EXPECT_EQ(
            output("svsignal view $s coverage -o v.bw; svsignal track add v.bw 0 --region $region -o t.bedgraph.gz\n"
                   "tabix t.bedgraph.gz $region | cut -f4"),
            output("svsignal view s.signals coverage chr1 | cut -f4"));
    }
};

TEST_F(AwkwardGenome, AContigOver512MbWorksInEveryCommand) {
    // 540 Mb of N go before the first contig. Bgzipped pieces can be repeated, and the index follows from the sizes.
    output_of(R"(head -c 1000000 /dev/zero | tr '\0' N | bgzip > n.gz
        { echo '>chr1' | bgzip; cat $(printf 'n.gz %.0s' {1..540})
          samtools faidx -n 20000 ref.fa chr1 chr2 | tail -n +2 | bgzip; } > odd.fa.gz
        bgzip -r odd.fa.gz
        printf 'chr1\t540020000\t6\t540020000\t540020001\nchr2\t20000\t540020013\t20000\t20001\n' > odd.fa.gz.fai
        edit_reads 'if ($3 == "chr1") { $4 += 540000000; $8 += 540000000; gsub(/SA:Z:/, "XX:Z:") }' |
            sed '/SN:chr1/s/LN:.*/LN:540020000/' | samtools view --write-index -o odd.bam)");
    expect_every_command_to_work("odd.fa.gz", "chr1:540000001-540020000");
    EXPECT_EQ(output_of("ls {o/calls.vcf.gz,a.bam,p.bed.gz,t.bedgraph.gz}.csi | wc -l"), "4\n");
}

TEST_F(AwkwardGenome, NamesWithColonsAndStarsWorkInEveryCommand) {
    output_of(R"(rename='s/chr1/HLA-A*01:01:01/g; s/chr2/gi|7:1-2/g'; sed "$rename" ref.fa > odd.fa
        samtools view -h sample1.bam | sed "$rename" | samtools view --write-index -o odd.bam)");
    expect_every_command_to_work("odd.fa", "HLA-A*01:01:01:1-20000");
}

TEST_F(AwkwardGenome, SitesAtBothEndsOfAContigWorkInEveryCommand) {
    sandbox().write("ends.bed",
                    "chr1\t0\t300\tDEL\nchr1\t19700\t20000\tDEL\nchr2\t0\t0\tINS\nchr2\t0\t20000\tDUP\n"
                    "chr2\t19000\t20000\tINV\nchr2\t20000\t20000\tINS\n");
    EXPECT_EQ(output_of(R"(svsignal convert ends.bed -r ref.fa -o ends.vcf.gz
        svsignal genotype -r ref.fa --sites ends.vcf.gz -o g.bcf s.signals
        svsignal adjacencies -r ref.fa --skip gaps -o j.vcf.gz g.bcf
        for file in ends.vcf.gz g.bcf j.vcf.gz; do
            bcftools norm -f ref.fa --check-ref e $file | bcftools query -i 'POS < 1 || POS > 20000' -f '%POS\n'
        done
        svsignal bench -b ends.vcf.gz -c g.bcf -f ref.fa -o scores >/dev/null
        svsignal report -r ref.fa -o report.html g.bcf s.signals
        for end in 1-200 19800-30000; do svsignal assemble -r ref.fa --all-reads --region chr1:$end s.signals; done >/dev/null
        kinds g.bcf)"),
              "DEL DEL DUP INS INS INV\n");
}

TEST_F(AwkwardGenome, AContigThatTheReferenceLacksIsSkippedAndMayBeExcluded) {
    output_of("samtools faidx ref.fa chr1 > one.fa; echo chr2 0 20000 > decoy.bed; echo 1 0 9 > other.bed");
    const Outcome outcome = run("svsignal run -r one.fa --exclude decoy.bed -o o sample1.bam; kinds o/calls.vcf.gz");
    EXPECT_EQ(outcome.out, output_of("kinds -r chr1 calls.vcf.gz"));
    EXPECT_THAT(outcome.err, HasSubstr("skips: 'chr2'"));
    expect_refusal("svsignal call -r ref.fa --exclude other.bed -o bad s.signals", "such as '1'");
}

TEST_F(AwkwardGenome, AmbiguityCodesAndLowerCaseGivePlainAlleles) {
    EXPECT_EQ(output_of(R"(sed '/^>/!{s/ACGTA/RCGTY/g; y/ACGT/acgt/}' ref.fa > odd.fa
        svsignal call -r odd.fa -o odd.vcf s.signals
        bcftools query -f '%REF%ALT\n' odd.vcf | sed 's/<.*>//' | tr -d 'ACGTN\n'; kinds odd.vcf)"),
              true_kinds);
}

TEST_F(AwkwardGenome, ThousandsOfSmallContigsChangeNoCallAndTheLongestGetIgvTracks) {
    output_of(R"(cp ref.fa many.fa; printf '>small%d\nACGTTGCATGCCGATAGCTA\n' {1..5000} >> many.fa
        (samtools view -H sample1.bam; printf '@SQ\tSN:small%d\tLN:20\n' {1..5000}; samtools view -F 12 sample1.bam
         printf 'r\t0\tsmall%d\t1\t60\t20M\t*\t0\t0\t*\t*\n' {1..5000}) > many.sam)");
    EXPECT_EQ(output_of("svsignal run -r many.fa -o o many.sam; kinds o/calls.vcf.gz"), true_kinds);
    EXPECT_THAT(run("svsignal igv session -r many.fa -o s.xml o/sample1.signals").err,
                HasSubstr("has reads on 5002 contigs, and its IGV tracks hold the 4000 longest"));
    EXPECT_EQ(output_of("svsignal track add s-tracks/*.coverage.bw 0 | cut -f1 | uniq | sed -n '1,2p;$='"),
              "chr1\nchr2\n4000\n");
}

TEST_F(AwkwardGenome, AStaleFastaIndexIsRefused) {
    for (const std::string change :
         {"sed s/chr// ref.fa", "sed s/chr/Chr/ ref.fa", "cat ref.fa <(echo '>virus'; echo ACGT)", "head -c -30 ref.fa",
          "cat ref.fa <(echo ACGT)", "samtools faidx -n 70 ref.fa chr1 chr2", "samtools faidx ref.fa chr2 chr1"}) {
        output_of(change + " > odd.fa; cp ref.fa.fai odd.fa.fai");
        expect_refusal("svsignal call -r odd.fa -o bad s.signals", "run 'samtools faidx odd.fa'");
    }
    expect_refusal("cp ref.fa odd.fa; head -1 ref.fa.fai > odd.fa.fai; svsignal run -r odd.fa -o bad sample1.bam",
                   "run 'samtools faidx odd.fa'");
}

TEST_F(AwkwardGenome, AFullDiskLeavesNoPartOfAFastaIndex) {
    output_of("for n in {1..200}; do echo \">extra$n\"; echo ACGT; done | cat ref.fa - > odd.fa");
    expect_refusal("ulimit -f 1; svsignal call -r odd.fa s.signals >/dev/null", "free space");
    EXPECT_EQ(output_of("ls odd.*; svsignal call -r odd.fa s.signals | grep -c '^##contig=<ID=chr'"), "odd.fa\n2\n");
}

TEST_F(AwkwardGenome, FilesOfTheWrongKindAreNamed) {
    expect_refusal("samtools fastq sample1.bam 2>/dev/null > reads.fq; svsignal call -r reads.fq s.signals",
                   "holds reads");
    expect_refusal("svsignal run -r sample1.bam -o bad sample1.bam", "not a FASTA file");
    expect_refusal("svsignal run -r ref.fa -o bad s.signals", "use 'svsignal call'");
    expect_refusal("svsignal call -r ref.fa -o bad.bed s.signals", "'svsignal convert'", 2);
    expect_refusal("svsignal call -r ref.fa sample1.bam", "'svsignal extract'");
    expect_refusal("svsignal run -r ref.fa --assembly -o bad sample1.bam", "leave out --assembly");
}

TEST_F(AwkwardGenome, RegionsThatSelectNothingAreRefused) {
    sandbox().write("none.bed", "# no regions\n");
    for (const std::string command :
         {"extract sample1.bam", "run -r ref.fa sample1.bam", "call -r ref.fa s.signals", "view s.signals coverage",
          "track bin --size 9 s.signals:coverage", "convert calls.vcf.gz", "report calls.vcf.gz"}) {
        expect_refusal("svsignal " + command + " --regions none.bed -o bad", "none.bed: selects no base");
    }
}

}  // namespace
}  // namespace svsignal
