#include "libsignal/io/overwriting.hpp"

#include <map>
#include <mutex>
#include <optional>
#include <vector>

#include <sys/stat.h>

#include "libsignal/error.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

using FileIdentity = std::pair<dev_t, ino_t>;

std::optional<FileIdentity> identity_of(const fs::path& path) {
    struct stat status{};
    if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
    return FileIdentity(status.st_dev, status.st_ino);
}

/// The file comes last, so that no index outlives it.
std::vector<fs::path> indexes_and_file(const fs::path& path) {
    std::vector<fs::path> files;
    for (const char* ending : {".tbi", ".csi", ".bai", ".crai", ".fai", ".gzi"}) {
        files.emplace_back(path.string() + ending);
    }
    if (path.extension() == ".bam") files.push_back(fs::path(path).replace_extension(".bai"));
    files.push_back(path);
    return files;
}

struct Inputs {
    std::mutex mutex;
    std::map<FileIdentity, fs::path> paths;
};

Inputs& protected_inputs() {
    static Inputs inputs;
    return inputs;
}

}  // namespace

void protect_input(const fs::path& path) {
    Inputs& inputs = protected_inputs();
    const std::scoped_lock lock(inputs.mutex);
    for (const fs::path& file : indexes_and_file(path == "-" ? "/dev/stdin" : path)) {
        if (const auto identity = identity_of(file)) inputs.paths[*identity] = file;
    }
}

void check_replaceable(const fs::path& output) {
    Inputs& inputs = protected_inputs();
    const std::scoped_lock lock(inputs.mutex);
    for (const fs::path& file : indexes_and_file(output)) {
        const auto identity = identity_of(file);
        const auto input = identity ? inputs.paths.find(*identity) : inputs.paths.end();
        // An input that has been deleted since may have left its number to another file.
        if (input == inputs.paths.end() || identity_of(input->second) != identity) continue;
        throw UsageError("{}: is also an input; choose another name for the output", file.string());
    }
}

void remove_output(const fs::path& output) {
    check_replaceable(output);
    for (const fs::path& file : indexes_and_file(output)) {
        std::error_code failure;
        if (!fs::exists(fs::symlink_status(file, failure)) || fs::remove(file, failure) || !failure) continue;
        throw Error("{}: cannot be replaced: {}; remove it, or write elsewhere", file.string(), failure.message());
    }
}

}  // namespace svsignal
