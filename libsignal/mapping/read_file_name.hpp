#pragma once

#include <filesystem>
#include <string>

namespace svsignal {

/// What the name of a file of reads says, by the conventions of sequencers, archives and trimmers.
struct ReadFileName {
    /// Without the folder and the endings.
    std::string stem;
    /// 1 or 2, or 0 where the name does not say.
    int mate_number = 0;
    /// True for `R1`, which hardly means anything else, and false for `_1`, which may number samples.
    bool is_surely_mate = false;
    /// The path without that number, which the files of two mates have in common.
    std::string library;
    /// Such as `L001`, or empty.
    std::string lane;
    /// The stem without the mate, the lane and Illumina's counters. May be empty.
    std::string sample;
};

[[nodiscard]] ReadFileName parse_read_file_name(const std::filesystem::path& path);

}  // namespace svsignal
