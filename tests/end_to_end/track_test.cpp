#include <random>
#include <sstream>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/program.hpp"

namespace svsignal {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class TrackCommand : public testing::Test {
protected:
    Sandbox sandbox;

    TrackCommand() {
        sandbox.write("a.bg", "c1 0 10 2\nc1 10 20 5\nc1 30 40 1\nc2 5 10 4\n");
        sandbox.write("b.bg", "c1 5 15 2\nc3 0 4 -1\n");
        sandbox.write("sizes", "c1\t50\nc2\t12\nc3\t6\n");
    }

    /// The output of `svsignal track ARGUMENTS`, with spaces for tabs and commas for line ends.
    std::string track(const std::string& arguments) {
        Outcome outcome = sandbox.run("svsignal track " + arguments);
        EXPECT_EQ(outcome.status, 0) << arguments << ": " << outcome.err;
        std::replace(outcome.out.begin(), outcome.out.end(), '\t', ' ');
        std::replace(outcome.out.begin(), outcome.out.end(), '\n', ',');
        return outcome.out;
    }

    std::string refusal(const std::string& arguments, int status = 1) {
        const Outcome outcome = sandbox.run("svsignal track " + arguments + " -o out");
        EXPECT_EQ(outcome.status, status) << arguments;
        EXPECT_FALSE(exists(sandbox / "out"));
        EXPECT_EQ(std::count(outcome.err.begin(), outcome.err.end(), '\n'), 1) << outcome.err;
        return outcome.err;
    }
};

TEST_F(TrackCommand, Arithmetic) {
    EXPECT_EQ(track("add a.bg b.bg"), "c1 0 5 2,c1 5 10 4,c1 10 15 7,c1 15 20 5,c1 30 40 1,c2 5 10 4,c3 0 4 -1,");
    EXPECT_EQ(track("subtract - a.bg <a.bg"), "");
    EXPECT_EQ(track("multiply a.bg b.bg"), "c1 5 10 4,c1 10 15 10,");
    EXPECT_EQ(track("divide a.bg b.bg"), "c1 5 10 1,c1 10 15 2.5,");
    EXPECT_EQ(track("min a.bg b.bg"), "c1 5 15 2,c3 0 4 -1,");
    EXPECT_EQ(track("max b.bg -0.5"), "c1 5 15 2,c3 0 4 -0.5,");
}

TEST_F(TrackCommand, ANumberReachesUncoveredBases) {
    EXPECT_EQ(track("add b.bg 1"), "c1 0 5 1,c1 5 15 3,");
    EXPECT_EQ(track("add b.bg 1 -r sizes"), "c1 0 5 1,c1 5 15 3,c1 15 50 1,c2 0 12 1,c3 4 6 1,");
}

TEST_F(TrackCommand, Filters) {
    EXPECT_EQ(track("threshold a.bg --min 2 --max 4"), "c1 0 10 2,c2 5 10 4,");
    EXPECT_EQ(track("edges a.bg --threshold 3"), "c1 20 21 -5,c2 5 6 4,c2 10 11 -4,");
    EXPECT_EQ(track("smooth b.bg --window 2 --region c1"), "c1 5 6 1,c1 6 15 2,c1 15 16 1,");
    EXPECT_EQ(track("bin a.bg --size 20 -r sizes --exclude <(echo c1 0 15)"),
              "c1 15 20 3.5,c1 20 40 0.5,c2 0 12 1.66666666667,");
    EXPECT_EQ(track("segment a.bg --threshold 3"), "c1 0 20 3.5,c1 30 40 1,c2 5 10 4,");
    EXPECT_EQ(track("copy-number <a.bg"), "c1 0 10 2,c1 10 20 5,c1 30 40 1,c2 5 10 4,");
    EXPECT_EQ(track("copy-number a.bg --depth 4 --region c2"), "c2 5 10 2,");
}

TEST_F(TrackCommand, Regions) {
    sandbox.write("r.bed", "c1\t8\t32\tgene\nc1\t9\t12\tnested\n");
    EXPECT_EQ(track("union a.bg r.bed"), "c1 0 40,c2 5 10,");
    EXPECT_EQ(track("intersect a.bg r.bed"), "c1 8 20,c1 30 32,");
    EXPECT_EQ(track("difference a.bg - <r.bed"), "c1 0 8,c1 32 40,c2 5 10,");
    EXPECT_EQ(track("complement r.bed -r sizes"), "c1 0 8,c1 32 50,c2 0 12,c3 0 6,");
    EXPECT_EQ(track("merge a.bg --gap 10"), "c1 0 40,c2 5 10,");
    EXPECT_EQ(track("merge a.bg --gap 9"), "c1 0 20,c1 30 40,c2 5 10,");
    sandbox.write("ends.bg", "c1 20 21 5\nc1 32 33 1\n");
    EXPECT_EQ(track("extend <(echo c1 8 9 -2) r.bed ends.bg"), "c1 8 20 . 7,");
    EXPECT_EQ(track("extend <(echo c1 8 9 -2) r.bed ends.bg --best longest"), "c1 8 32 . 3,");
    EXPECT_EQ(track("extend <(echo c1 8 9) r.bed ends.bg --algorithm every-pair"), "c1 8 20 . 6,c1 8 32 . 2,");
}

TEST_F(TrackCommand, StatsAndRename) {
    const std::string header = "#contig start end mean min max sum nonzero_bp,";
    EXPECT_EQ(track("stats a.bg"), header + "c1 0 40 2 0 5 80 30,c2 0 10 2 0 4 20 5,");
    sandbox.write("r.bed", "c1 8 12\nc9 0 5\nc1 0 10\n");
    EXPECT_EQ(track("stats a.bg --regions r.bed"),
              header + "c1 8 12 3.5 2 5 14 4,c9 0 5 0 0 0 0 0,c1 0 10 2 2 2 20 10,");
    EXPECT_EQ(track("rename b.bg --map <(echo c3 MT) --strip-prefix c --add-prefix chr"), "chr1 5 15 2,MT 0 4 -1,");
    EXPECT_THAT(refusal("rename b.bg --map <(echo c3 c1)"), HasSubstr("both be 'c1'"));
}

TEST_F(TrackCommand, Import) {
    sandbox.write("t.csv", "name,chrom,pos,score\n\"a, b\",c1,7,0.5\nc,c1,3,2\nd,c1,4,NA\ne,c1,7,1\n");
    const std::string table = "import t.csv --contig-column chrom --start-column pos --end-column pos --one-based ";
    EXPECT_EQ(track(table + "--value score"), "c1 2 3 2,c1 6 7 1.5,");
    EXPECT_EQ(track(table + "--value 4 --overlap mean"), "c1 2 3 2,c1 6 7 0.75,");
    EXPECT_THAT(refusal(table + "--value depth"), HasSubstr("name, chrom, pos, score"));

    sandbox.write("untidy.csv", " Chrom , Start , End , Score\n c1 , 0 , 5 , 2\n,,,\nc1,5,6,n/a\n");
    EXPECT_EQ(track("import untidy.csv --value score"), "c1 0 5 2,");

    sandbox.write("v.vcf",
                  "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ts\tt\n"
                  "c1\t5\t.\tA\tG\t9\t.\tAF=0.25\tGT\t0/1\t0/0\n"
                  "c1\t10\t.\tA\t<DEL>\t.\t.\tEND=90;AF=0.5\tGT\t0/1\t1/1\n");
    EXPECT_EQ(track("import v.vcf --value INFO/AF"), "c1 4 5 0.25,c1 10 90 0.5,");
    EXPECT_EQ(track("import v.vcf --value QUAL"), "c1 4 5 9,");
    EXPECT_EQ(track("import - --value FORMAT/GT --sample t <v.vcf"), "c1 10 90 2,");

    sandbox.write("r.fa", ">c1\nGGCAatatNNGAg\n");
    EXPECT_EQ(track("import r.fa --window 4"), "c1 0 4 0.75,c1 8 12 0.5,c1 12 13 1,");
}

TEST_F(TrackCommand, ContigsInAnyOrderGiveTheSumOfEachBase) {
    std::mt19937 random(1);
    const auto bases_of = [](const std::string& text, std::map<std::pair<std::string, int>, int>& bases, int sign) {
        std::istringstream lines(text);
        std::string contig;
        for (int start = 0, end = 0, value = 0; lines >> contig >> start >> end >> value;) {
            for (; start < end; ++start) bases[{contig, start}] += sign * value;
        }
    };
    for (int round = 0; round < 8; ++round) {
        std::map<std::pair<std::string, int>, int> balance;
        for (const char* name : {"a.bg", "b.bg"}) {
            std::string contigs = "uvwxyz";
            std::shuffle(contigs.begin(), contigs.end(), random);
            std::string text;
            for (const char contig : contigs.substr(0, 4)) {
                const auto border = 1 + random() % 8;
                text += fmt::format("{0} 0 {1} {2}\n{0} {1} 9 {3}\n", contig, border, random() % 3, random() % 3);
            }
            sandbox.write(name, text);
            bases_of(text, balance, +1);
        }
        bases_of(sandbox.run("svsignal track add a.bg - <b.bg").out, balance, -1);
        EXPECT_THAT(balance, testing::Each(testing::Pair(testing::_, 0))) << "round " << round;
    }
}

TEST_F(TrackCommand, EveryOutputFormatReadsBack) {
    for (const std::string name : {"x.bw", "x.bedgraph.gz"}) {
        EXPECT_EQ(track("divide a.bg 10 -o " + name), "");
        EXPECT_EQ(track("multiply " + name + " 10"), track("threshold a.bg"));
    }
    EXPECT_EQ(sandbox.run("tabix x.bedgraph.gz c2").out, "c2\t5\t10\t0.4\n");
    EXPECT_THAT(refusal("threshold <(head -c 30 x.bedgraph.gz)"), HasSubstr("cut short"));
    sandbox.run("head -c -40 x.bw >short.bw");
    EXPECT_THAT(refusal("threshold short.bw"), HasSubstr("cut short"));
}

TEST_F(TrackCommand, BadInputNamesFileLineAndRemedy) {
    for (const auto& [line, remedy] : std::map<std::string, std::string>{{"c1 0 5 1", "sort -k1,1"},
                                                                         {"c1 15 25 1", "track import"},
                                                                         {"c0 10 20 1", "sort -k1,1"},
                                                                         {"c1 20 30 nan", "not a number"},
                                                                         {"c1 20 30", "missing"}}) {
        sandbox.write("bad", "c0 0 5 1\nc1 10 20 1\n" + line + "\n");
        EXPECT_THAT(refusal("add a.bg bad"), AllOf(HasSubstr("bad, line 3"), HasSubstr(remedy)));
        EXPECT_THAT(refusal("threshold bad --region c0"), HasSubstr("bad, line 3"));
    }
    EXPECT_THAT(refusal("add <(echo chr1 0 5 1) <(echo 1 0 5 1)"), AllOf(HasSubstr("'chr1'"), HasSubstr("'1'")));
    EXPECT_THAT(refusal("complement <(echo 1 0 5) -r sizes"), AllOf(HasSubstr("'c1'"), HasSubstr("'1'")));
    EXPECT_THAT(refusal("complement <(echo c1 0 51) -r sizes"), HasSubstr("50 bases"));
    EXPECT_THAT(refusal("complement a.bg -r <(echo c1 NaN; echo c2 12)"), HasSubstr("line 1"));
    EXPECT_THAT(refusal("merge a.bg --region c7"), HasSubstr("'c7'"));
    EXPECT_THAT(refusal("multiply <(echo c1 0 5 1e300) 1e300"), HasSubstr("too large"));
    EXPECT_THAT(refusal("add - -", 2), HasSubstr("only one"));
    EXPECT_EQ(sandbox.run("svsignal track add a.bg b.bg -o b.bg").status, 2);
}

TEST_F(TrackCommand, AClosedPipeEndsItQuietly) {
    const Outcome outcome = sandbox.run("echo c1 0 9000000 1 | svsignal track smooth --window 9000000 | head -n 1");
    EXPECT_THAT(outcome.out, testing::StartsWith("c1\t0\t1\t0.5"));
    EXPECT_EQ(outcome.err, "");
}

TEST_F(TrackCommand, TracksFromTheWild) {
    const auto folder = shared_file("real/tracks");
    if (!folder) GTEST_SKIP() << "the public tracks are not beside the source tree";
    const auto file = [&](const char* name) { return "'" + (*folder / name).string() + "' "; };
    EXPECT_THAT(track("threshold " + file("mixedPosNeg.bedgraph")), testing::StartsWith("chr19 49302000 49302300 1,"));
    EXPECT_EQ(track("add " + file("mixedPosNeg.bedgraph") + file("bedgraph-example-uscs.bedgraph")), "");
    for (const char* name : {"fixedStep.bw", "nozooms.bw"}) {
        const std::string values = track("threshold " + file(name));
        EXPECT_NE(values, "");
        EXPECT_EQ(track("threshold " + file(name) + "-o copy.bw && svsignal track threshold copy.bw"), values);
    }
    EXPECT_THAT(refusal("stats " + file("chromosomes.bedgraph")), AllOf(HasSubstr("line 16"), HasSubstr("'=1'")));
}

}  // namespace
}  // namespace svsignal
