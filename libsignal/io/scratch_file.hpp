#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <mutex>
#include <span>

namespace svsignal {

/// Room for what would otherwise make memory grow with the genome. The first few megabytes stay in memory, and the rest
/// goes to a file in TMPDIR that has no name, so that nothing is left of it however the process ends. Thread-safe.
class ScratchFile {
public:
    ScratchFile();
    ScratchFile(const ScratchFile&) = delete;
    ScratchFile& operator=(const ScratchFile&) = delete;
    ~ScratchFile();

    /// Gives the offset at which the bytes can be read again.
    std::uint64_t append(std::span<const std::byte> bytes);
    void read(std::uint64_t offset, std::span<std::byte> bytes) const;

private:
    void open();
    [[noreturn]] void fail() const;

    std::unique_ptr<std::byte[]> head_;
    std::atomic<std::uint64_t> size_ = 0;
    std::once_flag opened_;
    std::filesystem::path folder_;
    int descriptor_ = -1;
};

}  // namespace svsignal
