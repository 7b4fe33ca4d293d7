#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "libsignal/io/temporary_folder.hpp"

namespace svsignal {

/// Whether other processes may write a folder at the same time, as they may where each file stands alone.
enum class FolderUse : std::uint8_t { exclusive, shared };

/// Makes a folder if it is not there, and then takes it away again if it is still empty at the end.
class OutputFolder {
public:
    /// Throws if `use` is exclusive, and another process has the folder for such use.
    explicit OutputFolder(std::filesystem::path path, FolderUse use = FolderUse::exclusive);
    OutputFolder(const OutputFolder&) = delete;
    OutputFolder& operator=(const OutputFolder&) = delete;
    ~OutputFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    /// Leaves the folder even if it stays empty.
    void keep() { is_provisional_ = false; }

private:
    void lock();

    std::filesystem::path path_;
    std::filesystem::path lock_path_;
    bool is_provisional_ = false;
    int lock_descriptor_ = -1;
};

/// Files that are to appear in a folder together, in place of an earlier run's. However the process ends, the folder
/// holds files of one of the two runs only, each of them whole.
class StagedFolder {
public:
    explicit StagedFolder(std::filesystem::path destination, FolderUse use = FolderUse::exclusive)
        : destination_(std::move(destination), use), stage_(destination_.path()) {}

    /// Where to write them. It may be given folders of its own.
    [[nodiscard]] const std::filesystem::path& path() const { return stage_.path(); }
    /// The file named `mark` goes first and comes last, so it shows that all are there. `optional` names the files that
    /// only some runs write. Changes nothing if any file is a protected input.
    void publish(const std::filesystem::path& mark = {}, const std::vector<std::filesystem::path>& optional = {});

private:
    OutputFolder destination_;
    TemporaryFolder stage_;
};

}  // namespace svsignal
