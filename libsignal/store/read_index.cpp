#include "libsignal/store/read_index.hpp"

#include <optional>
#include <utility>

#include "libsignal/store/block_cache.hpp"
#include "libsignal/store/columns.hpp"
#include "libsignal/store/read_keys.hpp"
#include "libsignal/store/store_file.hpp"

namespace svsignal {
namespace {

/// Holds the pages of a human sample's index, and the reads of a few walks.
constexpr std::size_t cache_bytes = 24 << 20;

/// The bases of the reads of one evidence block.
struct BlockBases {
    std::string joined;
    std::vector<std::size_t> starts{0};
};

std::size_t bytes_of(const BlockBases& block) {
    return block.joined.size() + block.starts.size() * sizeof(std::size_t);
}
std::size_t bytes_of(const BlockIndex& page) { return page.size() * (sizeof(BlockEntry) + sizeof(std::uint64_t)); }

}  // namespace

struct ReadIndex::State {
    std::filesystem::path path;
    StoreFile file{path};
    Catalogue catalogue = file.read_catalogue();
    std::vector<ContigId> contig_ids;
    BlockCache cache{cache_bytes};
    /// Of the store's own index, the pages. Of one that was made here, the blocks, which lie in `made`.
    BlockIndex entries{{}};
    std::optional<ScratchFile> made;
    std::int64_t left_out = 0;

    explicit State(std::filesystem::path store) : path(std::move(store)) {
        for (std::size_t index = 0; index < catalogue.contigs.size(); ++index) contig_ids.push_back(contig_at(index));
    }

    [[nodiscard]] const std::vector<BlockEntry>& evidence_pages() const {
        return catalogue.pages[static_cast<std::size_t>(Part::evidence)];
    }

    [[nodiscard]] std::vector<EvidenceRead> reads_in(const BlockEntry& block) {
        std::vector<EvidenceRead> reads = decode_evidence(file.read(block), catalogue.sample.libraries, contig_ids);
        if (std::ssize(reads) > max_evidence_per_block) throw MalformedBlock();
        return reads;
    }

    template <typename Decode>
    auto cached(const BlockEntry& entry, Decode decode) {
        using Block = decltype(decode());
        const BlockCache::Key key{0, entry.offset, typeid(Block)};
        if (const auto found = cache.find(key)) return std::static_pointer_cast<const Block>(found);
        auto block = std::make_shared<const Block>(decode());
        cache.keep(key, block, bytes_of(*block));
        return block;
    }

    [[nodiscard]] std::shared_ptr<const BlockIndex> page_at(const BlockEntry& page) {
        return cached(page, [&] { return BlockIndex(decode_page(file.read(page))); });
    }

    void make_index() {
        ReadKeySorter sorter;
        for (const BlockEntry& page : evidence_pages()) {
            for (const BlockEntry& block : decode_page(file.read(page)))
                sorter.add_block(keys_of_block(reads_in(block)));
        }
        ScratchFile& scratch = made.emplace();
        std::vector<BlockEntry> blocks;
        sorter.finish([&](const EncodedBlock& block) {
            blocks.push_back({.start_key = sort_key(block.region.contig, block.region.start),
                              .end_key = sort_key(block.region.contig, block.region.end),
                              .offset = scratch.append(std::as_bytes(std::span(block.bytes))),
                              .size = static_cast<std::uint32_t>(block.bytes.size())});
        });
        entries = BlockIndex(std::move(blocks));
        left_out = sorter.left_out();
    }
};

ReadIndex::ReadIndex(const std::filesystem::path& store) : state_(std::make_unique<State>(store)) {
    if (auto& stored = state_->catalogue.read_index) {
        state_->entries = BlockIndex(std::move(stored->pages));
        state_->left_out = stored->left_out;
        return;
    }
    try {
        state_->make_index();
    } catch (const MalformedBlock&) {
        state_->file.fail_as_damaged();
    }
}

ReadIndex::~ReadIndex() = default;

std::int64_t ReadIndex::left_out() const { return state_->left_out; }

std::vector<std::uint32_t> ReadIndex::find(std::uint32_t key) const try {
    std::vector<std::uint32_t> reads;
    const auto search = [&](std::string_view block) {
        std::ranges::copy(reads_with_key(block, key), std::back_inserter(reads));
    };
    const std::uint64_t start = sort_key(contig_at(0), key);
    for (const BlockEntry& entry : state_->entries.overlapping(start, start + 1)) {
        if (const auto& made = state_->made) {
            std::string block(entry.size, '\0');
            made->read(entry.offset, std::as_writable_bytes(std::span(block)));
            search(block);
            continue;
        }
        for (const BlockEntry& block : state_->page_at(entry)->overlapping(start, start + 1))
            search(state_->file.read(block));
    }
    return reads;
} catch (const MalformedBlock&) {
    state_->file.fail_as_damaged();
}

std::string ReadIndex::bases(std::uint32_t read) const try {
    const std::size_t number = read / max_evidence_per_block;
    const std::size_t rank = read % max_evidence_per_block;
    if (number / entries_per_page >= state_->evidence_pages().size()) throw MalformedBlock();
    const auto page = state_->page_at(state_->evidence_pages()[number / entries_per_page]);
    if (number % entries_per_page >= page->size()) throw MalformedBlock();
    const BlockEntry& entry = (*page)[number % entries_per_page];
    const auto block = state_->cached(entry, [&] {
        BlockBases all;
        for (const EvidenceRead& one : state_->reads_in(entry))
            all.starts.push_back(all.joined.append(one.bases).size());
        return all;
    });
    if (rank + 1 >= block->starts.size()) throw MalformedBlock();
    return block->joined.substr(block->starts[rank], block->starts[rank + 1] - block->starts[rank]);
} catch (const MalformedBlock&) {
    state_->file.fail_as_damaged();
}

}  // namespace svsignal
