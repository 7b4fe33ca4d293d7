#include <cmath>
#include <random>

#include <gmock/gmock.h>

#include "libsignal/error.hpp"
#include "libsignal/vcf/text_fields.hpp"
#include "tests/support/program.hpp"
#include "tools/callsets/cohort/cohort.hpp"
#include "tools/callsets/cohort/statistics.hpp"

namespace svsignal::cohort {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Call diploid(int copies) { return {2, static_cast<std::uint8_t>(copies)}; }
Call haploid(int copies) { return {1, static_cast<std::uint8_t>(copies)}; }

/// A VCF that is written with spaces for tabs, and its analysis.
class CohortChecks : public testing::Test {
protected:
    void add(std::string_view place, std::string_view genotypes, std::string_view id_to_info = ". A <DEL> . PASS .") {
        records += fmt::format("{} {} GT:GQ {}\n", place, id_to_info, genotypes);
    }

    /// Samples `s0`, `s1` and so on, with these copies.
    void add_dosages(Position position, const std::vector<int>& dosages) {
        std::vector<std::string> names;
        std::vector<std::string> genotypes;
        for (const int dosage : dosages) {
            names.push_back(fmt::format("s{}", names.size()));
            genotypes.emplace_back(std::array{"0/0", "0/1", "1/1"}[dosage]);
        }
        samples = vcf::join(names, " ");
        add(fmt::format("1 {}", position), vcf::join(genotypes, " "));
    }

    Findings run() {
        std::string text =
            "##fileformat=VCFv4.2\n#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT " + samples + "\n" + records;
        std::ranges::replace(text, ' ', '\t');
        request.calls = sandbox.write("calls.vcf", text);
        request.folder = sandbox / "out";
        if (samples.starts_with("kid"))
            request.pedigree = sandbox.write("ped", "f kid pa ma 1\nf pa 0 0 1\nf ma 0 0 2");
        return analyse(request);
    }

    Sandbox sandbox;
    Request request;
    std::string samples = "kid pa ma";
    std::string records;
};

TEST(CohortInheritance, AgreesWithEveryWayToDrawTwoGametes) {
    for (int father = 0; father <= 2; ++father) {
        for (int mother = 0; mother <= 2; ++mother) {
            std::array<int, 3> ways{};
            Tally total;
            for (int draw = 0; draw < 4; ++draw) {
                const int child = (draw % 2 < father) + (draw / 2 < mother);
                ++ways[child];
                total += judge_trio(diploid(child), diploid(father), diploid(mother));
            }
            EXPECT_EQ(total.meioses, 4 * (father % 2 + mother % 2));
            EXPECT_EQ(2 * total.transmitted, total.meioses);
            for (int child = 0; child <= 2; ++child) {
                EXPECT_EQ(judge_trio(diploid(child), diploid(father), diploid(mother)).errors, ways[child] == 0);
                EXPECT_EQ(total.intercross[child], father == 1 && mother == 1 ? ways[child] : 0);
            }
        }
    }
}

TEST(CohortInheritance, FollowsHaploidChromosomes) {
    const Tally error{.checked = 1, .errors = 1};
    const Tally consistent{.checked = 1};
    EXPECT_EQ(judge_trio(haploid(1), haploid(1), diploid(0)), error);
    EXPECT_EQ(judge_trio(haploid(0), haploid(1), diploid(0)), consistent);
    EXPECT_EQ(judge_trio(haploid(1), haploid(0), diploid(1)), (Tally{.checked = 1, .meioses = 1, .transmitted = 1}));
    EXPECT_EQ(judge_trio(diploid(0), haploid(1), diploid(0)), error);
    EXPECT_EQ(judge_trio(haploid(1), haploid(1), haploid(0)), consistent);
    EXPECT_EQ(judge_trio(haploid(1), haploid(0), haploid(0)), error);
}

TEST(CohortStatistics, MatchClosedForms) {
    EXPECT_NEAR(fair_coin_p(8, 10), 2 * (1 + 10 + 45) / 1024.0, 1e-12);
    EXPECT_EQ(fair_coin_p(5, 10), 1);
    // The values 0, 2 against 3, 5 give t^2 = 4.5 with two degrees of freedom.
    EXPECT_NEAR(welch_p({2, 2, 4}, {2, 8, 34}), 1 - std::sqrt(4.5 / 6.5), 1e-12);
}

TEST_F(CohortChecks, CountsCalledAutosomalTriosWithACarrier) {
    add("1 100", "0/1:60 0/1:60 0/0:60");
    add("1 200", "0|0:60 0|0:60 1|0:60");
    add("1 300", "0/0:17.9 1/1:60 0/0:60");
    add("1 400", "0/0:60 0/0:60 0/0:60");
    add("1 500", "1/1:60 ./1:60 0/0:60");
    add("1 600", "1/1:60 0/0:60 0/0:60", ". A <DEL> . LowQual .");
    add("1 700", "1/1:60 0/0:60 0/0:60", ". A C . PASS .");
    add("chrX 100", "0/0:60 1/1:60 0/0:60");
    const Findings findings = run();
    EXPECT_EQ(findings.families.by_trio[0], (Tally{.checked = 3, .errors = 1, .meioses = 2, .transmitted = 1}));
    EXPECT_EQ(findings.lowest_quality, 18);
    EXPECT_EQ(findings.census.sites.size(), 6);
    EXPECT_THAT(sandbox.read("out/summary.json"), HasSubstr("\"mendelian_error_rate\": 0.3333"));
    EXPECT_THAT(sandbox.read("out/inheritance.tsv"), HasSubstr("\nall\t18\t2\t0\t0\t2\t1\t0.5\t"));
    EXPECT_THAT(sandbox.read("out/sample-counts.tsv"), HasSubstr("\npa\tall\t1\t3\t1\t2\t2\t3\t0\t"));
}

TEST_F(CohortChecks, CountsMatesOnceAndEachAltAlone) {
    const std::string genotypes = "0/1 0/1 0/0";
    add("1 100", genotypes, "a A A[2:505[ . PASS MATEID=b");
    add("1 200", genotypes, ". A A[2:600[ . PASS .");
    add("1 300", genotypes, "lone A A[2:700[ . PASS MATEID=gone");
    add("2 500", genotypes, "b A ]1:103]A . PASS MATEID=a");
    add("2 600", genotypes, ". A ]1:200]A . PASS .");
    add("2 900", "1/2 0/1 2/2", ". A <DEL>,<DUP> . PASS END=999");
    const Findings findings = run();
    EXPECT_EQ(findings.census.sites_by_type[vcf::SvType::breakend], 3);
    EXPECT_EQ(findings.families.by_trio[0], (Tally{.checked = 5, .meioses = 4, .transmitted = 4}));
}

TEST_F(CohortChecks, WritesConfidentDeNovoCandidatesSortedAndWithTheirMates) {
    add("1 900", "0/1:50 0/0:99 0/0:99");
    add("2 500", "0/1 0/0 0/0", "b A ]1:100]A . PASS MATEID=a");
    add("1 100", "0/1 0/0 0/0", "a A A[2:500[ . PASS MATEID=b");
    add("1 200", "0/1:99 0/0:49 0/0:99");
    add("1 300", "0/1:99 ./.:99 0/0:99");
    add("1 400", "1/1:99 0/1:99 0/0:99");
    EXPECT_THAT(run().de_novo, ElementsAre(2));
    const Outcome query = sandbox.run(R"(bcftools query -r 1,2 -f '%CHROM:%POS %DENOVO_IN,' out/de-novo.vcf.gz)");
    EXPECT_EQ(query.out + query.err, "1:100 kid,1:900 kid,2:500 kid,");
}

TEST_F(CohortChecks, TestsEquilibriumWithinPopulations) {
    std::vector<int> fixed_difference(40);
    std::fill_n(fixed_difference.begin(), 20, 2);
    add_dosages(100, fixed_difference);
    add_dosages(200, std::vector<int>(40, 1));
    EXPECT_EQ(run().census.sites_out_of_equilibrium(), 2);

    std::string table = "\xEF\xBB\xBFsample,population\r\n";
    for (int sample = 0; sample < 40; ++sample) table += fmt::format("s{},{}\r\n", sample, sample < 20 ? "N" : "S");
    request.populations = sandbox.write("populations.csv", table);
    request.filtered_calls = sandbox / "kept.vcf";
    EXPECT_EQ(run().census.sites_out_of_equilibrium(), 1);
    EXPECT_EQ(sandbox.run("grep -v '^#' kept.vcf | cut -f2").out, "100\n");
    EXPECT_THAT(sandbox.read("out/population-counts.tsv"), HasSubstr("\nN\t20\t2\t1\t2\t0\tNA\t2\t"));
}

TEST_F(CohortChecks, PrunesLinkedSitesAndFindsTheExactComponents) {
    add_dosages(1000, {0, 0, 2, 2});
    add_dosages(2000, {2, 2, 0, 0});
    add_dosages(3000, {0, 2, 0, 2});
    add_dosages(4000, {1, 1, 1, 1});
    add_dosages(900'000, {0, 0, 2, 2});
    const Findings findings = run();
    EXPECT_EQ(sandbox.run("zcat out/dosages.tsv.gz | cut -f2- | tail -n 4").out,
              "0\t0\t0\n0\t2\t0\n2\t0\t2\n2\t2\t2\n");
    ASSERT_EQ(findings.components.size(), 2);
    EXPECT_NEAR(findings.components[0].variance_share, 2.0 / 3, 1e-9);
    const std::vector<double>& scores = findings.components[0].scores;
    EXPECT_NEAR(scores[0] * scores[1], 2, 1e-9);
    EXPECT_NEAR(scores[0] * scores[3], -2, 1e-9);
}

TEST(CohortComponents, SeparatePopulationsAndPutAChildBetweenItsParents) {
    constexpr std::size_t founders = 100;
    Samples samples{.members = std::vector<Sample>(founders + 1)};
    samples.members.back().is_founder = false;
    std::mt19937 random(1);
    std::vector<Marker> markers(200, {.standardised = {-1, 0, 1, 0}});
    for (Marker& marker : markers) {
        const std::size_t common_in = random() % 2;
        for (std::size_t sample = 0; sample < founders; ++sample) {
            marker.dosages.push_back(random() % 2 + (sample % 2 == common_in));
        }
        marker.dosages[0] = 2 * (common_in == 0);
        marker.dosages[1] = 2 * (common_in == 1);
        marker.dosages.push_back(1);
    }
    const std::vector<double> scores = principal_components(markers, samples, 3).at(0).scores;
    for (std::size_t sample = 0; sample < founders; ++sample)
        EXPECT_EQ(scores[sample] * scores[0] > 0, sample % 2 == 0);
    EXPECT_NEAR(scores.back(), (scores[0] + scores[1]) / 2, 1e-9);
}

TEST_F(CohortChecks, GivesNullRatesForAnEmptyCallSet) {
    run();
    EXPECT_THAT(sandbox.read("out/summary.json"), HasSubstr("\"transmission_rate\": null"));
    EXPECT_THAT(sandbox.read("out/cohort.html"), testing::Not(HasSubstr("<svg")));
}

TEST_F(CohortChecks, RefusesBadInputAndLeavesNothing) {
    const auto refusal = [](const char* text) { return testing::ThrowsMessage<Error>(HasSubstr(text)); };
    add("1 100", "0/1:high 0/0 0/0");
    EXPECT_THAT([&] { run(); }, refusal("line 3"));
    EXPECT_FALSE(std::filesystem::exists(sandbox / "out"));
    samples = "a b c";
    EXPECT_THAT([&] { run(); }, refusal("has names such as ma"));
    samples = "a b a";
    EXPECT_THAT([&] { run(); }, refusal("two samples are named a"));
}

}  // namespace
}  // namespace svsignal::cohort
