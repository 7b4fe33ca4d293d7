#include "tests/end_to_end/short_read_fixture.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;
using testing::Not;

class PartialCoverage : public ShortReads {
protected:
    /// Reads the molecules that overlap one of `targets`, which are places in the haplotype.
    static Protocol capture(const std::vector<Interval>& targets, double depth) {
        return {.depth = depth, .fragment_bp = 300, .copies = [targets](Interval molecule) {
                    constexpr Position bait_bp = 60;
                    return std::ranges::any_of(
                        targets, [&](Interval target) { return target.shared_length(molecule) >= bait_bp; });
                }};
    }

    /// Three exons without variants, and one from 12,000 to 12,200.
    void sequence_panel(const std::string& haplotype) {
        const std::vector<Interval> targets{{1000, 1300}, {4000, 4300}, {8000, 8300}, {12'000, 12'200}};
        sequence(chr1, capture(targets, 80));
        sequence(haplotype, capture(targets, 80));
    }
};

TEST_F(PartialCoverage, APanelIsRecognisedAndItsGapsAreNoLosses) {
    sequence_panel(chr1);
    EXPECT_EQ(calls(), "");
    EXPECT_EQ(summary()["design"], "panel");
    EXPECT_THAT(warnings, HasSubstr("copy number is not called from targeted data"));
    sandbox.write("sites.bed", "chr1\t4100\t8100\tDEL\n");
    EXPECT_EQ(output_of("svsignal genotype -r ref.fa --sites sites.bed out/s.signals | bcftools query -f '[%GT %CN]'"),
              "0/0 .");
}

TEST_F(PartialCoverage, ADeletionAtATargetsEdgeIsJudgedByTheDepthThere) {
    sequence_panel(chr1.substr(0, 12'400) + chr1.substr(13'000));
    EXPECT_EQ(calls(), "DEL 12400 -600 0/1\n");
}

TEST_F(PartialCoverage, AnInsertionWithOneCoveredSideIsCalled) {
    sequence_panel(chr1.substr(0, 12'300) + random_bases(300, 2) + chr1.substr(12'300));
    EXPECT_EQ(calls(), "INS 12300 . 0/1\n");
}

TEST_F(PartialCoverage, EveryPairOfAnAmpliconCounts) {
    for (int pair = 0; pair < 60; ++pair) {
        read_molecule(chr1.substr(3000, 260));
        read_molecule(chr1.substr(9000, 320));
        read_molecule(chr1.substr(9000, 80) + chr1.substr(9140, 180));
    }
    EXPECT_EQ(calls(), "DEL 9100 -60 0/1\n");
    EXPECT_EQ(summary()["design"], "amplicons");
    EXPECT_THAT(warnings, Not(HasSubstr("duplicates")));
}

TEST_F(PartialCoverage, ADeepOrganelleMakesNoAmpliconsOfAGenome) {
    const std::string organelle = random_bases(1500, 2);
    set_reference(">chr1\n" + chr1 + "\n>chrM\n" + organelle);
    sequence(chr1);
    sequence(organelle, {.depth = 2500, .is_circular = true});
    EXPECT_EQ(calls(), "");
    EXPECT_EQ(summary()["design"], "whole-genome");
}

TEST_F(PartialCoverage, AJunctionBetweenSlicesIsNoDeletionOfWhatWasLeftOut) {
    const std::string rest = random_bases(100'000, 2);
    set_reference(">chr1\n" + chr1 + rest);
    sequence(chr1.substr(0, 10'000));
    sequence(rest.substr(80'000, 10'000));
    sequence(chr1.substr(0, 10'000));
    sequence(rest.substr(80'000, 10'000));
    for (int pair = 0; pair < 40; ++pair) {
        read_molecule((chr1.substr(4600, 400) + rest.substr(85'000, 400)).substr(10 * pair, 380 + pair % 7 * 5));
    }
    EXPECT_EQ(calls(), "BND 5000 . 0/1\nBND 109000 . 0/1\n");
    EXPECT_EQ(summary()["design"], "slice");
}

TEST_F(PartialCoverage, AHomozygousDeletionInASliceIsStillOne) {
    const std::string rest = random_bases(100'000, 2);
    set_reference(">chr1\n" + chr1 + rest);
    sequence(chr1.substr(0, 8000) + rest.substr(6000, 8000), {.depth = 30});
    EXPECT_EQ(calls(), "DEL 8000 -22000 1/1\n");
    EXPECT_EQ(summary()["design"], "slice");
}

}  // namespace
}  // namespace svsignal
