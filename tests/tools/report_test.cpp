#include <fmt/core.h>
#include <gmock/gmock.h>
#include <htslib/sam.h>

#include "tests/support/program.hpp"
#include "tests/support/test_reads.hpp"
#include "tools/report/album.hpp"
#include "tools/report/lanes.hpp"
#include "tools/report/wording.hpp"

namespace svsignal::report {
namespace {

using testing::ElementsAre;
using testing::Field;
using testing::Pair;
using vcf::SvType;

constexpr ContigId chr1 = contig_at(0);
constexpr ContigId chr2 = contig_at(1);
const std::vector<Contig> two_contigs{{"chr1", 100'000}, {"chr2", 100'000}};

/// Fields are parted by spaces.
CallList calls_in(std::string_view samples, std::string_view records, const CallSelection& selection = {}) {
    std::string text = fmt::format(
        "##fileformat=VCFv4.2\n##contig=<ID=chr1,length=100000>\n##contig=<ID=chr2,length=100000>\n#CHROM POS ID REF "
        "ALT QUAL FILTER INFO{}\n{}",
        samples, records);
    std::ranges::replace(text, ' ', '\t');
    const Sandbox sandbox;
    const CallFile file{sandbox.write("calls.vcf", text)};
    return read_calls({&file, 1}, {}, nullptr, selection);
}

ReadTraces traces_of(const TestAlignments& reads, const Call& call) {
    const Sandbox sandbox;
    const Store store = reads.store(sandbox / "sample.signals");
    const std::vector<Region> windows = windows_of(call, store.contigs(), 600);
    std::vector<std::vector<Span>> spans;
    spans.reserve(windows.size());
    for (const Region& window : windows) spans.push_back(store.spans(window));
    return trace_reads(store, call, windows, spans);
}

TEST(Wording, WritesNumbersForPeople) {
    EXPECT_EQ(with_commas(999), "999");
    EXPECT_EQ(with_commas(-123'456'789), "-123,456,789");
    EXPECT_EQ(length_text(999), "999 bp");
    EXPECT_EQ(length_text(4'254), "4.25 kb");
    EXPECT_EQ(length_text(999'700), "1 Mb");
    EXPECT_EQ(length_text(248'956'422), "249 Mb");
}

TEST(Wording, MakesHarmlessFileNames) { EXPECT_EQ(file_name_part("../a b:*"), "___a_b__"); }

TEST(CallList, KnowsImpreciseMatesByAnyCallersKey) {
    for (const char* key : {"MATEID", "PARID", "MATE_ID"}) {
        const std::string named = fmt::format("chr1 500 a N N[chr2:700[ 9 PASS {}=b\n", key);
        const std::string silent = "chr2 710 b N ]chr1:490]N 9 PASS .\n";
        EXPECT_EQ(calls_in("", named + silent).calls.size(), 1) << key;
        EXPECT_EQ(calls_in("", silent + named).calls.size(), 1) << key;
    }
}

TEST(CallList, MakesOneCallOfTwoMates) {
    const CallList list = calls_in("", R"(chr2 700 b N ]chr1:500]N 9 PASS SVTYPE=BND
chr1 500 a N N[chr2:700[ 9 PASS SVTYPE=BND
chr1 900 c N N]chr2:2000] 9 PASS SVTYPE=BND;MATEID=d
chr2 2003 d N N]chr1:897] 9 PASS SVTYPE=BND;MATEID=c
)");
    ASSERT_EQ(list.calls.size(), 2);
    EXPECT_EQ(locus_of(list.calls[0], list.contigs), "chr1:500 ↔ chr2:700");
    EXPECT_EQ(list.calls[0].flanks, std::pair(vcf::Flank::left, vcf::Flank::right));
    EXPECT_THAT(windows_of(list.calls[1], list.contigs, 1000),
                ElementsAre(Region{chr1, 0, 1900}, Region{chr2, 1000, 3000}));
}

TEST(CallList, CountsWhatItLeavesOut) {
    const CallList list = calls_in("", R"(chr1 10 snv A C 9 PASS .
chr1 1000 weak N <DEL> 9 LowQual END=2000
chr1 1000 large N <DEL> 9 PASS END=51000
chr1 4000 unsized N <INS> 9 PASS .
chr2 1000 elsewhere N <DEL> 9 PASS END=2000
)",
                                   {.regions = {{"chr1:3000-5000"}}, .pass_only = true});
    EXPECT_THAT(list.calls, ElementsAre(Field(&Call::id, "large"), Field(&Call::id, "unsized")));
    EXPECT_THAT(list.left_out, ElementsAre(Pair("of less than 20 bp", 1), Pair("outside the chosen regions", 1),
                                           Pair("that did not pass the caller's filters", 1)));
    EXPECT_THAT(windows_of(list.calls[0], list.contigs, 500),
                ElementsAre(Region{chr1, 500, 1500}, Region{chr1, 50'500, 51'500}));
}

TEST(CallList, ShowsCarriersAndOneOtherOfManySamples) {
    const CallList list =
        calls_in(" FORMAT a b c d e", "chr1 100 x N <DEL> 9 PASS END=900 GT:GQ 0/0:5 0/0:6 0/1:7 1/1:8 0/1:9\n",
                 {.max_shown_samples = 3});
    const Call& call = list.calls.at(0);
    EXPECT_EQ(call.carriers, 3);
    EXPECT_THAT(call.shown, ElementsAre(Field(&ShownSample::sample, 2), Field(&ShownSample::sample, 3),
                                        Field(&ShownSample::sample, 0)));
    EXPECT_EQ(call.shown[1].genotype, "1/1");
    EXPECT_EQ(call.shown[1].support, "GQ 8");
    EXPECT_EQ(list.samples[3].homozygous, 1);
    EXPECT_EQ(list.samples[4].heterozygous, 1);
}

TEST(Album, PrefersErrorsThenPassingCallsThenQuality) {
    const std::vector<Call> calls{
        {.quality = 99, .filter = "LowQual"}, {.quality = 5}, {.quality = 50}, {.verdict = Verdict::missed}};
    EXPECT_THAT(by_interest(calls), ElementsAre(3, 2, 1, 0));
}

TEST(ReadTraces, SortsTheReadsAtADeletion) {
    TestAlignments reads(two_contigs);
    reads.add_library("chr2", {0, 20'000});
    reads.add_pair({.start = 9'800}, {.start = 30'100, .flags = BAM_FREVERSE});
    reads.add({.name = "split", .start = 9'940, .cigar = "60M40S", .tags = {"SA:Z:chr1,30001,+,60S40M,60,0;"}});
    reads.add({.name = "split",
               .start = 30'000,
               .cigar = "60H40M",
               .flags = BAM_FSUPPLEMENTARY,
               .tags = {"SA:Z:chr1,9941,+,60M40S,60,0;"}});
    reads.add({.start = 30'000, .cigar = "20S80M"});
    reads.add({.start = 9'950});
    reads.add({.start = 9'905});

    const ReadTraces traces =
        traces_of(reads, {.type = SvType::deletion, .start = {chr1, 10'000}, .end = {chr1, 30'000}});
    ASSERT_EQ(traces.pairs.size(), 1);
    EXPECT_EQ(traces.pairs[0].signature, SvType::deletion);
    ASSERT_EQ(traces.split.size(), 1);
    EXPECT_EQ(traces.split[0].signature, SvType::deletion);
    EXPECT_EQ(traces.split[0].links.at(0).from, (Place{chr1, 10'000}));
    EXPECT_EQ(traces.split[0].links.at(0).to, (Place{chr1, 30'000}));
    ASSERT_EQ(traces.clipped.size(), 1);
    EXPECT_THAT(traces.clipped[0].clips, ElementsAre(Region{chr1, 29'980, 30'000}));
    ASSERT_EQ(traces.unbroken.size(), 1);
    EXPECT_EQ(traces.unbroken[0].pieces.at(0).region.start, 9'950);
}

TEST(ReadTraces, TellsEachKindOfBreakInAReadOnEitherStrand) {
    struct Case {
        const char* cigar;
        int flags;
        const char* other_part;
        SvType signature;
    };
    for (const auto& [cigar, flags, other_part, signature] :
         std::vector<Case>{{"100M200D100M", 0, nullptr, SvType::deletion},
                           {"100M60I40M", 0, nullptr, SvType::insertion},
                           {"100M100S", BAM_FREVERSE, "chr1,10501,-,100S100M", SvType::deletion},
                           {"100M100S", BAM_FREVERSE, "chr1,9001,-,100S100M", SvType::duplication},
                           {"100M100S", 0, "chr1,9001,+,100S100M", SvType::duplication},
                           {"100M100S", 0, "chr1,10001,+,160S40M", SvType::insertion},
                           {"100M100S", 0, "chr1,12001,-,100M100S", SvType::inversion},
                           {"100M100S", 0, "chr2,501,+,100S100M", SvType::breakend}}) {
        TestAlignments reads(two_contigs);
        TestRead read{.start = 9'900, .cigar = cigar, .flags = flags};
        if (other_part != nullptr) read.tags = {fmt::format("SA:Z:{},60,0;", other_part)};
        reads.add(read);
        const ReadTraces traces = traces_of(reads, {.start = {chr1, 10'000}, .end = {chr1, 10'000}});
        EXPECT_THAT(traces.split, ElementsAre(Field(&Trace::signature, signature))) << cigar << name_of(signature);
        EXPECT_TRUE(traces.unbroken.empty());
    }
}

TEST(Lanes, MeasureDepthAtBothBreakpointsAndBetween) {
    TestAlignments reads(two_contigs);
    reads.add({.start = 0, .cigar = "100000M"});
    reads.add({.start = 0, .cigar = "10000M"});
    reads.add({.start = 80'000, .cigar = "20000M"});
    const Sandbox sandbox;
    const Store store = reads.store(sandbox / "sample.signals");
    const Call call{.start = {chr1, 10'000}, .end = {chr1, 80'000}};
    const Profile depth = depth_profile(store, Ruler(call, windows_of(call, store.contigs(), 500), 0, 1000));
    ASSERT_EQ(depth.size(), 3);
    EXPECT_NEAR(depth[0].front(), 2, 1e-6);
    EXPECT_NEAR(depth[0].back(), 1, 1e-6);
    EXPECT_THAT(depth[1], testing::Each(testing::DoubleNear(1, 1e-6)));
    EXPECT_NEAR(depth[2].back(), 2, 1e-6);
}

}  // namespace
}  // namespace svsignal::report
