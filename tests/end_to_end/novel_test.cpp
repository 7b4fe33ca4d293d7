#include <gmock/gmock.h>

#include "tests/support/program.hpp"
#include "tests/support/random_bases.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;

/// Three samples with four insertions that were cut from the reference, and two deletions.
class NovelCommand : public testing::Test {
protected:
    static void SetUpTestSuite() {
        box = std::make_unique<Sandbox>();
        const Outcome made = box->run(
            "svsignal simulate -o . --samples 3 --length 60000 --contigs 1 --repeats 0 --depth 24 --cut 4 --variants 2"
            " --types deletion --max-size 500 --small-variants 0"
            " && for bam in *.bam; do svsignal extract -o ${bam%.bam}.signals $bam; done"
            " && svsignal novel -r ref.fa -o novel *.signals");
        ASSERT_EQ(made.status, 0) << made.err;
    }
    static void TearDownTestSuite() { box.reset(); }

    static std::string output_of(const std::string& script) {
        const Outcome outcome = box->run(script);
        EXPECT_EQ(outcome.status, 0) << script << '\n' << outcome.err;
        return outcome.out;
    }

    static inline std::unique_ptr<Sandbox> box;
};

TEST_F(NovelCommand, FindsAndGenotypesEveryInsertionAndNothingElse) {
    const std::string query = R"(bcftools query -f '%SVLEN[ %GT]\n' )";
    const std::string truth = output_of(query + R"(-i 'SVTYPE="INS"' truth.vcf.gz | sed 's,|,/,g; s,1/0,0/1,g')");
    EXPECT_EQ(std::ranges::count(truth, '\n'), 4);
    EXPECT_EQ(output_of(query + "novel/calls.vcf.gz"), truth);
    EXPECT_EQ(output_of("cut -f 2 novel/placements.tsv | uniq -c | xargs"), "1 placed 4 both-ends\n");
    EXPECT_THAT(box->read("novel/presence.tsv"), HasSubstr("supercontig\tsample1\tsample2\tsample3\nsupercontig1\t"));
    EXPECT_EQ(output_of("grep -c ^S novel/graph.gfa"), output_of("grep -c '^[0-9]' novel/colours.csv"));
    const std::string scorer = (source_folder() / "benchmark/novel_sequences.py").string();
    EXPECT_THAT(output_of(scorer + " truth.vcf.gz novel/supercontigs.fa"), HasSubstr("\t4\t4\t4\t0\t1.000"));
    EXPECT_THAT(output_of(scorer + " truth.vcf.gz ref.fa"), HasSubstr("\t4\t1\t0\t0\t0.000"));
}

TEST_F(NovelCommand, StepsAndShardsGiveTheRecordsOfOneRun) {
    output_of(
        "svsignal novel -t 1 -r ref.fa -o contigs --until contigs *.signals && ls -r $PWD/contigs/*.fa > contigs.txt"
        " && svsignal novel -r ref.fa -o steps --until supercontigs --contigs @contigs.txt *.signals");
    EXPECT_EQ(box->read("steps/supercontigs.fa"), box->read("novel/supercontigs.fa"));
    EXPECT_EQ(output_of("name=$(cut -f 1 ref.fa.fai); for part in 1-20000 20001; do svsignal call -r ref.fa"
                        " --callers novel --supercontigs steps --region $name:$part *.signals; done | grep -v '^#'"),
              output_of("svsignal call -r ref.fa --callers novel *.signals | grep -v '^#'"));
}

TEST_F(NovelCommand, AnInsertionThatTwoCallersFindIsOneRecord) {
    EXPECT_EQ(output_of("svsignal call -r ref.fa *.signals | grep -c SVTYPE=INS"), "4\n");
}

TEST_F(NovelCommand, ForeignReadsMakeNoCall) {
    const std::string bacterium = random_bases(3000, 1);
    std::string satellite;
    while (satellite.size() < 3000) satellite += random_bases(171, 2);
    std::string reads;
    for (std::size_t start = 0; start + 150 <= bacterium.size(); start += 3) {
        for (const std::string& bases :
             {bacterium.substr(start, 150), satellite.substr(start, 150), std::string(150, 'G')}) {
            reads += std::to_string(reads.size()) + "\t4\t*\t0\t0\t*\t*\t0\t0\t" + bases + "\t*\n";
        }
    }
    box->write("foreign.sam", reads);
    box->write("bacterium.fa", ">bacterium\n" + bacterium + "\n");
    output_of(
        "(samtools view -h sample1.bam; cat foreign.sam) | svsignal extract -o dirty.store -"
        " && svsignal novel -r ref.fa -o dirty dirty.store sample[23].signals"
        " && svsignal novel -r ref.fa -o cleaned --contaminants bacterium.fa dirty.store sample[23].signals");
    EXPECT_EQ(output_of("bcftools view -H dirty/calls.vcf.gz"), output_of("bcftools view -H novel/calls.vcf.gz"));
    EXPECT_EQ(output_of("grep -c unplaced dirty/placements.tsv"), "2\n");
    EXPECT_EQ(output_of("grep -c unplaced cleaned/placements.tsv"), "1\n");
}

TEST_F(NovelCommand, PolyGTailsAndSatelliteMatesMakeNoCall) {
    std::string satellite;
    while (satellite.size() < 400) satellite += random_bases(171, 3);
    // Every twentieth pair has a mate of satellite or of Gs, and every twentieth read a tail of Gs.
    box->write("spoil.awk", R"(BEGIN { OFS = "\t"; g = sprintf("%150s", ""); gsub(/ /, "G", g) }
        $2 == 99 && $6 == "150M" && NR % 20 == 1 { $6 = "100M50S"; $10 = substr($10, 1, 100) substr(g, 1, 50) }
        { print }
        $2 == 99 && $6 == "150M" && NR % 20 == 0 {
            print "x" NR, 73, $3, $4, 60, $6, "=", $4, 0, $10, "*"
            print "x" NR, 133, $3, $4, 0, "*", "=", $4, 0, NR % 40 ? g : substr(satellite, 1 + NR % 171, 150), "*"
        })");
    output_of("for n in 1 2 3; do samtools view -h sample$n.bam | awk -v satellite=" + satellite +
              " -f spoil.awk | svsignal extract -o spoilt$n.store -; done"
              " && svsignal novel -r ref.fa -o spoilt spoilt?.store");
    const std::string query = R"(bcftools query -f '%POS %ALT\n' )";
    EXPECT_EQ(output_of(query + "spoilt/calls.vcf.gz"), output_of(query + "novel/calls.vcf.gz"));
    EXPECT_THAT(box->read("spoilt/placements.tsv"), HasSubstr("unplaced"));
}

TEST_F(NovelCommand, SplitReadsPlaceContigsWithoutFlanks) {
    output_of(R"(bcftools query -i 'SVTYPE="INS"' -f '>%POS\n%ALT\n' truth.vcf.gz > bare.fa)"
              " && svsignal novel -r ref.fa -o bare --contigs bare.fa *.signals");
    const std::string query = R"(bcftools query -f '%POS %ALT[ %GT]\n' )";
    EXPECT_EQ(output_of(query + "bare/calls.vcf.gz"), output_of(query + "novel/calls.vcf.gz"));
}

TEST_F(NovelCommand, EveryMergeFindsTheInsertions) {
    for (const std::string method : {"multi-k", "alignment"}) {
        EXPECT_EQ(output_of("svsignal novel -r ref.fa -o other --merge " + method +
                            " *.signals && grep -c both-ends other/placements.tsv"),
                  "4\n")
            << method;
    }
}

TEST_F(NovelCommand, WarnsOnceForEachSampleWithTooManyReads) {
    EXPECT_EQ(output_of("svsignal novel -r ref.fa -o capped --max-bases 3000 --merge multi-k *.signals 2>&1"
                        " | grep -o 'sample..signals: has over 3000 bases' | cut -c 7 | sort | xargs"),
              "1 2 3\n");
    EXPECT_EQ(output_of("svsignal novel -r ref.fa -o whole --until contigs *.signals 2>&1"), "");
}

TEST_F(NovelCommand, ASampleWithoutStrayReadsGivesEmptyResults) {
    EXPECT_EQ(output_of("svsignal simulate -o plain --length 20000 --variants 0 --repeats 0 --depth 5 && cd plain"
                        " && svsignal extract -o a.signals sample1.bam && svsignal novel -r ref.fa -o out a.signals"
                        " && cat out/supercontigs.fa && bcftools view -H out/calls.vcf.gz"),
              "");
}

TEST_F(NovelCommand, RefusesBadInputAndLeavesNothing) {
    box->write("bad.fa", ">one\nAC 12\n");
    const std::vector<std::tuple<std::string, int, std::string>> cases{
        {"novel -o refused", 2, "--contigs"},
        {"novel -o refused -k 64 --contigs ref.fa", 2, "odd"},
        {"novel -o refused --merge multi-k --contigs ref.fa", 2, "work on reads"},
        {"novel -o refused --contigs ref.fa,./ref.fa", 1, "both contigs of 'ref'"},
        {"novel -o refused --contigs bad.fa", 1, "bad.fa"},
        {"call -o refused -r ref.fa --supercontigs absent *.signals", 1, "absent: holds no supercontigs.fa"},
    };
    for (const auto& [arguments, status, message] : cases) {
        const Outcome outcome = box->run("svsignal " + arguments);
        EXPECT_EQ(outcome.status, status) << arguments;
        EXPECT_THAT(outcome.err, HasSubstr(message));
        EXPECT_FALSE(std::filesystem::exists(*box / "refused")) << arguments;
    }
}

}  // namespace
}  // namespace svsignal
