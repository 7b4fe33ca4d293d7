#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "libsignal/genome/contigs.hpp"
#include "libsignal/store/sample.hpp"

// What makes a file of blocks a store: the index pages, the catalogue, and the fixed bytes at either end.

namespace svsignal {

/// A store begins with these bytes and then one for its format version.
inline constexpr std::string_view store_magic = "\x89SVSIGNAL\r\n";
inline constexpr std::size_t store_header_bytes = store_magic.size() + 1;
/// A store ends with the catalogue's offset, size and checksum, of eight bytes each, and then `store_magic`.
inline constexpr std::size_t store_trailer_bytes = 24 + store_magic.size();

/// A sorted series of blocks. The tracks that a user added follow the named parts.
enum class Part : std::uint16_t { spans, evidence, confident_depth, uncertain_depth, first_custom_track };

[[nodiscard]] constexpr Part custom_track_part(std::size_t track) {
    return static_cast<Part>(static_cast<std::size_t>(Part::first_custom_track) + track);
}

/// A contig and a position as one number that sorts as an alignment file does, with `ContigId::none` last.
[[nodiscard]] constexpr std::uint64_t sort_key(ContigId contig, Position position) {
    return std::uint64_t{static_cast<std::uint32_t>(contig)} << 32 | std::clamp<Position>(position, 0, UINT32_MAX);
}

[[nodiscard]] constexpr Position position_in(std::uint64_t key) { return static_cast<std::uint32_t>(key); }

/// Where a block or an index page lies, and what it covers. The checksum is kept here and not in the block, so that
/// the trailer vouches for the whole file and a block of any other file is refused.
struct BlockEntry {
    std::uint64_t start_key = 0;
    std::uint64_t end_key = 0;
    std::uint64_t offset = 0;
    std::uint32_t size = 0;
    std::uint32_t checksum = 0;
};

/// All pages of a part but its last have this many. Only one entry a page stays in memory, when writing and when
/// reading: 200 kB for a human genome at 30-fold depth.
inline constexpr std::size_t entries_per_page = 256;

/// Where the index of read_keys.hpp lies.
struct ReadIndexPages {
    std::vector<BlockEntry> pages;
    /// The reads that it had no room for.
    std::int64_t left_out = 0;
};

/// All that a store says about itself.
struct Catalogue {
    Sample sample;
    std::vector<Contig> contigs;
    /// One for each contig with reads, in order.
    std::vector<Region> extents;
    std::vector<std::string> custom_tracks;
    std::string provenance;
    /// For each part, its index pages.
    std::vector<std::vector<BlockEntry>> pages;
    /// One for each contig.
    std::vector<ContigRole> roles;
    std::optional<ReadIndexPages> read_index;
    /// Of the file that this was read from.
    int format_version = 0;
};

[[nodiscard]] std::uint32_t checksum_of(std::string_view bytes);

[[nodiscard]] std::string encode_page(std::span<const BlockEntry> entries);
[[nodiscard]] std::vector<BlockEntry> decode_page(std::string_view bytes);

[[nodiscard]] std::string encode_catalogue(const Catalogue& catalogue);
[[nodiscard]] Catalogue decode_catalogue(std::string_view bytes);

[[nodiscard]] std::string encode_trailer(const BlockEntry& catalogue);
[[nodiscard]] BlockEntry decode_trailer(std::string_view bytes);

}  // namespace svsignal
