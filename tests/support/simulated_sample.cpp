#include "tests/support/simulated_sample.hpp"

#include <algorithm>

namespace svsignal {

void SimulatedSample::SetUp() {
    static const Sandbox original;
    static const Outcome made = original.run(
        "svsignal simulate -o . --length 40000 --variants 4 --types deletion,duplication,inversion,novel --repeats 0"
        " --min-size 200 --max-size 900 --depth 24 && svsignal extract -o s.signals sample1.bam &&"
        " svsignal call -r ref.fa -o calls.vcf.gz s.signals");
    ASSERT_EQ(made.status, 0) << made.err;
    output_of("cp -a '" + (original / ".").string() + "' .");
}

Outcome SimulatedSample::run(const std::string& script) const {
    return sandbox_.run(R"(set -e
        records() { bcftools view -H "$@"; }
        kinds() { bcftools query -f '%SVTYPE\n' "$@" | sort | xargs; }
        edit_reads() { samtools view -h sample1.bam | awk -F '\t' -v OFS='\t' "!/^@/ { $1 } { print }"; }
        )" + script);
}

std::string SimulatedSample::output_of(const std::string& script) const {
    const Outcome outcome = run(script);
    EXPECT_EQ(outcome.status, 0) << script << '\n' << outcome.err;
    return outcome.out;
}

void SimulatedSample::expect_refusal(const std::string& script, const std::string& message, int status) const {
    const Outcome outcome = run(script);
    EXPECT_EQ(outcome.status, status) << script;
    EXPECT_THAT(outcome.err, testing::HasSubstr(message)) << script;
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << script << '\n' << outcome.err;
    for (const auto& entry : std::filesystem::directory_iterator(sandbox_ / ".")) {
        EXPECT_FALSE(entry.path().filename().native().starts_with("bad")) << script;
    }
}

}  // namespace svsignal
