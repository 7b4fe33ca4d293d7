#include "libsignal/io/output_folder.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>

#include <sys/stat.h>
#include <unistd.h>

#include "libsignal/error.hpp"
#include "libsignal/io/file_lock.hpp"
#include "libsignal/io/overwriting.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

/// A file, because a lock on the folder itself is not seen by other machines.
constexpr const char* lock_name = ".svsignal.lock";

bool still_has_name(int descriptor, const fs::path& name) {
    struct stat opened{};
    struct stat named{};
    return fstat(descriptor, &opened) == 0 && lstat(name.c_str(), &named) == 0 && opened.st_ino == named.st_ino;
}

/// Tells whether the folder is new.
bool make_folder(const fs::path& folder) {
    std::error_code error;
    const bool is_new = fs::create_directories(folder, error);
    if (error) throw Error("{}: cannot make this folder: {}; name another", folder.string(), error.message());
    return is_new;
}

/// Sorted, so that a file comes before its index.
std::vector<fs::path> names_within(const fs::path& folder) {
    std::vector<fs::path> names;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
        if (!entry.is_directory()) names.push_back(entry.path().lexically_relative(folder));
    }
    std::ranges::sort(names);
    return names;
}

}  // namespace

OutputFolder::OutputFolder(fs::path path, FolderUse use)
    : path_(std::move(path)), lock_path_(path_ / lock_name), is_provisional_(make_folder(path_)) {
    if (use == FolderUse::exclusive) lock();
}

void OutputFolder::lock() {
    // The last holder may remove the file between our opening and locking it.
    while (lock_descriptor_ < 0) {
        const int descriptor = open_for_locking(lock_path_);
        if (descriptor < 0) {
            throw Error("{}: cannot write: {}; choose a writable folder with free space", lock_path_.string(),
                        std::strerror(errno));
        }
        if (!try_lock(descriptor)) {
            close(descriptor);
            throw Error("{}: another svsignal is writing this folder; wait for it to end, or name another folder",
                        path_.string());
        }
        if (still_has_name(descriptor, lock_path_)) {
            lock_descriptor_ = descriptor;
        } else {
            close(descriptor);
        }
    }
}

OutputFolder::~OutputFolder() {
    if (lock_descriptor_ >= 0) {
        unlink(lock_path_.c_str());
        close(lock_descriptor_);
    }
    std::error_code not_empty;
    if (is_provisional_) fs::remove(path_, not_empty);
}

void StagedFolder::publish(const fs::path& mark, const std::vector<fs::path>& optional) {
    const fs::path& folder = destination_.path();
    std::vector<fs::path> names = names_within(path());
    std::ranges::stable_partition(names, [&](const fs::path& name) { return name != mark; });
    std::vector<fs::path> replaced = names;
    replaced.insert(replaced.end(), optional.begin(), optional.end());
    std::ranges::stable_partition(replaced, [&](const fs::path& name) { return name == mark; });

    for (const fs::path& name : replaced) {
        check_replaceable(folder / name);
        if (fs::is_directory(folder / name)) {
            throw Error("{}: is a folder, where a file is to go; move it, or write elsewhere",
                        (folder / name).string());
        }
    }
    for (const fs::path& name : names) make_folder((folder / name).parent_path());
    for (const fs::path& name : replaced) remove_output(folder / name);
    for (const fs::path& name : names) {
        std::error_code error;
        fs::rename(path() / name, folder / name, error);
        if (error) throw Error("{}: cannot write: {}; write elsewhere", (folder / name).string(), error.message());
    }
    destination_.keep();
}

}  // namespace svsignal
