#include "tests/end_to_end/short_read_fixture.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;

class GivenAlleles : public ShortReads {
protected:
    std::string records;

    /// `start` counts from 0.
    void add(Position start, const std::string& ref, const std::string& alt, const std::string& rest) {
        records += fmt::format("chr1\t{}\t.\t{}\t{}\t.\t{}\n", start + 1, ref, alt, rest);
    }

    void write_vcf(const std::string& columns = "") {
        sandbox.write("given.vcf",
                      "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO" + columns + '\n' + records);
    }

    [[nodiscard]] std::string at(Position start, Position length = 1) const { return chr1.substr(start, length); }
};

TEST_F(GivenAlleles, AreGenotypedAlikeHoweverTheyAreWritten) {
    const std::string scar = random_bases(120, 2);
    sequence(chr1, {.depth = 20});
    sequence(at(0, 3000) + at(3400, 5200) + at(8000, 6000) + scar + at(14'600, 4400) + at(19'500, 4500), {.depth = 20});
    calls();
    add(2950, at(2950, 500), at(2950, 50) + at(3400, 50), ".\tEND=2951");
    add(7999, at(7999), at(7999, 601), ".\tSVTYPE=INS");
    add(13'999, at(13'999, 601), at(13'999) + scar, ".\tSVTYPE=DEL;END=14600;SVLEN=-600");
    add(18'999, at(18'999), "<DEL>", ".\tSVTYPE=CNV;END=19500");
    add(21'999, at(21'999), at(21'999, 601), ".\tSVTYPE=INS");
    write_vcf();
    EXPECT_EQ(output_of("svsignal genotype -r ref.fa --sites given.vcf out/s.signals | bcftools query -f '[%GT] '"),
              "0/1 0/1 0/1 0/1 0/0 ");
}

TEST_F(GivenAlleles, MakeTheHaplotypesOfASimulatedPerson) {
    const std::string inserted = random_bases(80, 2);
    const std::string snv(1, complement(chr1[500]));
    add(500, at(500), snv, "PASS\t.\tGT\t1|0");
    add(2999, at(2999, 101), at(2999) + ',' + at(2999, 101) + inserted, "PASS\t.\tGT\t1|2");
    add(3050, at(3050), "*," + at(3050) + "T", "PASS\t.\tGT\t2|0");
    add(5999, at(5999), "<DEL>", "LowQual\tEND=6500\tGT\t1|1");
    add(8999, at(8999), "<INV>", "PASS\tEND=9400\tGT\t0|1");
    add(11'999, at(11'999), "<DUP>", "PASS\tEND=12300\tGT\t1/1");
    add(14'999, at(14'999), "<INS>", "PASS\tSVLEN=300\tGT\t0|1");
    write_vcf("\tFORMAT\tann");
    output_of("svsignal simulate -r ref.fa --haplotypes given.vcf --reads assembly -o sim");
    EXPECT_THAT(warnings, HasSubstr("as their bases are not given: 1"));
    EXPECT_THAT(warnings, HasSubstr("overlap an earlier one of their haplotype: 1"));
    const auto expect_haplotype = [&](int side, const std::string& bases) {
        const std::string made = output_of(fmt::format("tail -n +2 sim/ann.hap{}.fa | tr -d '\\n'", side));
        EXPECT_TRUE(made == bases || made == reverse_complement(bases)) << side;
    };
    const std::string rest = at(9400, 2900) + at(12'000, 12'000);
    expect_haplotype(1, at(0, 500) + snv + at(501, 2499) + at(3100, 6300) + rest);
    expect_haplotype(2, at(0, 3100) + inserted + at(3100, 5900) + reverse_complement(at(9000, 400)) + rest);
    EXPECT_EQ(
        output_of("bcftools norm -f ref.fa --check-ref e sim/truth.vcf.gz >/dev/null; " + listing("sim/truth.vcf.gz")),
        "DEL 3000 -100 1|0\nINS 3100 80 0|1\nINV 9000 400 0|1\nDUP 12000 300 1|1\n");
}

TEST_F(GivenAlleles, OfAnotherReferenceAreRefused) {
    add(500, std::string(1, complement(chr1[500])), at(500), "PASS\t.\tGT\t1|0");
    write_vcf("\tFORMAT\tann");
    const Outcome outcome = sandbox.run("svsignal simulate -r ref.fa --haplotypes given.vcf -o sim");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr("given.vcf, line 3: REF is not what the reference has there"));
    EXPECT_FALSE(std::filesystem::exists(sandbox / "sim/truth.vcf.gz"));
    EXPECT_EQ(sandbox.run("svsignal simulate --haplotypes given.vcf -o sim").status, 2);
    EXPECT_EQ(sandbox.run("svsignal simulate -r ref.fa --haplotypes given.vcf --trios 1 -o sim").status, 2);
}

}  // namespace
}  // namespace svsignal
