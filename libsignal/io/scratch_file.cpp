#include "libsignal/io/scratch_file.hpp"

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include <unistd.h>

#include "libsignal/error.hpp"

namespace svsignal {

ScratchFile::ScratchFile() {
    const char* const chosen = std::getenv("TMPDIR");
    folder_ = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
    std::string name = (folder_ / ".svsignal-XXXXXX").string();
    descriptor_ = mkstemp(name.data());
    if (descriptor_ < 0) fail();
    unlink(name.c_str());
}

ScratchFile::~ScratchFile() { close(descriptor_); }

std::uint64_t ScratchFile::append(std::span<const std::byte> bytes) {
    const std::uint64_t offset = size_.fetch_add(bytes.size());
    for (std::size_t done = 0; done < bytes.size();) {
        const ssize_t count = pwrite(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
        if (count <= 0) fail();
        done += count;
    }
    return offset;
}

void ScratchFile::read(std::uint64_t offset, std::span<std::byte> bytes) const {
    for (std::size_t done = 0; done < bytes.size();) {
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
