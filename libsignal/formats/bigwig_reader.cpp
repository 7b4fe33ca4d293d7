// libBigWig trusts every offset and count, so a damaged file crashes it or loses values without a word. This reads the
// format of Kent et al. (2010), and checks each part against the others.

#include <array>
#include <charconv>
#include <cmath>
#include <cstring>
#include <fstream>

#include <zlib.h>

#include "libsignal/error.hpp"
#include "libsignal/formats/bigwig.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

constexpr std::uint32_t file_magic = 0x888FFC26;
constexpr std::uint32_t contig_tree_magic = 0x78CA8C91;
constexpr std::uint32_t index_magic = 0x2468ACE0;
constexpr std::uint16_t first_version_with_end_mark = 4;
/// A block has a header and at most 65,535 items of 12 bytes.
constexpr std::size_t max_block_bytes = 24 + 65535 * 12;

struct FileHeader {
    std::uint32_t magic;
    std::uint16_t version, zoom_levels;
    std::uint64_t contig_tree, data, index;
    std::array<std::uint32_t, 5> unused;
    /// 0 if the blocks are not compressed.
    std::uint32_t inflated_bytes;
};
struct ContigTreeHeader {
    std::uint32_t magic, node_size, name_bytes, value_bytes;
    std::uint64_t contigs, reserved;
};
struct IndexHeader {
    std::uint32_t magic, node_size;
    std::uint64_t blocks;
    std::array<std::uint32_t, 8> unused;
};
struct NodeHeader {
    std::uint8_t is_leaf, reserved;
    std::uint16_t items;
};
struct ContigValue {
    std::uint32_t id, length;
};
struct Reach {
    std::uint32_t first_contig, start, last_contig, end;
};
struct BlockPlace {
    Reach bounds;
    std::uint64_t offset, size;
};
enum class Layout : std::uint8_t { intervals = 1, variable_step, fixed_step };
struct BlockHeader {
    std::uint32_t contig, start, end, step, span;
    Layout layout;
    std::uint8_t reserved;
    std::uint16_t items;
};

double as_decimal(float value) {
    std::array<char, 32> text{};
    double decimal = value;
    if (value != std::trunc(value)) {
        std::from_chars(text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr, decimal);
    }
    return decimal;
}

}  // namespace

bool is_bigwig(const fs::path& path) {
    std::uint32_t magic = 0;
    if (std::error_code missing; path == "-" || !fs::is_regular_file(path, missing)) return false;
    std::ifstream(path, std::ios::binary).read(reinterpret_cast<char*>(&magic), sizeof magic);
    return magic == file_magic;
}

struct BigWigReader::State {
    fs::path path;
    std::ifstream file{path, std::ios::binary};
    std::uint64_t file_bytes = fs::file_size(path);
    bool is_compressed = false;
    Contigs contigs;
    /// By contig, from left to right.
    std::vector<std::vector<BlockPlace>> blocks;
    std::string inflated = std::string(max_block_bytes, '\0');

    void require(bool is_sound) const {
        if (!is_sound) throw Error("{}: the bigWig is damaged or cut short; fetch or make it again", path.string());
    }

    std::string bytes_at(std::uint64_t offset, std::uint64_t size) {
        require(offset <= file_bytes && size <= file_bytes - offset);
        std::string bytes(size, '\0');
        require(!file.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), std::ssize(bytes)).fail());
        return bytes;
    }

    template <typename Value>
    Value take(std::string_view& bytes) const {
        require(bytes.size() >= sizeof(Value));
        Value value;
        std::memcpy(&value, &bytes.front(), sizeof value);
        bytes.remove_prefix(sizeof value);
        return value;
    }

    template <typename Value>
    Value value_at(std::uint64_t offset) {
        const std::string bytes = bytes_at(offset, sizeof(Value));
        std::string_view rest = bytes;
        return take<Value>(rest);
    }

    /// In both of the format's trees an item is a key, and then a value or else the offset of a child.
    void visit_leaves(std::uint64_t root, std::uint64_t key_bytes, std::uint64_t value_bytes,
                      const std::function<void(std::string_view)>& visit) {
        std::uint64_t bytes_seen = 0;
        for (std::vector<std::uint64_t> nodes{root}; !nodes.empty();) {
            const std::uint64_t offset = nodes.back();
            nodes.pop_back();
            const auto node = value_at<NodeHeader>(offset);
            const std::uint64_t item_bytes = key_bytes + (node.is_leaf != 0 ? value_bytes : sizeof offset);
            const std::string items = bytes_at(offset + sizeof node, node.items * item_bytes);
            // Only a loop makes a tree larger than its file.
            bytes_seen += sizeof node + items.size();
            require(bytes_seen <= file_bytes);
            for (std::size_t start = 0; start < items.size(); start += item_bytes) {
                std::string_view item = std::string_view(items).substr(start, item_bytes);
                if (node.is_leaf != 0) {
                    visit(item);
                } else {
                    item.remove_prefix(key_bytes);
                    nodes.push_back(take<std::uint64_t>(item));
                }
            }
        }
    }

    void read_contigs(std::uint64_t offset) {
        const auto tree = value_at<ContigTreeHeader>(offset);
        require(tree.magic == contig_tree_magic && tree.contigs <= file_bytes / sizeof(ContigValue));
        std::vector<Contig> listed(tree.contigs);
        visit_leaves(offset + sizeof tree, tree.name_bytes, sizeof(ContigValue), [&](std::string_view item) {
            const std::string_view name = item.substr(0, std::min<std::size_t>(item.find('\0'), tree.name_bytes));
            item.remove_prefix(tree.name_bytes);
            const auto [id, length] = take<ContigValue>(item);
            require(id < listed.size() && listed[id].name.empty());
            listed[id] = {std::string(name), length};
        });
        require(std::ranges::none_of(listed, &std::string::empty, &Contig::name));
        try {
            contigs = Contigs(std::move(listed));
        } catch (const Error&) {
            require(false);
        }
        blocks.resize(contigs.size());
    }

    void read_index(std::uint64_t offset) {
        const auto tree = value_at<IndexHeader>(offset);
        require(tree.magic == index_magic);
        std::uint64_t found = 0;
        visit_leaves(offset + sizeof tree, sizeof(Reach), sizeof(BlockPlace) - sizeof(Reach),
                     [&](std::string_view item) {
                         const auto place = take<BlockPlace>(item);
                         require(place.bounds.first_contig == place.bounds.last_contig &&
                                 place.bounds.first_contig < blocks.size());
                         blocks[place.bounds.first_contig].push_back(place);
                         ++found;
                     });
        require(found == tree.blocks);
        for (auto& places : blocks) std::ranges::sort(places, {}, &BlockPlace::offset);
    }

    /// zlib's checksum vouches for a compressed block.
    std::string_view inflate(const std::string& stored) {
        if (!is_compressed) return stored;
        uLongf size = inflated.size();
        require(uncompress(reinterpret_cast<Bytef*>(inflated.data()), &size,
                           reinterpret_cast<const Bytef*>(stored.data()), stored.size()) == Z_OK);
        return {inflated.data(), size};
    }

    Run take_run(std::string_view& items, const BlockHeader& header, Position rank) const {
        const Position start =
            header.layout == Layout::fixed_step ? header.start + rank * header.step : take<std::uint32_t>(items);
        const Position end = header.layout == Layout::intervals ? take<std::uint32_t>(items) : start + header.span;
        return {start, end, as_decimal(take<float>(items))};
    }

    std::vector<Run> read_block(const BlockPlace& place) {
        const std::string stored = bytes_at(place.offset, place.size);
        std::string_view items = inflate(stored);
        const auto header = take<BlockHeader>(items);
        require(header.contig == place.bounds.first_contig && header.layout >= Layout::intervals &&
                header.layout <= Layout::fixed_step);
        std::vector<Run> runs;
        runs.reserve(header.items);
        while (runs.size() < header.items) runs.push_back(take_run(items, header, std::ssize(runs)));
        require(is_compressed || items.empty());
        return runs;
    }
};

BigWigReader::BigWigReader(const fs::path& path) : state_(std::make_unique<State>(path)) {
    State& state = *state_;
    const auto header = state.value_at<FileHeader>(0);
    state.require(header.version < first_version_with_end_mark ||
                  state.value_at<std::uint32_t>(state.file_bytes - sizeof file_magic) == file_magic);
    state.is_compressed = header.inflated_bytes > 0;
    state.read_contigs(header.contig_tree);
    // A file without any value may have no index.
    if (header.index == 0) {
        state.require(state.value_at<std::uint32_t>(header.data) == 0);
    } else {
        state.read_index(header.index);
    }
}

BigWigReader::~BigWigReader() = default;

const Contigs& BigWigReader::contigs() const { return state_->contigs; }

Runs BigWigReader::runs(ContigId contig) {
    Position reached = 0;
    for (const BlockPlace& place : state_->blocks[index_of(contig)]) {
        const std::vector<Run> block = state_->read_block(place);
        for (const Run& run : block) {
            state_->require(std::exchange(reached, run.end) <= run.start && run.start < contigs()[contig].length);
            if (run.start < run.end && std::isfinite(run.value)) co_yield run;
        }
    }
}

}  // namespace svsignal
