#include <gmock/gmock.h>

#include "libsignal/genome/bases.hpp"
#include "tests/support/program.hpp"
#include "tests/support/random_bases.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;

/// Three samples with none, one and two copies of an allele of the test's making.
class NovelPlacement : public testing::Test {
protected:
    void sequence(const std::string& reference, const std::string& allele) const {
        box.write("ref.fa", ">chr1\n" + reference + "\n");
        for (const int copies : {0, 1, 2}) {
            box.write("copies" + std::to_string(copies) + ".fa",
                      ">a\n" + (copies > 0 ? allele : reference) + "\n>b\n" + (copies > 1 ? allele : reference) + "\n");
        }
        output_of(
            "for n in 0 1 2; do svsignal simulate -o reads -r copies$n.fa --variants 0 --small-variants 0 --depth 20"
            " --gc-bias 0 --fastq && svsignal run -r ref.fa --sample s$n -o s$n reads/*.fastq.gz || exit; done");
    }

    std::string output_of(const std::string& script) const {  // NOLINT(modernize-use-nodiscard): some only must succeed
        const Outcome outcome = box.run(script);
        EXPECT_EQ(outcome.status, 0) << script << '\n' << outcome.err;
        return outcome.out;
    }

    /// Calls with the novel caller alone, into `novel/`.
    void place(const std::vector<std::string>& contigs) const {
        std::string fasta;
        for (const std::string& bases : contigs) fasta += ">contig\n" + bases + "\n";
        box.write("given.fa", fasta);
        output_of("svsignal novel -r ref.fa -o novel --contigs given.fa s?/*.signals");
    }

    [[nodiscard]] std::string records_of(const std::string& file, const std::string& fields = "%ALT") const {
        return output_of("bcftools query -f '%POS %SVTYPE " + fields + "[ %GT]\\n' " + file);
    }

    /// Neither end of `inserted` is like the reference beyond its cut.
    const std::string left = random_bases(3995, 1) + "CCCCC";
    const std::string inserted = "AAAAA" + random_bases(1990, 2) + "AAAAA";
    const std::string right = "GGGGG" + random_bases(3995, 3);
    const std::string left_half = left.substr(3700) + inserted.substr(0, 700);
    const std::string right_half = inserted.substr(1300) + right.substr(0, 300);
    Sandbox box;
};

TEST_F(NovelPlacement, OnePlacedEndMakesASingleBreakend) {
    sequence(left + right, left + inserted + right);
    for (const auto& [contig, record] :
         {std::pair{left_half, "4000 BND C" + inserted.substr(0, 700) + "."},
          {reverse_complement(right_half), "4001 BND ." + inserted.substr(1300) + "G"}}) {
        place({contig});
        EXPECT_THAT(box.read("novel/placements.tsv"), HasSubstr("supercontig1\tone-end\tchr1\t4000\n"));
        EXPECT_EQ(records_of("novel/calls.vcf.gz"), record + " 0/0 0/1 1/1\n");
        output_of("svsignal genotype -r ref.fa --sites novel/calls.vcf.gz -o again.vcf s?/*.signals");
        EXPECT_EQ(output_of("grep -v '^#' again.vcf | cut -f 1-7,9-"),
                  output_of("bcftools view -H novel/calls.vcf.gz | cut -f 1-7,9-"));
        output_of(
            "svsignal call -r ref.fa --callers novel --supercontigs novel --symbolic -o symbolic.vcf s?/*.signals"
            " && bcftools norm -f ref.fa --check-ref e symbolic.vcf"
            " && svsignal genotype -r ref.fa --sites symbolic.vcf -o again.vcf s?/*.signals");
        EXPECT_EQ(records_of("again.vcf"), record.substr(0, 4) + " BND <BND> 0/0 0/1 1/1\n");
        // The insertion caller finds the whole insertion, which leaves the breakend nothing to tell.
        output_of("svsignal call -r ref.fa --supercontigs novel -o all.vcf s?/*.signals");
        EXPECT_EQ(records_of("all.vcf", "%SVLEN"), "4000 INS 2000 0/0 0/1 1/1\n");
    }
}

TEST_F(NovelPlacement, AHealedBreakIsASingleBreakendThatEveryCommandReads) {
    sequence(left + right, left + inserted);
    output_of("svsignal call -r ref.fa --callers novel,insertion,breakend -o calls.vcf s?/*.signals");
    EXPECT_EQ(records_of("calls.vcf", "%CALLER"), "4000 BND novel 0/0 0/1 1/1\n");
    EXPECT_EQ(output_of("bcftools view -o calls.bcf calls.vcf 2>&1 && bcftools index calls.bcf 2>&1"), "");
    EXPECT_EQ(output_of("svsignal convert --join-breakends calls.vcf | grep -v '^#'"),
              output_of("grep -v '^#' calls.vcf"));
    EXPECT_EQ(output_of("svsignal convert -o calls.bedpe calls.vcf && tail -n +2 calls.bedpe | cut -f 1-6"),
              "chr1\t3999\t4000\t.\t-1\t-1\n");
    EXPECT_THAT(output_of("svsignal bench -b calls.vcf -c calls.vcf -o scores 2>&1 && cat scores/*.json"),
                HasSubstr("no-mate"));
    EXPECT_THAT(output_of("svsignal cohort -o checks calls.vcf > /dev/null && cat checks/*.tsv"), HasSubstr("BND_"));
    EXPECT_EQ(output_of("svsignal adjacencies -r ref.fa calls.vcf | sed '/^#/d'"), "");
    EXPECT_THAT(output_of("svsignal report -r ref.fa -o report.html calls.vcf s?/*.signals && cat report.html"),
                HasSubstr("BND_"));
}

TEST_F(NovelPlacement, TwoSupercontigsThatFaceEachOtherMakeOneInsertion) {
    sequence(left + right, left + inserted + right);
    place({left_half, right_half});
    EXPECT_EQ(records_of("novel/calls.vcf.gz", "%LEFT_SVINSSEQ %RIGHT_SVINSSEQ"),
              "4000 INS " + inserted.substr(0, 700) + " " + inserted.substr(1300) + " 0/0 0/1 1/1\n");
    // They overlap by less than k.
    place({left_half, inserted.substr(660) + right.substr(0, 300)});
    EXPECT_EQ(records_of("novel/calls.vcf.gz"), "4000 INS C" + inserted + " 0/0 0/1 1/1\n");
}

TEST_F(NovelPlacement, GenotypesInsertionsBetweenTwoCopiesOfAFlank) {
    std::string reference = left;
    std::string allele = left;
    std::string expected;
    // From a target site to a flank that no fragment spans.
    for (const unsigned flank_bp : {20, 200, 450, 700}) {
        const std::string flank = random_bases(flank_bp, flank_bp);
        const std::string added = random_bases(799, flank_bp + 1) + "A";
        const std::string onward = random_bases(3999, flank_bp + 2) + "C";
        expected += std::to_string(reference.size()) + " INS " + std::to_string(flank_bp + 800) + " 0/0 0/1 1/1\n";
        reference += flank + onward;
        allele.append(flank).append(added).append(flank).append(onward);
    }
    sequence(reference, allele);
    output_of(
        "svsignal call -r ref.fa -o calls.vcf s?/*.signals"
        " && svsignal genotype -r ref.fa --sites calls.vcf -o again.vcf s?/*.signals");
    EXPECT_EQ(records_of("calls.vcf", "%SVLEN"), expected);
    EXPECT_EQ(records_of("again.vcf", "%SVLEN"), expected);
}

}  // namespace
}  // namespace svsignal
