#include "libsignal/io/scratch_file.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include <unistd.h>

#include "libsignal/error.hpp"

namespace svsignal {

namespace {

/// Enough for a bacterium or a region, which then pay for no system call. Pages cost nothing until they are filled.
constexpr std::size_t head_bytes = 10 << 20;

/// How many of `size` bytes from `offset` on lie in memory.
std::size_t share_of_head(std::uint64_t offset, std::size_t size) {
    return offset < head_bytes ? std::min<std::size_t>(size, head_bytes - offset) : 0;
}

}  // namespace

ScratchFile::ScratchFile() : head_(std::make_unique_for_overwrite<std::byte[]>(head_bytes)) {}

void ScratchFile::open() {
    const char* const chosen = std::getenv("TMPDIR");
    folder_ = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
    std::string name = (folder_ / ".svsignal-XXXXXX").string();
    descriptor_ = mkstemp(name.data());
    if (descriptor_ < 0) fail();
    unlink(name.c_str());
}

ScratchFile::~ScratchFile() {
    if (descriptor_ >= 0) close(descriptor_);
}

std::uint64_t ScratchFile::append(std::span<const std::byte> bytes) {
    const std::uint64_t offset = size_.fetch_add(bytes.size());
    std::size_t done = share_of_head(offset, bytes.size());
    if (done > 0) std::memcpy(&head_[offset], bytes.data(), done);
    while (done < bytes.size()) {
        std::call_once(opened_, [&] { open(); });
        const ssize_t count = pwrite(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
        if (count <= 0) fail();
        done += count;
    }
    return offset;
}

void ScratchFile::read(std::uint64_t offset, std::span<std::byte> bytes) const {
    std::size_t done = share_of_head(offset, bytes.size());
    if (done > 0) std::memcpy(bytes.data(), &head_[offset], done);
    while (done < bytes.size()) {
        const ssize_t count = pread(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
        if (count <= 0) fail();
        done += count;
    }
}

void ScratchFile::fail() const {
    throw Error("{}: cannot keep a temporary file: {}; set TMPDIR to a writable folder with free space",
                folder_.string(), std::strerror(errno));
}

}  // namespace svsignal
