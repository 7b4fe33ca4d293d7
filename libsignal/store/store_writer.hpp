#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <span>
#include <vector>

#include "libsignal/io/pending_file.hpp"
#include "libsignal/store/blocks.hpp"
#include "libsignal/store/catalogue.hpp"

namespace svsignal {

/// Writes a store from front to back, so the output may be a pipe. The file appears only on `finish`.
class StoreWriter {
public:
    StoreWriter(const std::filesystem::path& path, std::size_t custom_tracks);

    /// The blocks of a part must come in the order of their starts.
    void add(Part part, const EncodedBlock& block);
    void add_to_read_index(const EncodedBlock& block);
    /// Fills in the catalogue's `pages`, and those of its `read_index`.
    void finish(Catalogue catalogue);

private:
    struct PartIndex {
        std::vector<BlockEntry> open_page;
        std::vector<BlockEntry> pages;
    };

    BlockEntry write(std::string_view bytes);
    void add(PartIndex& index, const EncodedBlock& block);
    void close_page(PartIndex& index);

    PendingFile file_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream_;
    std::uint64_t offset_ = 0;
    std::vector<PartIndex> indexes_;
    PartIndex read_index_;
};

}  // namespace svsignal
