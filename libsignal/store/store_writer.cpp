#include "libsignal/store/store_writer.hpp"

#include <unistd.h>

#include "libsignal/store/store.hpp"

namespace svsignal {
namespace {

std::FILE* open_output(const PendingFile& file) {
    return file.path() == "-" ? fdopen(dup(STDOUT_FILENO), "wb") : std::fopen(file.path().c_str(), "wb");
}

}  // namespace

StoreWriter::StoreWriter(const std::filesystem::path& path, std::size_t custom_tracks)
    : file_(path),
      stream_(open_output(file_), std::fclose),
      indexes_(static_cast<std::size_t>(custom_track_part(custom_tracks))) {
    if (!stream_) file_.fail();
    write(std::string(store_magic) + static_cast<char>(store_format_version));
}

BlockEntry StoreWriter::write(std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), stream_.get()) != bytes.size()) file_.fail();
    const BlockEntry entry{
        .offset = offset_, .size = static_cast<std::uint32_t>(bytes.size()), .checksum = checksum_of(bytes)};
    offset_ += bytes.size();
    return entry;
}

void StoreWriter::add(Part part, const EncodedBlock& block) { add(indexes_[static_cast<std::size_t>(part)], block); }

void StoreWriter::add_to_read_index(const EncodedBlock& block) { add(read_index_, block); }

void StoreWriter::add(PartIndex& index, const EncodedBlock& block) {
    BlockEntry& entry = index.open_page.emplace_back(write(block.bytes));
    entry.start_key = sort_key(block.region.contig, block.region.start);
    entry.end_key = sort_key(block.region.contig, block.region.end);
    if (index.open_page.size() == entries_per_page) close_page(index);
}

void StoreWriter::close_page(PartIndex& index) {
    if (index.open_page.empty()) return;
    BlockEntry& page = index.pages.emplace_back(write(encode_page(index.open_page)));
    page.start_key = index.open_page.front().start_key;
    for (const BlockEntry& entry : index.open_page) page.end_key = std::max(page.end_key, entry.end_key);
    index.open_page.clear();
}

void StoreWriter::finish(Catalogue catalogue) {
    for (PartIndex& index : indexes_) {
        close_page(index);
        catalogue.pages.push_back(std::move(index.pages));
    }
    close_page(read_index_);
    if (catalogue.read_index) catalogue.read_index->pages = std::move(read_index_.pages);
    write(encode_trailer(write(encode_catalogue(catalogue))));
    if (std::fclose(stream_.release()) != 0) file_.fail();
    file_.publish();
}

}  // namespace svsignal
