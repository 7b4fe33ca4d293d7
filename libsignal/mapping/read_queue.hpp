#pragma once

#include <deque>
#include <filesystem>
#include <string>

#include "libsignal/mapping/preset.hpp"

namespace svsignal {

/// The reads of one file, with a look ahead that tells what kind they are.
class ReadQueue {
public:
    /// Throws if the file holds no reads.
    explicit ReadQueue(const std::filesystem::path& path);

    [[nodiscard]] const std::string& name() const { return name_; }
    /// What the header of an unaligned BAM says, or empty.
    [[nodiscard]] const std::string& sample() const { return file_.sample; }
    /// Which of two mates the first read says that it is: 1 or 2, or else 0.
    [[nodiscard]] int mate_number() const { return mate_number_; }
    /// Whether mates follow each other among the first reads.
    [[nodiscard]] bool is_interleaved() const { return is_interleaved_; }
    [[nodiscard]] Platform platform() const { return platform_; }
    [[nodiscard]] MappingPreset preset() const { return preset_; }

    /// Null past the end.
    const RawRead* peek(std::size_t skipped = 0);
    /// The name that a read shares with its mate. Empty past the end.
    std::string_view template_name(std::size_t skipped = 0);
    /// Only after `peek` has shown a read.
    RawRead take();

private:
    std::string name_;
    RawReadFile file_;
    std::deque<RawRead> ahead_;
    /// What may stand between the template's name and the mate's number.
    std::string_view mate_separators_ = "/";
    int mate_number_ = 0;
    bool is_interleaved_ = false;
    Platform platform_ = Platform::unknown;
    MappingPreset preset_ = MappingPreset::short_reads;
};

/// The next read of each queue under their common name. The two may be the same queue.
[[nodiscard]] RawTemplate take_mates(ReadQueue& first, ReadQueue& second);

}  // namespace svsignal
