#include "tests/end_to_end/short_read_fixture.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;

/// A nuclear contig, and a plasmid of 8 kb at five times its depth that only its reads show to be circular.
class Plasmid : public ShortReads {
protected:
    const std::string circle = random_bases(8000, 2);

    std::string calls_of(const std::string& sampled) {
        set_reference(">chr1\n" + chr1 + "\n>plasmid\n" + circle);
        sequence(chr1);
        sequence(sampled, {.depth = 75, .is_circular = true});
        return calls("--ploidy 1");
    }

    void expect_other_commands_to_agree() {
        EXPECT_EQ(output_of("svsignal genotype -r ref.fa --ploidy 1 --sites out/calls.vcf.gz -o g.vcf out/s.signals; " +
                            listing("g.vcf")),
                  output_of(listing("out/calls.vcf.gz")));
        EXPECT_EQ(output_of("svsignal report -r ref.fa --images figures out/calls.vcf.gz out/s.signals\n"
                            "ls figures | wc -l"),
                  "1\n");
        EXPECT_EQ(
            output_of("for part in 1-4000 4001-8000; do\n"
                      "svsignal call -r ref.fa --ploidy 1 --region plasmid:$part out/s.signals; done | grep -v ^#"),
            output_of("zcat out/calls.vcf.gz | grep -v ^#"));
    }
};

TEST_F(Plasmid, ItsOriginIsNoVariant) { EXPECT_EQ(calls_of(circle), ""); }

TEST_F(Plasmid, ADeletionIsJudgedAgainstItsOwnDepth) {
    EXPECT_EQ(calls_of(circle.substr(0, 2000) + circle.substr(3500)), "DEL 2000 -1500 1\n");
    EXPECT_EQ(output_of("bcftools query -f '[%CN]' out/calls.vcf.gz"), "0");
}

TEST_F(Plasmid, ADeletionOfMostOfItIsNoDuplicationOfTheRest) {
    EXPECT_EQ(calls_of(circle.substr(0, 1500) + circle.substr(6500)), "DEL 1500 -5000 1\n");
}

TEST_F(Plasmid, ADeletionAcrossTheOriginIsOneRecord) {
    EXPECT_EQ(calls_of(circle.substr(700, 6500)), "DEL 7200 -1500 1\n");
    expect_other_commands_to_agree();
}

TEST_F(Plasmid, ADeletionAcrossTheOriginMayBeInHalfOfTheMolecules) {
    set_reference(">chr1\n" + chr1 + "\n>chrM\n" + circle);
    sequence(chr1);
    sequence(circle, {.depth = 50, .is_circular = true});
    sequence(circle.substr(700, 6500), {.depth = 50, .is_circular = true});
    EXPECT_EQ(calls(), "DEL 7200 -1500 0/1\n");
}

TEST_F(Plasmid, ItsDepthIsNoGcBias) {
    // Enough bins to measure the bias on, all of them poorer in G and C than the circle.
    std::string nuclear = random_bases(110'000, 3);
    for (std::size_t at = 0; at < nuclear.size(); at += 4) nuclear[at] = "AT"[below(2)];
    const std::string organelle = random_bases(16'000, 4);
    set_reference(">chr1\n" + nuclear + "\n>chrM\n" + organelle);
    sequence(nuclear, {.depth = 8});
    sequence(organelle, {.depth = 50, .is_circular = true});
    sequence(organelle.substr(0, 6000) + organelle.substr(10'000), {.depth = 50, .is_circular = true});
    EXPECT_EQ(calls(), "DEL 6000 -4000 0/1\n");
    EXPECT_NEAR(std::stod(output_of("bcftools query -f '[%RD]' out/calls.vcf.gz")), 0.5, 0.08);
}

TEST_F(Plasmid, ADuplicationAcrossTheOriginIsOneRecord) {
    EXPECT_EQ(calls_of(circle + circle.substr(0, 700) + circle.substr(7200)), "DUP 7200 1500 1\n");
    expect_other_commands_to_agree();
}

TEST_F(Plasmid, AnInversionAcrossTheOriginIsOneRecord) {
    EXPECT_EQ(calls_of(circle.substr(700, 6500) + reverse_complement(circle.substr(7200) + circle.substr(0, 700))),
              "INV 7200 1500 1\n");
    expect_other_commands_to_agree();
}

TEST_F(Plasmid, AnInsertionAtTheOriginIsOneRecord) {
    EXPECT_EQ(calls_of(circle + random_bases(70, 3)), "INS 8000 70 1\n");
}

class OddReference : public ShortReads {};

TEST_F(OddReference, WhatFillsAGapIsNoVariantButADeletionAroundOneIs) {
    const auto gap = [](std::size_t length) { return std::string(length, 'N'); };
    // The gaps stand for 0, 300 and 30 bases, and the last lies within a deletion of 600 known ones.
    set_reference(">chr1\n" + chr1.substr(0, 4000) + gap(200) + chr1.substr(4000, 4000) + gap(100) +
                  chr1.substr(8300, 3700) + gap(1000) + chr1.substr(12'030, 4970) + gap(100) + chr1.substr(17'000));
    sequence(chr1.substr(0, 16'700) + chr1.substr(17'300), {.depth = 30});
    EXPECT_EQ(calls(), "DEL 17700 -700 1/1\n");
}

TEST_F(OddReference, ReadsOnAnAltContigSpeakForThePrimaryLocus) {
    const std::string inserted = random_bases(1200, 2);
    const std::string alt = chr1.substr(9000, 3000) + inserted + chr1.substr(12'000, 3000);
    sequence(chr1);
    sequence(chr1.substr(0, 12'000) + inserted + chr1.substr(12'000), {.depth = 25});
    EXPECT_EQ(calls(), "INS 12000 1200 0/1\n");

    // As ALT-aware BWA does: a read that has no place on chr1 goes to the ALT, and any other is repeated there.
    sandbox.write("alt.fa", ">other\n" + alt + '\n');
    EXPECT_EQ(output_of(R"(cat ref.fa alt.fa > both.fa
        svsignal run --no-report --no-igv -r alt.fa -o alt s.fq
        { printf '@SQ\tSN:chr1\tLN:24000\n@SQ\tSN:other\tLN:7200\tAH:*\n'
          awk -v OFS='\t' 'function key(second) { return $1 " " second }
            { second = int($2 / 128) % 2; is_unmapped = int($2 / 4) % 2 }
            FILENAME == ARGV[1] { if (!is_unmapped) on_alt[key(second)] = $0; next }
            { line = is_unmapped && key(second) in on_alt ? on_alt[key(second)] : $0; chosen[key(second)] = line }
            END { for (name in chosen) {
                $0 = chosen[name]; second = int($2 / 128) % 2; split(chosen[key(1 - second)], mate)
                $2 = 1 + 64 * (1 + second) + $2 % 8 - $2 % 4 + $2 % 32 - $2 % 16 + 2 * (mate[2] % 32 - mate[2] % 16)
                own = $1 OFS $2 OFS $3 OFS $4 OFS $5 OFS $6 OFS mate[3] OFS mate[4] OFS 0 OFS $10 OFS $11 OFS $12
                if ($3 != "chr1" || !(name in on_alt)) { print own; continue }
                $0 = on_alt[name]; $2 = 2048 + $2 % 256
                print own, "SA:Z:other," $4 "," (int($2 / 16) % 2 ? "-" : "+") "," $6 ",60,0;"; print } }' \
            <(samtools view -F 2048 alt/s.aligned.bam) <(samtools view -F 2048 out/s.aligned.bam)
        } | samtools sort -o aware.bam
        svsignal run --no-report --no-igv -r both.fa -o aware aware.bam; )" +
                        listing("aware/calls.vcf.gz")),
              "INS 12000 1200 0/1\n");
    EXPECT_THAT(warnings, testing::Not(HasSubstr("ALT")));
}

TEST_F(OddReference, AnAltContigHasNoPartInTheSamplesDepth) {
    const std::string alt = random_bases(40'000, 2);
    set_reference(">chr1\n" + chr1 + "\n>chr1_KI1v1_alt\n" + alt);
    sequence(chr1, {.depth = 30});
    sequence(alt, {.depth = 12});
    calls();
    EXPECT_NEAR(summary()["depth"].get<double>(), 30, 2);
}

TEST_F(OddReference, AlignmentsThatAreNotAltAwareGetAWarning) {
    set_reference(">chr1\n" + chr1 + "\n>chr1_KI1v1_alt\n" + chr1.substr(9000, 3000) + chr1.substr(12'500, 3000));
    sequence(chr1, {.depth = 30});
    EXPECT_THAT(calls(), testing::Not(HasSubstr("BND")));
    EXPECT_THAT(warnings, HasSubstr("align to a reference without ALT contigs"));
}

}  // namespace
}  // namespace svsignal
