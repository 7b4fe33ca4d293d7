#pragma once

#include <filesystem>
#include <string_view>

namespace svsignal {

/// TMPDIR, or else /tmp.
[[nodiscard]] std::filesystem::path temporary_place();

/// A new, empty folder that is removed with its contents when this object goes. One that a killed process left
/// behind is removed when the same machine next makes one in that place.
class TemporaryFolder {
public:
    static constexpr std::string_view name_prefix = ".svsignal-";

    explicit TemporaryFolder(const std::filesystem::path& parent = temporary_place());
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
    /// Holds the lock that shows the folder to be in use.
    int descriptor_ = -1;
};

}  // namespace svsignal
