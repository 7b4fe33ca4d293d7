#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "libsignal/io/hts_handles.hpp"
#include "libsignal/io/pending_file.hpp"
#include "libsignal/io/temporary_folder.hpp"

namespace svsignal {

inline constexpr std::size_t default_sort_bytes = std::size_t{256} << 20;

/// Takes records in any order and writes them by position, with an index: BAI, or CSI for contigs too long for that.
/// Ties keep their order of arrival. Records beyond `memory_bytes` wait in temporary files beside the output. Nothing
/// appears before `finish`.
class SortedBamWriter {
public:
    /// `header` is SAM text without the `@HD` line.
    SortedBamWriter(const std::filesystem::path& path, const std::string& header,
                    std::size_t memory_bytes = default_sort_bytes);

    void add(OwnedSamRecord record);
    void finish();

private:
    /// Gives records in order, then null. Each stays valid until the next call.
    using Run = std::function<const bam1_t*()>;

    [[nodiscard]] Run read_spill(const std::string& path) const;
    /// Moves the held records, and the spilled ones if asked, into one sorted file.
    void merge_into(const std::string& path, const char* mode, bool with_spills);
    void spill();

    PendingFile file_;
    OwnedSamHeader header_;
    std::size_t memory_bytes_;
    std::vector<OwnedSamRecord> held_;
    std::size_t held_bytes_ = 0;
    std::optional<TemporaryFolder> spill_folder_;
    std::vector<std::string> spills_;
    std::size_t spills_made_ = 0;
};

}  // namespace svsignal
