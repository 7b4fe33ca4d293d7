#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "libsignal/store/catalogue.hpp"

namespace svsignal {

/// A store's bytes, for the time of one query. The file is opened by the first read, since many queries need none.
class StoreFile {
public:
    /// `path` must outlive this object.
    explicit StoreFile(const std::filesystem::path& path) : path_(path) {}
    StoreFile(const StoreFile&) = delete;
    StoreFile& operator=(const StoreFile&) = delete;
    ~StoreFile();

    /// Throws unless this is a whole store of a known format.
    [[nodiscard]] Catalogue read_catalogue();
    /// Throws `MalformedBlock` unless the bytes match their checksum.
    [[nodiscard]] std::string read(const BlockEntry& entry);
    [[noreturn]] void fail_as_damaged() const;

private:
    void open();
    [[nodiscard]] std::string read(std::uint64_t offset, std::size_t size);

    const std::filesystem::path& path_;
    int descriptor_ = -1;
    std::uint64_t size_ = 0;
};

/// Index entries in the order of their starts, searchable however far one of them reaches.
class BlockIndex {
public:
    explicit BlockIndex(std::vector<BlockEntry> entries);

    /// Those that overlap [start_key, end_key).
    [[nodiscard]] std::vector<BlockEntry> overlapping(std::uint64_t start_key, std::uint64_t end_key) const;
    [[nodiscard]] std::size_t size() const { return entries_.size(); }
    [[nodiscard]] const BlockEntry& operator[](std::size_t rank) const { return entries_[rank]; }

private:
    std::vector<BlockEntry> entries_;
    /// The greatest end of the entries up to each.
    std::vector<std::uint64_t> reaches_;
};

}  // namespace svsignal
