#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace svsignal {

/// A read or contig before alignment.
struct RawRead {
    std::string name;
    std::string bases;
    /// As FASTQ spells them, or empty.
    std::string qualities;

    bool operator==(const RawRead&) const = default;
};

/// The character that stands for quality 0.
inline constexpr char phred_offset = '!';

/// What was sequenced of one molecule: a read, or two mates of the same name that face each other.
using RawTemplate = std::vector<RawRead>;
/// Gives one template a call, and an empty one from the end on.
using TemplateSource = std::function<RawTemplate()>;

struct RawReadFile {
    /// The sample that the header of an unaligned BAM names, or empty.
    std::string sample;
    /// The PL of its first read group, or empty.
    std::string platform;
    /// The name of the first read of FASTQ or FASTA, with any comment that follows it.
    std::string first_title;
    /// Gives one read a call. Throws where the file is malformed or cut short.
    std::function<std::optional<RawRead>()> next;
};

/// Opens FASTQ or FASTA, plain or gzipped, or unaligned SAM, BAM or CRAM. A stream must be one of the first two.
[[nodiscard]] RawReadFile open_raw_reads(const std::filesystem::path& path);

/// Whether `path` is a regular file of reads that have yet to be aligned.
[[nodiscard]] bool holds_raw_reads(const std::filesystem::path& path);

}  // namespace svsignal
