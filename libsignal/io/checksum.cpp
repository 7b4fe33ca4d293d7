#include "libsignal/io/checksum.hpp"

#include <algorithm>
#include <fstream>
#include <string>

#include "libsignal/error.hpp"

namespace svsignal {
namespace {

/// Fits the processor's cache. The value depends on it.
constexpr std::int64_t piece_bytes = 1 << 17;
/// FNV's, so that the order of the pieces counts.
constexpr std::uint64_t hash_prime = 0x100000001B3;

}  // namespace

FileChecksum::FileChecksum(std::filesystem::path path)
    : path_(std::move(path)), size_bytes_(static_cast<std::int64_t>(file_size(path_))) {}

void FileChecksum::advance(double share) {
    const auto wanted_bytes = static_cast<std::int64_t>(std::min(share, 1.0) * static_cast<double>(size_bytes_));
    if (done_bytes_ >= wanted_bytes) return;
    std::ifstream file(path_, std::ios::binary);
    file.seekg(done_bytes_);
    for (std::string piece; done_bytes_ < wanted_bytes; done_bytes_ += std::ssize(piece)) {
        piece.resize(std::min(piece_bytes, size_bytes_ - done_bytes_));
        if (!file.read(piece.data(), std::ssize(piece))) {
            throw Error("{}: cannot be read to its end; check its permissions, and that nothing is writing it",
                        path_.string());
        }
        // Not a CRC: an uncompressed BAM block ends in its own, which would cancel any change of the block.
        hash_ = hash_ * hash_prime ^ std::hash<std::string>()(piece);
    }
}

std::uint64_t FileChecksum::value() {
    advance(1);
    return hash_;
}

}  // namespace svsignal
