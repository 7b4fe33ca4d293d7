// Checksums and compression stop nearly every changed store at the door. So besides whole files, the fuzzer changes
// single uncompressed parts, and gets each written into an otherwise sound store with the right checksum.

#include <fstream>
#include <map>

#include "libsignal/store/columns.hpp"
#include "libsignal/store/read_index.hpp"
#include "libsignal/store/read_keys.hpp"
#include "libsignal/store/store_file.hpp"
#include "libsignal/store/store_writer.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/random_bases.hpp"
#include "tests/support/test_reads.hpp"

namespace svsignal::fuzz {
namespace {

constexpr Position contig_bp = 3000;
constexpr Region first_contig{contig_at(0), 0, contig_bp};

TestAlignments short_reads() {
    TestAlignments reads({{"chr1", contig_bp}, {"chr2", contig_bp}});
    reads.add_library("chr1", {0, contig_bp}, {.depth = 2});
    const std::string bases = random_bases(100, 1);
    reads.add({.start = 500, .cigar = "30M20D40M30S", .bases = bases, .tags = {"SA:Z:chr2,101,-,70S30M,60,0;"}});
    reads.add_pair({.start = 900, .bases = bases}, {.contig = "chr2", .start = 50, .mapping_quality = 0});
    reads.add_pair({.start = 1200, .bases = bases}, {.flags = BAM_FUNMAP, .bases = bases});
    return reads;
}

TestAlignments long_reads() {
    TestAlignments reads({{"chr1", contig_bp}, {"chr2", contig_bp}});
    reads.add({.start = 10,
               .cigar = "800M60I700M90D900M140S",
               .bases = random_bases(2600, 2),
               .tags = {"HP:i:1", "PS:i:7", "SA:Z:chr2,101,+,2460S140M,60,0;"}});
    return reads;
}

/// A sound store, whole and in pieces.
struct Original {
    std::string bytes;
    Catalogue catalogue;
    /// The first block of each part.
    std::map<Part, std::string> blocks;
};

Original original_of(const TestAlignments& reads) {
    const auto path = reads.store(scratch_path("original.signals"), {.tracks = {{.name = "own"}}}).path();
    std::ifstream stream(path, std::ios::binary);
    StoreFile file(path);
    Original original{{std::istreambuf_iterator<char>(stream), {}}, file.read_catalogue()};
    for (std::size_t part = 0; part < original.catalogue.pages.size(); ++part) {
        const std::vector<BlockEntry>& pages = original.catalogue.pages[part];
        if (!pages.empty()) original.blocks[static_cast<Part>(part)] = file.read(decode_page(file.read(pages[0]))[0]);
    }
    return original;
}

const std::array<Original, 2>& originals() {
    static const std::array both{original_of(short_reads()), original_of(long_reads())};
    return both;
}

std::string uncompressed(std::string_view block) {
    const UnpackedColumns columns(block);
    std::vector<ColumnWriter> plain;
    try {
        for (std::size_t index = 0;; ++index) {
            ColumnReader column = columns[index];
            plain.emplace_back().expect(Redundancy::none);
            while (!column.at_end()) plain.back().put_byte(column.get_byte());
        }
    } catch (const MalformedBlock&) {
        return pack_columns(plain);  // That was the end of the columns.
    }
}

void ask_everything(const std::filesystem::path& path) {
    const Store store(path);
    store.verify();
    for (std::size_t index = 0; index < store.contigs().size(); ++index) {
        const Region region{contig_at(index), 0, contig_bp};
        for (const Track& track : store.tracks(store.track_names(), region)) {
            Position end = 0;
            for (const Run& run : track) {
                require(end <= run.start && run.start < run.end, "runs are sorted, disjoint and not empty");
                end = run.end;
            }
        }
        (void)store.depth_bins(region);
        for (const Span& span : store.spans(region)) {
            require(span.library < store.sample().libraries.size(), "a span's library exists");
        }
        for (const EvidenceRead& read : store.evidence(region)) {
            require(read.library < store.sample().libraries.size(), "a read's library exists");
            (void)store.mate_of(read);
        }
    }
    store.for_each_unplaced([](const EvidenceRead&) {});
    const ReadIndex index(path);
    for (const EvidenceRead& read : store.evidence({contig_at(0), 0, contig_bp})) {
        const auto key = key_of_kmer(std::string_view(read.bases).substr(0, keyed_kmer_bp));
        for (const std::uint32_t number : index.find(key.value_or(0))) (void)index.bases(number);
    }
}

void assemble_and_ask(Catalogue catalogue, const std::map<Part, std::string>& blocks) {
    const auto path = scratch_path("assembled.signals");
    StoreWriter writer(path, catalogue.custom_tracks.size());
    for (const auto& [part, bytes] : blocks) {
        if (part < custom_track_part(catalogue.custom_tracks.size())) writer.add(part, {first_contig, bytes});
    }
    catalogue.pages.clear();
    writer.finish(std::move(catalogue));
    ask_everything(path);
}

void run_file(std::string_view input) { ask_everything(scratch_file("input.signals", input)); }

std::vector<std::string> file_seeds() { return {originals()[0].bytes, originals()[1].bytes}; }

void run_catalogue(std::string_view input) { assemble_and_ask(decode_catalogue(input), originals()[0].blocks); }

std::vector<std::string> catalogue_seeds() {
    return {uncompressed(encode_catalogue(originals()[0].catalogue)),
            uncompressed(encode_catalogue(originals()[1].catalogue))};
}

/// The first byte picks the part, and the rest is its block.
void run_block(std::string_view input) {
    ColumnReader reader(input);
    const auto part = static_cast<Part>(reader.get_up_to(static_cast<int>(Part::first_custom_track)));
    assemble_and_ask(originals()[0].catalogue, {{part, std::string(reader.get_bytes(reader.bytes_left()))}});
}

std::vector<std::string> block_seeds() {
    std::vector<std::string> seeds;
    for (const Original& original : originals()) {
        for (const auto& [part, bytes] : original.blocks)
            seeds.push_back(static_cast<char>(part) + uncompressed(bytes));
    }
    return seeds;
}

void run_page(std::string_view input) { (void)BlockIndex(decode_page(input)).overlapping(100, 2000); }

std::vector<std::string> page_seeds() { return {encode_page(originals()[0].catalogue.pages[0])}; }

}  // namespace

std::vector<Target> store_targets() {
    return {{"store_file", run_file, file_seeds},
            {"store_catalogue", run_catalogue, catalogue_seeds},
            {"store_block", run_block, block_seeds},
            {"store_page", run_page, page_seeds}};
}

}  // namespace svsignal::fuzz
