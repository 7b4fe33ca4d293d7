#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "tests/support/simulated_sample.hpp"

namespace svsignal {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

class RunCommand : public SimulatedSample {
protected:
    [[nodiscard]] json summary() const { return json::parse(sandbox().read("o/summary.json")); }

    /// How many stores a run of `input` into `o` reuses.
    [[nodiscard]] std::string reused(const std::string& input) const {
        return output_of("svsignal run --no-report --no-igv -r ref.fa -o o " + input +
                         " 2>log; grep -c reused log || :");
    }
};

TEST_F(RunCommand, SummarisesTheSamplesInTheOrderGiven) {
    output_of(R"(svsignal simulate -o big --length 480000 --contigs 4 --variants 0 --depth 12
        samtools view -h big/sample1.bam | awk '$3 != "chr2" || substr($1, length($1)) % 2' |
            sed 's/SM:sample1/SM:a "man"/' > man.sam
        svsignal run -r big/ref.fa --sex-contigs chr2 -o o big/sample1.bam man.sam)");
    const json samples = summary()["samples"];
    ASSERT_EQ(samples.size(), 2);
    EXPECT_EQ(samples[0]["name"], "sample1");
    EXPECT_EQ(samples[1]["name"], "a \"man\"");
    EXPECT_EQ(samples[0]["sex"], "female");
    EXPECT_EQ(samples[1]["sex"], "male");
    EXPECT_EQ(samples[0]["ploidy"], 2);
    EXPECT_TRUE(samples[0].at("purity").is_null());
    EXPECT_NEAR(samples[0]["depth"].get<double>(), 12, 2);
    EXPECT_GT(samples[0]["libraries"][0]["median_fragment"], 300);

    const json info = json::parse(output_of("svsignal info --json o/sample1.signals"));
    for (const char* key : {"design", "depth", "libraries"}) EXPECT_EQ(info.at(key), samples[0].at(key)) << key;
    EXPECT_THAT(output_of("svsignal info o/sample1.signals"), testing::ContainsRegex("design +whole-genome"));
}

TEST_F(RunCommand, CountsTheCalls) {
    output_of("svsignal run -r ref.fa -o o sample1.bam");
    EXPECT_EQ(summary()["calls"], json({{"DEL", 1}, {"INS", 1}, {"DUP", 1}, {"INV", 1}, {"BND", 0}}));
    EXPECT_EQ(summary()["over_budget"], json::object());
}

TEST_F(RunCommand, WarnsAlikeWhetherStoresAreMadeOrReused) {
    const std::string command = "svsignal run -r ref.fa --ped families.ped -o o thin.sam empty.sam ";
    const Outcome made = run(R"(printf 'f\tthin\tnobody\t0\t1\n' > families.ped
        samtools view -h sample1.bam | awk 'NR < 20' | sed 's/SM:sample1/SM:thin/' > thin.sam
        samtools view -H sample1.bam > empty.sam; )" +
                             command + "-t 1");
    ASSERT_EQ(made.status, 0) << made.err;
    const json first = summary();
    for (const char* text : {"too few pairs", "no read counts", "has no row"}) {
        EXPECT_THAT(first["warnings"].dump(), HasSubstr(text));
    }
    const Outcome again = run(command + "-t 3");
    EXPECT_THAT(again.err, HasSubstr("reused"));
    EXPECT_EQ(summary(), first);
    for (const json& warning : first["warnings"]) {
        EXPECT_THAT(made.err, HasSubstr(warning.get<std::string>()));
        EXPECT_THAT(again.err, HasSubstr(warning.get<std::string>()));
    }
    EXPECT_EQ(run(command + "--quiet").err, "");
    EXPECT_EQ(summary(), first);
    expect_refusal("svsignal run --quiet -r ref.fa -o bad missing.bam", "missing.bam");
}

TEST_F(RunCommand, LeavesOutTheReportOrTheSessionAndAnEarlierRunsToo) {
    const auto files_after = [&](const std::string& flags) {
        return output_of("svsignal run -r ref.fa -o o sample1.bam " + flags +
                         " 2>log; ls -A o | grep -v calls | xargs");
    };
    EXPECT_EQ(files_after("--no-report"), "igv-tracks igv.xml sample1.signals summary.json\n");
    EXPECT_THAT(sandbox().read("log"), Not(HasSubstr("report.html")));
    EXPECT_EQ(files_after("--no-igv"), "report.html sample1.signals summary.json\n");
    EXPECT_THAT(sandbox().read("log"), Not(HasSubstr("IGV")));
    EXPECT_EQ(files_after("--no-igv --no-report"), "sample1.signals summary.json\n");
}

TEST_F(RunCommand, RefusesOtherWritersOfItsFolderUntilItEnds) {
    // The first run waits for its reads until the others have been tried.
    EXPECT_EQ(output_of(R"(mkfifo reads; svsignal run -r ref.fa -o o --sample first - < reads & exec 3> reads
        until [ -e o/.svsignal.lock ]; do kill -0 $!; sleep 0.05; done; sleep 0.2; ln -s o link
        for command in 'run -r ref.fa sample1.bam' 'bench -b truth.vcf.gz -c calls.vcf.gz' 'cohort calls.vcf.gz' \
                'simulate --length 20000' 'novel -r ref.fa s.signals'; do
            svsignal $command -o link 2>> refusals || echo -n $?
        done
        cat sample1.bam >&3; exec 3>&-; wait $!
        echo; grep -c 'link: another svsignal is writing this folder' refusals; kinds o/calls.vcf.gz
        svsignal run -r ref.fa -o o sample1.bam; ls -A o | grep -c lock || :)"),
              fmt::format("11111\n5\n{}0\n", true_kinds));
}

TEST_F(RunCommand, ReusesAStoreOnlyForTheSameContent) {
    // Without compression, one changed mapping quality keeps the size, and also the CRC of the whole file.
    output_of(R"(mkdir a b copy; edit_reads '' | samtools view -u --no-PG -o a/s.bam
        edit_reads 'if (NR == 3000) $5 = 7' | samtools view -u --no-PG -o b/s.bam
        touch -r a/s.bam b/s.bam; cp -p a/s.bam copy; [ $(stat -c %s a/s.bam) = $(stat -c %s b/s.bam) ])");
    EXPECT_EQ(reused("a/s.bam"), "0\n");
    EXPECT_EQ(reused("copy/s.bam"), "1\n");
    EXPECT_EQ(reused("b/s.bam"), "0\n");
    output_of("cat a/s.bam > b/s.bam; touch -r a/s.bam b/s.bam");
    EXPECT_EQ(reused("b/s.bam"), "0\n") << "changed in place";
    EXPECT_EQ(reused("b/s.bam"), "1\n");
    output_of("cp -p ref.fa old.fa; sed -i 2y/ACGT/CGTA/ ref.fa; touch -r old.fa ref.fa");
    EXPECT_EQ(reused("b/s.bam"), "0\n") << "another reference";
}

TEST_F(RunCommand, ReusesAlignmentsOnlyForTheSameReads) {
    output_of(R"(mkdir a b copy; samtools fastq -n sample1.bam | awk 'NR <= 400' > a/s.fq
        sed 202y/ACGT/CGTA/ a/s.fq > b/s.fq; touch -r a/s.fq b/s.fq; cp -p a/s.fq copy)");
    EXPECT_EQ(reused("a/s.fq"), "0\n");
    EXPECT_EQ(reused("copy/s.fq"), "1\n");
    EXPECT_EQ(reused("b/s.fq"), "0\n");
}

TEST_F(RunCommand, RefusesAThirdHaplotypeAsExtractDoes) {
    output_of("svsignal simulate -o asm --reads assembly --length 30000; cp asm/sample1.hap1.bam third.bam");
    for (const std::string command : {"run -r asm/ref.fa", "extract"}) {
        expect_refusal("svsignal " + command + " --assembly -o bad asm/sample1.hap?.bam third.bam",
                       "third.bam: would be a third haplotype", 2);
    }
}

}  // namespace
}  // namespace svsignal
