#include "libsignal/io/file_lock.hpp"

#include <cerrno>

#include <fcntl.h>

namespace svsignal {

int open_for_locking(const std::filesystem::path& path) {
    return open(path.c_str(), O_CREAT | O_RDWR | O_CLOEXEC | O_NOFOLLOW, new_file_mode);
}

bool try_lock(int descriptor) {
    // On a byte that no file reaches, since SMB bars locked bytes to our own writers too.
    const struct flock lock{.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = off_t{1} << 62, .l_len = 1};
    return fcntl(descriptor, F_OFD_SETLK, &lock) == 0 || (errno != EAGAIN && errno != EACCES);
}

}  // namespace svsignal
