#include "tests/end_to_end/short_read_fixture.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;
using testing::Not;

class DirtyLibrary : public ShortReads {
protected:
    static constexpr const char* true_calls = "DEL 6000 -500 0/1\nINS 15500 90 0/1\n";

    void sequence_carrier(const Protocol& protocol) {
        sequence(chr1, protocol);
        sequence(chr1.substr(0, 6000) + chr1.substr(6500, 9000) + random_bases(90, 2) + chr1.substr(15'500), protocol);
    }

    [[nodiscard]] double rate(const std::string& artefact) const {
        return summary()["libraries"][0]["artefacts"][artefact];
    }

    /// The molecule goes on along its other strand, from a little before where it turned.
    std::string folded(const std::string& molecule) {
        const Position turn = std::ssize(molecule) / 2 + below(std::ssize(molecule) / 2 - 20);
        const Position back_bp = std::ssize(molecule) - turn;
        return molecule.substr(0, turn) +
               reverse_complement(molecule.substr(std::max<Position>(0, turn - back_bp - below(50)), back_bp));
    }
};

TEST_F(DirtyLibrary, ACleanOneHasNoArtefactsAndNoWarning) {
    sequence_carrier({});
    EXPECT_EQ(calls(), true_calls);
    EXPECT_THAT(warnings, Not(HasSubstr("warning")));
    const nlohmann::json rates = summary()["libraries"][0]["artefacts"];
    ASSERT_EQ(rates.size(), 6);
    for (const auto& [artefact, share] : rates.items()) EXPECT_LT(share, 0.002) << artefact;
    EXPECT_EQ(summary()["design"], "whole-genome");
}

TEST_F(DirtyLibrary, ReadsThatRunIntoAKnownAdapterSupportVariants) {
    sequence_carrier({.depth = 30, .fragment_bp = 115});
    EXPECT_EQ(calls(), true_calls);
    EXPECT_GT(rate("adapters"), 0.9);
    EXPECT_THAT(warnings, HasSubstr("run into the adapter"));
}

TEST_F(DirtyLibrary, AnUnknownAdapterIsLearnedBehindTheMatesBarcode) {
    const auto with_barcodes = [&](const std::string& molecule) { return any_bases(9) + molecule + any_bases(9); };
    sequence_carrier({.depth = 20, .fragment_bp = 110, .prepare = with_barcodes, .adapter = random_bases(40, 3)});
    EXPECT_EQ(calls(), true_calls);
    EXPECT_GT(rate("technical_ends"), 0.9);
}

TEST_F(DirtyLibrary, StaggeredBarcodesAreIgnored) {
    sequence_carrier({.prepare = [&](const std::string& molecule) { return any_bases(18 + below(6)) + molecule; }});
    EXPECT_EQ(calls(), true_calls);
    EXPECT_NEAR(rate("technical_ends"), 0.5, 0.05);
    EXPECT_THAT(warnings, HasSubstr("barcode or primer"));
}

TEST_F(DirtyLibrary, APrimerOnSomeReadsIsLearnedByItsBases) {
    const std::string primer = random_bases(30, 4);
    sequence_carrier({.prepare = [&](const std::string& molecule) {
        return (below(4) == 0 ? primer : "") + molecule + (below(4) == 0 ? reverse_complement(primer) : "");
    }});
    EXPECT_EQ(calls(), true_calls);
    EXPECT_NEAR(rate("technical_ends"), 0.25, 0.03);
}

TEST_F(DirtyLibrary, ReadsThatFadeIntoPolyGAtOnePlaceAreNoInsertion) {
    sequence_carrier({});
    for (Position start = 0; start < 24; ++start) {
        // The forward reads fade after base 11,000, and the reverse ones before it.
        const Position kept_bp = 50 + 2 * start;
        const std::string faded(read_bp, 'G');
        read_molecule(chr1.substr(11'000 - kept_bp, kept_bp) + faded + chr1.substr(11'150, read_bp));
        read_molecule(chr1.substr(10'700, read_bp) + reverse_complement(faded) + chr1.substr(11'000, kept_bp));
    }
    EXPECT_EQ(calls(), true_calls);
    EXPECT_NEAR(rate("poly_g"), 48.0 / 4800, 0.002);
}

TEST_F(DirtyLibrary, FoldBacksAreMeasuredAndMakeNoCall) {
    sequence_carrier({.depth = 25, .fragment_bp = 220, .prepare = [&](const std::string& molecule) {
                          return below(5) == 0 ? folded(molecule) : molecule;
                      }});
    EXPECT_EQ(calls(), true_calls);
    EXPECT_GT(rate("fold_backs"), 0.05);
    EXPECT_THAT(warnings, HasSubstr("fold-back chimeras"));
}

TEST_F(DirtyLibrary, CopiesOfOneChimeraCountOnce) {
    const std::string chr2 = random_bases(6000, 5);
    set_reference(">chr1\n" + chr1 + "\n>chr2\n" + chr2);
    const Protocol amplified{.copies = [&](Interval) { return 1 + static_cast<int>(below(2)); }};
    sequence_carrier(amplified);
    sequence(chr2, amplified);
    sequence(chr2, amplified);
    for (int copy = 0; copy < 12; ++copy) {
        read_molecule(chr1.substr(10'000, 90) + chr2.substr(3000, 300));
        read_molecule(chr1.substr(20'000, 200) + chr2.substr(1000, 200));
    }
    EXPECT_EQ(calls(), true_calls);
    EXPECT_NEAR(rate("unmarked_duplicates"), 1.0 / 3, 0.03);
    EXPECT_THAT(warnings, HasSubstr("duplicates without the flag"));
}

TEST_F(DirtyLibrary, ChimerasAreMeasuredButATranslocationIsNotAmongThem) {
    const std::string chr2 = random_bases(24'000, 5);
    set_reference(">chr1\n" + chr1 + "\n>chr2\n" + chr2);
    sequence(chr1.substr(0, 12'000) + chr2.substr(12'000), {.depth = 30});
    sequence(chr2.substr(0, 12'000) + chr1.substr(12'000), {.depth = 30});
    EXPECT_THAT(calls(), HasSubstr("BND 12000"));
    EXPECT_LT(rate("chimeras"), 0.001);
    for (int pair = 0; pair < 25; ++pair) {
        read_molecule(chr1.substr(900 * pair, 200) + chr2.substr(900 * (pair * 7 % 25), 200));
    }
    calls();
    EXPECT_NEAR(rate("chimeras"), 25.0 / 4825, 0.001);
}

TEST_F(DirtyLibrary, EqualsSignsAreTheReferencesBases) {
    sequence_carrier({});
    calls();
    output_of("samtools calmd -e -b out/s.aligned.bam ref.fa > equals.bam");
    const auto evidence = [&](const std::string& bam) {
        return output_of("svsignal extract -r ref.fa -o e.signals " + bam + "; svsignal view e.signals evidence");
    };
    EXPECT_EQ(evidence("equals.bam"), evidence("out/s.aligned.bam"));
    const Outcome refused = sandbox.run("svsignal extract -o bad.signals equals.bam");
    EXPECT_EQ(refused.status, 1);
    EXPECT_THAT(refused.err, HasSubstr("has '=' for the reference's bases; give the reference with -r"));
}

}  // namespace
}  // namespace svsignal
