#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "libsignal/extraction/alignment_file.hpp"
#include "libsignal/extraction/options.hpp"
#include "libsignal/extraction/platform.hpp"

namespace svsignal {

/// What the headers say about whose reads these are, and from which libraries.
class ReadGroups {
public:
    /// `unnamed` is the file whose name serves if neither the options nor a header name the sample. Throws if the
    /// headers name several and the options none.
    ReadGroups(std::span<const AlignmentFile> files, const ExtractionOptions& options,
               const std::filesystem::path& unnamed);

    [[nodiscard]] const std::string& sample() const { return sample_; }
    [[nodiscard]] const std::vector<std::string>& libraries() const { return libraries_; }
    [[nodiscard]] Platform platform() const { return platform_; }
    /// Whether the last library is there only for reads without a known read group, which may never come.
    [[nodiscard]] bool has_spare_library() const { return has_spare_library_; }

    /// Nothing for a read of another sample.
    [[nodiscard]] std::optional<std::uint16_t> library_of(const Alignment& alignment) const {
        const FileGroups& file = files_[alignment.file];
        if (file.libraries_by_id.empty()) return file.otherwise;
        const auto found = file.libraries_by_id.find(alignment.text_tag("RG"));
        return found == file.libraries_by_id.end() ? file.otherwise : found->second;
    }

private:
    struct FileGroups {
        /// Empty where all reads are of one library.
        std::map<std::string, std::optional<std::uint16_t>, std::less<>> libraries_by_id;
        std::optional<std::uint16_t> otherwise;
    };

    FileGroups assign_libraries(const AlignmentFile& file, bool is_only_file);
    std::uint16_t library_named(const std::string& name);

    std::string sample_;
    std::vector<std::string> libraries_;
    std::map<std::string, std::size_t> library_ranks_;
    Platform platform_ = Platform::unknown;
    bool has_spare_library_ = false;
    std::vector<FileGroups> files_;
};

}  // namespace svsignal
