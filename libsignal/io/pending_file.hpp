#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>

namespace svsignal {

/// An output that takes its name only when complete. If it is never published, an earlier file of that name is
/// untouched. `-`, devices and pipes are written directly.
class PendingFile {
public:
    /// How the unfinished file is kept. Of a nameless one nothing is left, however the process ends. Where the file
    /// system has no such files, as NFS has not, it is a hidden one, which the next attempt takes over.
    enum class Draft : std::uint8_t { nameless, hidden };

    /// Throws at once if the destination cannot be written, or is a protected input.
    explicit PendingFile(std::filesystem::path destination, Draft draft = Draft::nameless);
    PendingFile(const PendingFile&) = delete;
    PendingFile& operator=(const PendingFile&) = delete;
    ~PendingFile();

    /// Where to write. Safe to hand to htslib.
    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] const std::filesystem::path& destination() const { return destination_; }
    /// True where the output goes straight to a stream, which can be neither indexed nor taken back.
    [[nodiscard]] bool is_stream() const { return descriptor_ < 0; }

    /// Call after the file is closed. The indexes of an earlier file go with it.
    void publish();
    /// Throws the error for a failed write, with the reason in `errno`.
    [[noreturn]] void fail() const;

private:
    void open_hidden();

    std::filesystem::path destination_;
    std::string path_;
    int descriptor_ = -1;
    bool is_hidden_ = false;
};

/// Throws if `output` is one of `inputs` under any name. For the library functions that are given both; a command
/// needs none of this, since its inputs are protected (see `protect_input`).
void refuse_to_overwrite(const std::filesystem::path& output, std::span<const std::filesystem::path> inputs);

}  // namespace svsignal
