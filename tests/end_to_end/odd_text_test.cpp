#include <fmt/core.h>

#include "tests/support/simulated_sample.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;

class OddText : public SimulatedSample {
protected:
    /// Makes `odd.fa` and `odd.signals`, in which chr2 has this name.
    void rename_contig(const std::string& name) const {
        output_of(
            fmt::format("rm -f odd.fa*; sed 's/chr2/{0}/' ref.fa > odd.fa\n"
                        "samtools view -h sample1.bam | sed 's/chr2/{0}/g' | svsignal extract -o odd.signals -",
                        name));
    }
};

TEST_F(OddText, PositionsWithSeparatorsOfThousandsAreRefused) {
    for (const std::string end : {"6.000", "6,000", "6 000", "1.006.000"}) {
        sandbox().write("r.bed", "chr1\t0\t10\nchr1\t1\t" + end + "\n");
        for (const std::string command :
             {"convert --regions r.bed calls.vcf.gz", "convert r.bed", "track import r.bed"}) {
            expect_refusal("svsignal " + command + " -o bad.bed", "r.bed, line 2");
        }
    }
    sandbox().write("r.bed", "chr1\t100.0\t6e+03\nchr1\t7000.000\t8000\t100\n");
    EXPECT_EQ(output_of("svsignal convert --format bed r.bed | grep -v '#' | cut -f2,3 | xargs"),
              "100 6000 7000 8000\n");
    for (const std::string info : {"END=6.000", "END=6,000", "SVLEN=-1.500", "SVLEN=-1,500", "SVLEN=+-150"}) {
        sandbox().write("s.vcf", "chr1\t5\t.\tA\t<DEL>\t.\t.\t" + info + "\n");
        expect_refusal("svsignal convert s.vcf -o bad.bed", "s.vcf, line 1");
    }
    expect_refusal("svsignal view s.signals coverage chr1:1,5-2,5", "malformed", 2);
}

TEST_F(OddText, NumbersOfOptionsAreDecimalAndFinite) {
    EXPECT_EQ(
        output_of("svsignal track bin -o b.bedgraph --size 0100 <(printf 'c\\t0\\t1000\\t1\\nc\\t1000\\t1050\\t3\\n')"
                  "; head -1 b.bedgraph | cut -f3"),
        "1000\n");
    for (const std::string option : {"--seed 99999999999999999999", "--length ''", "--depth nan", "--variants 1.000"}) {
        expect_refusal("svsignal simulate -o bad " + option, "is not a number", 2);
    }
}

TEST_F(OddText, AContigMayBeNamedLikeABrowserLine) {
    for (const std::string name : {"track", "browser"}) {
        output_of(
            fmt::format("zcat calls.vcf.gz | sed 's/chr[12]/{}/' > k.vcf; svsignal convert k.vcf -o k.bed", name));
        EXPECT_EQ(output_of("sed -i '1i track name=calls' k.bed; svsignal convert k.bed | kinds"), true_kinds);
        EXPECT_EQ(output_of(fmt::format("echo {} 1 5 | svsignal track import - | cut -f1-3 | xargs", name)),
                  name + " 1 5\n");
    }
}

TEST_F(OddText, AContigThatVcfCannotNameIsRefusedOnlyIfItIsUsed) {
    for (const std::string name : {"a,b", "#2", "a>b"}) {
        rename_contig(name);
        expect_refusal("svsignal call -r odd.fa -o bad.vcf odd.signals", "odd.fa: VCF cannot hold the contig name");
    }
    expect_refusal(R"(printf 'a,b\t1\t90\tDEL\n' > r.bed; svsignal convert r.bed -o bad.vcf)", "contig name 'a,b'");
    EXPECT_EQ(output_of(R"((cat ref.fa; printf '>a,b\nACGT\n') > more.fa
        svsignal call -r more.fa s.signals | svsignal convert - | kinds 2>&1)"),
              true_kinds);
    rename_contig("x;y=[1]:2-3");
    EXPECT_EQ(output_of("svsignal call -r odd.fa odd.signals | svsignal convert - | kinds"), true_kinds);
}

TEST_F(OddText, AFileNameThatCannotNameASampleIsRefused) {
    output_of(R"(samtools view -h sample1.bam | grep -v ^@RG > $'a\tb.sam'; samtools fastq sample1.bam > $'a\tb.fq')");
    for (const std::string command : {"extract -o bad a?b.sam", "run -r ref.fa -o bad a?b.sam"}) {
        expect_refusal("svsignal " + command, "holds a tab or line break", 2);
    }
    const Outcome raw = run("svsignal run -r ref.fa -o bad a?b.fq");
    EXPECT_EQ(raw.status, 2);
    EXPECT_THAT(raw.err, HasSubstr("holds a tab or line break"));
}

TEST_F(OddText, NoTableHoldsAFormula) {
    output_of(R"(svsignal simulate -o t --trios 1 --length 30000 --depth 1
        odd() { sed -e 's/child1/=1+1/g; s/father1/@sum/g; s/mother1/+x/g; s/population1/-p/' "$@"; }
        zcat t/truth.vcf.gz | odd | awk -v OFS='\t' '!/^#/ { $3 = "=id" NR } 1' > =all.vcf; sed '$d' =all.vcf > @some.vcf
        svsignal cohort --ped <(odd t/families.ped) --populations <(odd t/populations.tsv) -o out/cohort ./=all.vcf
        svsignal bench -b =all.vcf -c =all.vcf -c ./@some.vcf --all-samples -o out/bench
        svsignal convert =all.vcf -o out/calls.bed; svsignal convert =all.vcf -o out/calls.bedpe
        svsignal extract --sample ==s -o odd.signals <(samtools view -h sample1.bam | grep -v ^@RG)
        svsignal novel -r ref.fa -o out/novel odd.signals; svsignal view odd.signals spans -o out/spans.tsv
        svsignal call -r ref.fa odd.signals | svsignal adjacencies -r ref.fa -o out/a.bedpe --derivatives out/d.bed -)");
    const std::string tables = "grep -r --include '*.tsv' --include '*.bed*' ";
    EXPECT_EQ(output_of(tables + R"(-lP '(^|\t)([=@]|[-+][a-z])' out || :)"), "");
    EXPECT_THAT(output_of(tables + "-l \"'=\" out"),
                testing::AllOf(HasSubstr("trios.tsv"), HasSubstr("genotypes.tsv"), HasSubstr("presence.tsv"),
                               HasSubstr("calls.bedpe")));
    EXPECT_THAT(output_of("svsignal convert out/calls.bed | bcftools query -f '%ID\\n'"), testing::StartsWith("=id"));
    EXPECT_THAT(output_of("svsignal report out/bench"), HasSubstr("@some"));
}

}  // namespace
}  // namespace svsignal
