#pragma once

#include <filesystem>
#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "libsignal/extraction/options.hpp"
#include "libsignal/io/checksum.hpp"
#include "libsignal/observer.hpp"

namespace svsignal {

/// Whether `path` can be read only once.
[[nodiscard]] bool is_stream(const std::filesystem::path& path);

/// What a store is made from, as lines of text that differ whenever its content could: the program's version, the
/// options that are not at their defaults, and each file's name, size, time and checksum. The warnings of its making
/// follow, for whoever reuses it.
class Provenance {
public:
    /// Make it before the files are read, so that a change meanwhile shows.
    Provenance(std::span<const std::filesystem::path> inputs, const ExtractionOptions& options);

    /// Keeps the checksums in step with a reader that is this share of the way through the inputs.
    void follow(double done);
    /// Passes everything on to `observer`, and notes the warnings. Refers to this object.
    [[nodiscard]] Observer noting_warnings(Observer observer);
    /// Reads what is left of the files.
    [[nodiscard]] std::string text();

    /// Whether `recorded`, an earlier `text`, is true of these files and options. A file is read only if the file
    /// system cannot show that it is the very same one, unchanged. Never true of a stream.
    [[nodiscard]] bool matches(std::string_view recorded);

private:
    struct File {
        /// Its inode and the time of the last change to that, which no program can set.
        std::string identity;
        /// Nothing where only some regions are read, since the whole file would take far longer.
        std::optional<FileChecksum> checksum;
        bool is_reference = false;

        [[nodiscard]] std::string content();
    };

    std::string request_;
    std::vector<File> files_;
    bool has_stream_ = false;
    std::mutex mutex_;
    std::set<std::string> warnings_;
};

/// Those in the `text` of a `Provenance`.
[[nodiscard]] std::vector<std::string> recorded_warnings(std::string_view provenance);

}  // namespace svsignal
