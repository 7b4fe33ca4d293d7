#include <numeric>
#include <random>

#include <gmock/gmock.h>

#include "libsignal/error.hpp"
#include "libsignal/store/blocks.hpp"
#include "libsignal/store/columns.hpp"
#include "libsignal/store/read_index.hpp"
#include "libsignal/store/read_keys.hpp"
#include "tests/support/program.hpp"
#include "tests/support/random_bases.hpp"
#include "tests/support/test_reads.hpp"

namespace svsignal {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;

constexpr ContigId first_contig = contig_at(0);

std::string fasta_of(const std::vector<Contig>& contigs) {
    std::string text;
    for (const Contig& contig : contigs) text += ">" + contig.name + "\n" + random_bases(contig.length, 1) + "\n";
    return text;
}

TEST(StoreQueries, AgreeWithCountingBaseByBase) {
    constexpr Position length = 40'250;
    std::mt19937 random(7);
    TestAlignments reads({{"chr1", length}});
    std::vector<double> depth(length);
    std::vector<Interval> spans;
    for (int read = 0; read < 5000; ++read) {
        // A few reach across many blocks, and some hang over the contig's end.
        const Position start = random() % length;
        const Position left = 1 + random() % (read % 1000 == 0 ? 30'000 : 60);
        const Position gap = random() % 3 == 0 ? random() % 40 : 0;
        reads.add({.start = start,
                   .cigar = fmt::format("{}M{}{}2I30M", left, gap, "DN"[read % 2]),
                   .mapping_quality = read % 40});
        spans.push_back({start, start + left + gap + 30});
        for (Position at = start; at < std::min(length, spans.back().end); ++at) {
            if (at < start + left || at >= start + left + gap) ++depth[at];
        }
    }
    const Sandbox sandbox;
    const Store store = reads.store(sandbox / "s.signals", {.tracks = {{.name = "stored"}}});

    for (int query = 0; query < 40; ++query) {
        const Position start = query == 0 ? -100 : static_cast<Position>(random() % length);
        const Region region{first_contig, start,
                            start + (query == 0 ? 2 * length : 1 + static_cast<Position>(random() % 3000))};
        Track expected;
        for (Position at = std::max<Position>(start, 0); at < std::min(region.end, length); ++at) {
            append(expected, {at, at + 1, depth[at]});
        }
        EXPECT_THAT(store.tracks(std::vector<std::string>{"coverage", "stored"}, region),
                    ElementsAre(expected, expected));
        EXPECT_EQ(std::ssize(store.spans(region)), std::count_if(spans.begin(), spans.end(), [&](Interval span) {
                      return span.overlaps(region.interval());
                  }));
    }

    const std::vector<DepthBin> bins = store.depth_bins({first_contig, 0, length});
    ASSERT_EQ(bins.size(), 81);
    for (Position bin = 0; bin < std::ssize(bins); ++bin) {
        const Interval bases{bin * depth_bin_bp, std::min(length, (bin + 1) * depth_bin_bp)};
        const double sum = std::accumulate(depth.begin() + bases.start, depth.begin() + bases.end, 0.0);
        EXPECT_NEAR(bins[bin].confident + bins[bin].uncertain, sum / static_cast<double>(bases.length()), 1e-3);
    }
}

TEST(StoreQueries, GiveOnlyTheTopOfAPileUnlessAskedForAll) {
    constexpr int piled = 5000;
    TestAlignments reads({{"chr1", 100'000}, {"chr2", 100'000}});
    const auto add_pair = [&](Position start, Position mate_start) {
        reads.add_pair({.start = start}, {.contig = "chr2", .start = mate_start});
    };
    for (int read = 0; read < piled; ++read) add_pair(1000, 50'000 + read);
    add_pair(999, 40'000);
    add_pair(1001, 40'001);
    const Sandbox sandbox;
    const Store store = reads.store(sandbox / "s.signals");

    const Region locus{first_contig, 900, 1200};
    EXPECT_EQ(store.spans(locus).size(), max_reads_per_start + 2);
    EXPECT_EQ(store.evidence(locus).size(), max_reads_per_start + 2);
    EXPECT_EQ(store.spans(locus, Piles::whole).size(), piled + 2);
    EXPECT_EQ(store.evidence(locus, Piles::whole).size(), piled + 2);
    EXPECT_EQ(store.track("coverage", {first_contig, 1050, 1051}).at(0).value, piled + 2);

    const auto has_mate = [&](const EvidenceRead& read) { return store.mate_of(read).has_value(); };
    EXPECT_EQ(std::ranges::count_if(store.evidence({contig_at(1), 40'000, 40'100}), has_mate), 2);
    EXPECT_EQ(std::ranges::count_if(store.evidence({contig_at(1), 50'000, 60'000}), has_mate), max_reads_per_start);
}

TEST(StoreQueries, ReachEveryContigAcrossIndexPages) {
    std::vector<Contig> contigs(700);
    for (std::size_t index = 0; index < contigs.size(); ++index) contigs[index] = {fmt::format("c{}", index), 1000};
    TestAlignments reads(contigs);
    for (Position index = 1; index < 700; ++index) reads.add({.contig = contigs[index].name, .start = index});
    const Sandbox sandbox;
    const Store store = reads.store(sandbox / "s.signals");
    EXPECT_EQ(store.extent(first_contig).length(), 0);
    for (Position index = 1; index < 700; ++index) {
        ASSERT_EQ(store.extent(contig_at(index)), (Region{contig_at(index), index, index + 100}));
        ASSERT_EQ(store.track("coverage", {contig_at(index), 0, 1000}), (Track{{index, index + 100, 1}}));
    }
}

TEST(StoreDamage, AnyChangedOrMissingByteIsRefused) {
    const Sandbox sandbox;
    TestAlignments reads({{"chr1", 10'000}});
    reads.add({.cigar = "20M20S", .bases = random_bases(40, 1)});
    reads.store(sandbox / "s.signals", {.tracks = {{.name = "stored"}}}).verify();
    const std::string whole = sandbox.read("s.signals");
    const auto read_all = [&](const std::string& bytes) {
        const Store store(sandbox.write("bad.signals", bytes));
        const Region all = store.contigs().whole(first_contig);
        (void)store.tracks(store.track_names(), all);
        (void)store.evidence(all);
        (void)store.depth_bins(all);
        (void)ReadIndex(store.path()).find(key_of_kmer(random_bases(40, 1).substr(0, keyed_kmer_bp)).value());
    };
    for (std::size_t at = 0; at < whole.size(); ++at) {
        std::string changed = whole;
        changed[at] = static_cast<char>(changed[at] ^ 1 << at % 8);
        for (const std::string& bytes : {changed, whole.substr(0, at), whole + whole.substr(0, at + 1)}) {
            ASSERT_THAT([&] { read_all(bytes); }, ThrowsMessage<Error>(HasSubstr("bad.signals: "))) << at;
        }
        ASSERT_THROW(Store(sandbox.write("bad.signals", changed)).verify(), Error) << at;
    }
}

TEST(StoreDamage, DecodersRefuseOrSurviveBytesThatPassTheChecksum) {
    const std::vector<Library> libraries(1);
    const std::vector contig_ids{first_contig};
    const EvidenceRead read{.region = {first_contig, 5, 9}, .cigar = {{CigarKind::match, 4}}, .bases = "AcNT"};
    const std::string evidence = encode_evidence({&read, 1}).bytes;
    const std::string spans = encode_spans(first_contig, {{{.start = 5, .end = 50}}, {{0, 10, 20}}}).bytes;
    std::mt19937 random(3);
    int refused = 0;
    for (int round = 0; round < 4000; ++round) {
        std::string bytes = round % 2 == 0 ? evidence : spans;
        bytes[random() % bytes.size()] = static_cast<char>(random());
        try {
            if (round % 2 == 0) {
                for (const EvidenceRead& one : decode_evidence(bytes, libraries, contig_ids)) ASSERT_EQ(one.library, 0);
            } else {
                decode_spans(bytes, libraries).for_each_stretch([](const Span& span, Interval stretch) {
                    ASSERT_TRUE(span.start <= stretch.start && stretch.start <= stretch.end && stretch.end <= span.end);
                });
            }
        } catch (const MalformedBlock&) {
            ++refused;
        }
    }
    EXPECT_GT(refused, 1000);
}

class OpenStores : public testing::Test {
protected:
    OpenStores() {
        TestAlignments reads({{"chr1", 1000}, {"chr2", 2000}, {"virus", 500}, {"unused", 300}});
        reads.add_pair({.start = 100}, {.contig = "chr2", .start = 200});
        reads.add_pair({.start = 300}, {.contig = "virus", .start = 50});
        reads.store(paths.front());
    }

    Reference reference_of(const std::vector<Contig>& contigs) const {
        return Reference(sandbox.write("ref.fa", fasta_of(contigs)));
    }

    Sandbox sandbox;
    std::vector<std::filesystem::path> paths{sandbox / "s.signals"};
};

TEST_F(OpenStores, NumberContigsAsTheReferenceDoes) {
    const Reference reference = reference_of({{"unused", 7}, {"chr2", 2000}, {"chr1", 1000}});
    std::vector<std::string> warnings;
    const std::vector<Store> stores =
        open_stores(paths, reference, {.warn = [&](std::string_view text) { warnings.emplace_back(text); }});
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("'virus'")));
    const Store& store = stores.front();
    EXPECT_THAT(store.spans({contig_at(0), 0, 1000}), IsEmpty());
    const std::vector<EvidenceRead> reads = store.evidence({contig_at(2), 0, 1000});
    ASSERT_EQ(reads.size(), 2);
    EXPECT_EQ(store.mate_of(reads[0]).value().region, (Region{contig_at(1), 200, 300}));
    EXPECT_EQ(reads[1].mate.contig, ContigId::none);
    EXPECT_FALSE(store.mate_of(reads[1]));
}

TEST_F(OpenStores, RefuseAnotherBuild) {
    const Reference reference = reference_of({{"chr1", 1000}, {"chr2", 2001}});
    EXPECT_THAT([&] { (void)open_stores(paths, reference); }, ThrowsMessage<Error>(HasSubstr("'chr2' has 2000 bases")));
}

TEST_F(OpenStores, RefuseOtherContigNames) {
    const Reference reference = reference_of({{"1", 1000}, {"unused", 300}});
    EXPECT_THAT([&] { (void)open_stores(paths, reference); },
                ThrowsMessage<Error>(AllOf(HasSubstr("'chr1'"), HasSubstr("'1'"))));
}

TEST_F(OpenStores, RefuseOneSampleTwice) {
    const Reference reference = reference_of({{"chr1", 1000}});
    paths.push_back(sandbox.write("copy.signals", sandbox.read("s.signals")));
    EXPECT_THAT([&] { (void)open_stores(paths, reference); }, ThrowsMessage<Error>(HasSubstr("both hold sample 's'")));
}

}  // namespace
}  // namespace svsignal
