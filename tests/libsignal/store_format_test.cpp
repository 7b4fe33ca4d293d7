#include <fstream>
#include <functional>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "libsignal/error.hpp"
#include "libsignal/store/artefacts.hpp"
#include "libsignal/store/store.hpp"
#include "tests/support/program.hpp"

namespace svsignal {
namespace {

template <typename Value>
decltype(auto) plain(const Value& value) {
    if constexpr (std::is_enum_v<Value> || std::is_integral_v<Value>) {
        return static_cast<std::int64_t>(value);
    } else {
        return value;
    }
}

template <typename... Values>
std::string words(const Values&... values) {
    return (fmt::format(" {}", plain(values)) + ...);
}

std::string text_of(const Region& region) { return words(region.contig, region.start, region.end); }

std::string text_of(const EvidenceRead& read) {
    std::string text = fmt::format("read {:016x}", read.fragment) + text_of(read.region) +
                       words(read.strand, read.mapping_quality, read.library, read.edits, read.is_mapped,
                             read.is_second, read.is_supplementary, read.pairing, "mate") +
                       text_of(read.mate) + words(read.mate_strand, "cigar");
    for (const auto [kind, length] : read.cigar) text += words(kind, length);
    for (const SplitPart& part : read.other_parts) {
        text += " part" + text_of(part.region) +
                words(part.strand, part.mapping_quality, part.left_clip_bp, part.right_clip_bp);
    }
    const LongReadDetail& detail = read.long_read;
    text += words("bases=" + read.bases, "name=" + detail.name, detail.length_bp, detail.haplotype, detail.phase_set);
    for (const Excerpt& excerpt : detail.excerpts) text += words("excerpt", excerpt.offset, excerpt.bases);
    return text + '\n';
}

std::string catalogue_of(const Store& store) {
    const Sample& sample = store.sample();
    std::string text = store.provenance() + "sample" + words(sample.name, sample.kind, sample.depth, sample.covered_bp);
    for (const Library& library : sample.libraries) {
        text += "\nlibrary" + words(library.name, library.orientation, library.reads, library.read_length_bp,
                                    library.error_rate, library.median_fragment_bp, library.fragment_deviation_bp,
                                    library.min_fragment_bp, library.max_fragment_bp);
        for (std::size_t size = 0; size < library.fragment_counts.size(); ++size) {
            if (library.fragment_counts[size] > 0) text += fmt::format(" {}:{}", size, library.fragment_counts[size]);
        }
    }
    for (const Contig& contig : store.contigs()) {
        text +=
            "\ncontig" + words(contig.name, contig.length) + text_of(store.extent(*store.contigs().find(contig.name)));
    }
    return text + '\n';
}

/// Empty for format 1.
std::string sections_of(const Store& store) {
    if (store.format_version() == 1) return {};
    std::string text = "design" + words(store.sample().design);
    for (const Library& library : store.sample().libraries) {
        text += "\nartefacts";
        for (const ArtefactKind& kind : artefact_kinds) {
            if (library.artefacts) text += words(kind.key, (*library.artefacts).*kind.rate);
        }
    }
    text += "\nroles";
    for (std::size_t contig = 0; contig < store.contigs().size(); ++contig)
        text += words(store.role(contig_at(contig)));
    return text + '\n';
}

std::string spans_of(const Store& store, const Region& region) {
    std::string text;
    for (const Span& span : store.spans(region)) {
        text += fmt::format("span {} {} {} {} {} {} {} {} {:d}{:d}{:d}{:d}\n", span.start, span.end, span.fragment_bp,
                            span.edits, span.library, plain(span.mapping), plain(span.pairing), plain(span.strand),
                            span.is_clipped, span.is_supplementary, span.is_evidence, span.is_complex);
    }
    return text;
}

std::string evidence_of(const Store& store, const Region& region) {
    std::string text;
    for (const EvidenceRead& read : store.evidence(region)) {
        text += text_of(read);
        if (const auto mate = store.mate_of(read)) text += "its mate" + text_of(mate->region) + '\n';
    }
    return text;
}

std::string depth_of(const Store& store, const Region& region) {
    std::string text = "depth";
    for (const DepthBin& bin : store.depth_bins(region)) text += fmt::format(" {}+{}", bin.confident, bin.uncertain);
    return text + '\n';
}

std::string track_of(const Store& store, const std::string& name, const Region& region) {
    std::string text;
    for (const Run& run : store.track(name, region)) text += fmt::format(" {}-{}:{}", run.start, run.end, run.value);
    return text.empty() ? "" : name + text + '\n';
}

std::string unplaced_of(const Store& store) {
    std::string text;
    store.for_each_unplaced([&](const EvidenceRead& read) { text += text_of(read); });
    return text;
}

using Query = std::function<std::string(const Store&)>;

/// Every way to read `store`, with the tracks that are named.
std::vector<Query> queries_for(const Store& store, const std::vector<std::string>& tracks) {
    std::vector<Query> queries{catalogue_of, sections_of};
    for (std::size_t contig = 0; contig < store.contigs().size(); ++contig) {
        const Region whole = store.contigs().whole(contig_at(contig));
        for (const auto read : {spans_of, evidence_of, depth_of}) {
            queries.emplace_back([=](const Store& opened) { return read(opened, whole); });
        }
        for (const std::string& name : tracks) {
            queries.emplace_back([=](const Store& opened) { return track_of(opened, name, whole); });
        }
    }
    queries.emplace_back(unplaced_of);
    return queries;
}

class StoredFixture : public testing::TestWithParam<std::string> {
protected:
    static std::filesystem::path file(const std::string& ending) {
        return source_folder() / ("tests/fixtures/store-" + GetParam() + ending);
    }
};

TEST_P(StoredFixture, HoldsWhatWasRecorded) {
    const Store store(file(".signals"));
    store.verify();
    std::string text;
    for (const Query& query : queries_for(store, store.track_names())) text += query(store);
    const Sandbox sandbox;
    sandbox.write("found", text);
    const Outcome difference = sandbox.run(fmt::format("diff '{}' found", file(".txt").string()));
    EXPECT_EQ(difference.status, 0) << difference.out << difference.err;
}

TEST_P(StoredFixture, CutOrChangedAtAnyByteIsRefusedOrAnswersRightly) {
    const Store sound(file(".signals"));
    const std::vector<Query> queries = queries_for(sound, {"clipped", sound.track_names().back()});
    std::vector<std::string> answers;
    answers.reserve(queries.size());
    for (const Query& query : queries) answers.push_back(query(sound));

    const Sandbox sandbox;
    const std::string whole = sandbox.read(file(".signals"));
    const std::filesystem::path path = sandbox.write("bad.signals", whole);
    std::fstream bytes(path, std::ios::in | std::ios::out | std::ios::binary);
    int right_answers = 0;
    for (std::streamoff at = 0; at < std::ssize(whole); ++at) {
        bytes.seekp(at).put(static_cast<char>(whole[at] ^ 1 << at % 8)).flush();
        ASSERT_THROW(Store(path).verify(), Error) << "byte " << at;
        std::optional<Store> store;
        for (std::size_t rank = 0; rank < queries.size(); ++rank) {
            try {
                if (!store) store.emplace(path);
                ASSERT_EQ(queries[rank](*store), answers[rank]) << "byte " << at;
                ++right_answers;
            } catch (const Error& error) {
                ASSERT_THAT(error.what(), testing::StartsWith(path.string()));
                if (!store) break;
            }
        }
        bytes.seekp(at).put(whole[at]).flush();
    }
    EXPECT_GT(right_answers, std::ssize(whole)) << "a query reads only its own blocks";
    for (std::size_t size = whole.size(); size-- > 0;) {
        std::filesystem::resize_file(path, size);
        ASSERT_THROW(Store{path}, Error) << size << " bytes";
    }
}

TEST(StoreOfFormat1, HasNoMeasurementsOfLaterFormats) {
    const Store store(source_folder() / "tests/fixtures/store-v1/short.signals");
    EXPECT_EQ(store.format_version(), 1);
    EXPECT_EQ(store.sample().design, Design::whole_genome);
    EXPECT_FALSE(store.sample().libraries.front().artefacts);
    EXPECT_EQ(store.role(contig_at(0)), ContigRole::linear);
}

INSTANTIATE_TEST_SUITE_P(Formats, StoredFixture, testing::Values("v1/short", "v1/long", "v2/short"),
                         [](const auto& store) { return std::string(store.param).replace(2, 1, "_"); });

}  // namespace
}  // namespace svsignal
