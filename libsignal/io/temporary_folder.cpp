#include "libsignal/io/temporary_folder.hpp"

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "libsignal/error.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view random_part = "XXXXXX";

/// On a shared file system, one machine may not see another's locks, so each judges only its own folders.
std::string prefix_of_this_machine() {
    utsname machine{};
    uname(&machine);
    return fmt::format("{}{}-", TemporaryFolder::name_prefix, machine.nodename);
}

int open_folder(const fs::path& path) { return open(path.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC); }

void remove_abandoned(const fs::path& parent, std::string_view prefix) {
    std::error_code ignored;
    for (fs::directory_iterator entry(parent, ignored); entry != fs::directory_iterator(); entry.increment(ignored)) {
        const std::string name = entry->path().filename();
        if (!name.starts_with(prefix) || name.size() != prefix.size() + random_part.size()) continue;
        const int descriptor = open_folder(entry->path());
        if (descriptor < 0) continue;
        if (flock(descriptor, LOCK_EX | LOCK_NB) == 0) fs::remove_all(entry->path(), ignored);
        close(descriptor);
    }
}

}  // namespace

fs::path temporary_place() {
    const char* const chosen = std::getenv("TMPDIR");
    return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

TemporaryFolder::TemporaryFolder(const fs::path& parent) {
    const std::string prefix = prefix_of_this_machine();
    remove_abandoned(parent, prefix);
    // Until it is locked, another process may take the new folder for an abandoned one.
    while (descriptor_ < 0) {
        std::string name = fs::absolute(parent / prefix).string().append(random_part);
        const bool is_made = mkdtemp(name.data()) != nullptr;
        if (is_made) descriptor_ = open_folder(name);
        if (descriptor_ < 0 && (!is_made || errno != ENOENT)) {
            throw Error("{}: cannot make a temporary folder: {}; choose a writable place with free space",
                        parent.string(), std::strerror(errno));
        }
        if (descriptor_ < 0) continue;
        flock(descriptor_, LOCK_SH);
        path_ = name;
        if (!fs::exists(path_)) close(std::exchange(descriptor_, -1));
    }
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
    close(descriptor_);
}

}  // namespace svsignal
