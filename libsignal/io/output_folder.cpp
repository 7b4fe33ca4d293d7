#include "libsignal/io/output_folder.hpp"

#include <algorithm>

#include "libsignal/error.hpp"
#include "libsignal/io/overwriting.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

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

OutputFolder::OutputFolder(fs::path path) : path_(std::move(path)), is_provisional_(make_folder(path_)) {}

OutputFolder::~OutputFolder() {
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
