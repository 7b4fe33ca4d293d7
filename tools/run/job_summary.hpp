#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "libsignal/store/sample.hpp"
#include "tools/cli/warning_log.hpp"

namespace svsignal {

struct JobSummary {
    struct SampleEntry {
        Sample sample;
        bool was_reused = false;
        std::optional<bool> is_male;
        int ploidy = 2;
    };
    /// In the order of the VCF's columns.
    std::vector<SampleEntry> samples;
    /// The passing variants, by `VariantType`.
    std::array<std::size_t, 5> calls{};
    std::filesystem::path vcf;
    /// Each is empty if it is not wanted.
    std::filesystem::path report;
    std::filesystem::path session;
};

/// A few lines for the terminal.
[[nodiscard]] std::string describe(const JobSummary& summary);

/// As JSON that depends on neither the number of threads nor which stores were reused.
void write_summary(const JobSummary& summary, const WarningLog& log, const std::filesystem::path& path);

}  // namespace svsignal
