#pragma once

#include <cstdint>
#include <filesystem>

namespace svsignal {

/// A hash of every byte of a regular file, which can be taken a part at a time. It finds accidents, not forgeries.
class FileChecksum {
public:
    explicit FileChecksum(std::filesystem::path path);

    /// Takes in the file up to about this share of it. Called in step with another reader, it is served from the
    /// system's cache, and the disk is read once.
    void advance(double share);
    /// Takes in whatever is left.
    [[nodiscard]] std::uint64_t value();

private:
    std::filesystem::path path_;
    std::int64_t size_bytes_;
    std::int64_t done_bytes_ = 0;
    std::uint64_t hash_ = 0;
};

}  // namespace svsignal
