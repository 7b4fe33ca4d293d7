#include "libsignal/io/pending_file.hpp"

#include <cerrno>
#include <cstring>

#include <fcntl.h>
#include <unistd.h>

#include "libsignal/error.hpp"
#include "libsignal/io/file_lock.hpp"
#include "libsignal/io/local_path.hpp"
#include "libsignal/io/overwriting.hpp"
#include "libsignal/io/temporary_folder.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

bool names_stream(const fs::path& path) {
    std::error_code missing;
    return path == "-" || path == "/dev/stdout" || path == "/dev/stderr" || path.parent_path() == "/dev/fd" ||
           path.parent_path() == "/proc/self/fd" || fs::is_other(path, missing);
}

/// The user knows a staged file by the name that it is to get.
std::string name_for_user(const fs::path& destination) {
    if (destination == "-") return "standard output";
    fs::path name;
    for (const fs::path& part : destination) {
        if (!part.native().starts_with(TemporaryFolder::name_prefix)) name /= part;
    }
    return name.string();
}

}  // namespace

PendingFile::PendingFile(fs::path destination, Draft draft)
    : destination_(std::move(destination)), path_(local_path(destination_)) {
    if (names_stream(destination_)) return;
    if (destination_.empty()) throw UsageError("the output's name is empty; name a file, or '-'");
    if (std::error_code missing; fs::is_directory(destination_, missing)) {
        throw Error("{}: is a folder; name a file to write", destination_.string());
    }
    check_replaceable(destination_);
    if (draft == Draft::nameless && access("/proc/self/fd", F_OK) == 0) {
        descriptor_ = open(fs::path(path_).parent_path().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, new_file_mode);
    }
    if (descriptor_ < 0) {
        open_hidden();
    } else {
        path_ = fmt::format("/proc/self/fd/{}", descriptor_);
    }
}

void PendingFile::open_hidden() {
    path_ = fs::path(path_).replace_filename("." + destination_.filename().string() + ".partial");
    check_replaceable(path_);
    descriptor_ = open_for_locking(path_);
    if (descriptor_ < 0) fail();
    if (!try_lock(descriptor_)) {
        close(descriptor_);
        throw Error("{}: is being written by another process; wait for it, or choose another name",
                    destination_.string());
    }
    is_hidden_ = true;
}

PendingFile::~PendingFile() {
    if (is_hidden_) unlink(path_.c_str());
    if (descriptor_ >= 0) close(descriptor_);
}

void PendingFile::publish() {
    if (is_stream()) return;
    remove_output(destination_);
    const int status = is_hidden_ ? std::rename(path_.c_str(), destination_.c_str())
                                  : linkat(AT_FDCWD, path_.c_str(), AT_FDCWD, destination_.c_str(), AT_SYMLINK_FOLLOW);
    if (status != 0) fail();
    is_hidden_ = false;
}

void PendingFile::fail() const {
    const int reason = errno;
    const bool is_full = reason == ENOSPC || reason == EDQUOT || reason == EFBIG;
    throw Error("{}: cannot write: {}; {}", name_for_user(destination_), std::strerror(reason),
                is_full ? "free some space or write elsewhere" : "check that the folder exists and is writable");
}

void refuse_to_overwrite(const fs::path& output, std::span<const fs::path> inputs) {
    for (const fs::path& input : inputs) {
        if (std::error_code missing; !names_stream(output) && fs::equivalent(output, input, missing)) {
            throw UsageError("{}: is also an input; choose another name for the output", output.string());
        }
    }
}

}  // namespace svsignal
