#include "libsignal/store/store_file.hpp"

#include <cerrno>
#include <cstring>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "libsignal/store/columns.hpp"
#include "libsignal/store/store.hpp"

namespace svsignal {

StoreFile::~StoreFile() {
    if (descriptor_ >= 0) close(descriptor_);
}

void StoreFile::open() {
    if (descriptor_ >= 0) return;
    // Without O_NONBLOCK, a named pipe would make us wait before we could refuse it.
    descriptor_ = path_ == "-" ? dup(STDIN_FILENO) : ::open(path_.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat status{};
    if (descriptor_ < 0 || fstat(descriptor_, &status) != 0) {
        throw Error("{}: cannot open: {}; check the path", path_.string(), std::strerror(errno));
    }
    if (!S_ISREG(status.st_mode)) {
        throw Error("{}: not a regular file; a signal store is read by region, so name its file", path_.string());
    }
    size_ = status.st_size;
}

std::string StoreFile::read(std::uint64_t offset, std::size_t size) {
    open();
    if (offset > size_ || size > size_ - offset) throw MalformedBlock();
    std::string bytes(size, '\0');
    for (std::size_t done = 0; done < size;) {
        const ssize_t count = pread(descriptor_, &bytes[done], size - done, static_cast<off_t>(offset + done));
        if (count < 0) throw Error("{}: cannot read: {}; check the disk", path_.string(), std::strerror(errno));
        if (count == 0) throw MalformedBlock();
        done += count;
    }
    return bytes;
}

std::string StoreFile::read(const BlockEntry& entry) {
    std::string bytes = read(entry.offset, entry.size);
    if (checksum_of(bytes) != entry.checksum) throw MalformedBlock();
    return bytes;
}

Catalogue StoreFile::read_catalogue() try {
    open();
    const std::string header = read(0, std::min<std::uint64_t>(store_header_bytes, size_));
    if (header.size() < store_header_bytes || !header.starts_with(store_magic)) {
        throw Error("{}: not a signal store; make one from alignments with 'svsignal extract'", path_.string());
    }
    const int version = static_cast<std::uint8_t>(header.back());
    if (version < 1 || version > store_format_version) {
        throw Error("{}: has store format {}, but this program reads formats 1 to {}; run 'svsignal extract' again",
                    path_.string(), version, store_format_version);
    }
    const BlockEntry entry = decode_trailer(read(size_ - store_trailer_bytes, store_trailer_bytes));
    if (entry.offset + entry.size + store_trailer_bytes != size_) throw MalformedBlock();
    Catalogue catalogue = decode_catalogue(read(entry));
    // No checksum covers the version's byte, so the catalogue must bear it out.
    if (catalogue.format_version != version) throw MalformedBlock();
    return catalogue;
} catch (const MalformedBlock&) {
    fail_as_damaged();
}

void StoreFile::fail_as_damaged() const {
    throw Error("{}: the signal store is damaged or cut short; run 'svsignal extract' again", path_.string());
}

BlockIndex::BlockIndex(std::vector<BlockEntry> entries) : entries_(std::move(entries)) {
    reaches_.reserve(entries_.size());
    for (const BlockEntry& entry : entries_) {
        reaches_.push_back(std::max(entry.end_key, reaches_.empty() ? 0 : reaches_.back()));
    }
}

std::vector<BlockEntry> BlockIndex::overlapping(std::uint64_t start_key, std::uint64_t end_key) const {
    std::vector<BlockEntry> found;
    auto entry = entries_.begin() + (std::upper_bound(reaches_.begin(), reaches_.end(), start_key) - reaches_.begin());
    for (; entry != entries_.end() && entry->start_key < end_key; ++entry) {
        if (entry->end_key > start_key) found.push_back(*entry);
    }
    return found;
}

}  // namespace svsignal
