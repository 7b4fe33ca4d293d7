#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>

namespace svsignal {

/// Room on disk for what would otherwise make memory grow with the genome. The file has no name, so nothing is left of
/// it however the process ends. Thread-safe.
class ScratchFile {
public:
    /// In TMPDIR, or else in /tmp.
    ScratchFile();
    ScratchFile(const ScratchFile&) = delete;
    ScratchFile& operator=(const ScratchFile&) = delete;
    ~ScratchFile();

    /// Gives the offset at which the bytes can be read again.
    std::uint64_t append(std::span<const std::byte> bytes);
    void read(std::uint64_t offset, std::span<std::byte> bytes) const;

private:
    [[noreturn]] void fail() const;

    std::filesystem::path folder_;
    int descriptor_ = -1;
    std::atomic<std::uint64_t> size_ = 0;
};

}  // namespace svsignal
