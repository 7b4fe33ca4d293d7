#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "callers/pipeline/pipeline.hpp"
#include "libsignal/extraction/options.hpp"
#include "tools/cli/warning_log.hpp"
#include "tools/run/job_summary.hpp"

namespace svsignal {

struct Job {
    /// Each file, or library of raw reads, is a sample, unless `extraction` names the sample or makes them haplotypes
    /// of an assembly.
    std::vector<std::filesystem::path> inputs;
    std::filesystem::path folder;
    ExtractionOptions extraction;
    CallOptions calling;
    /// Picks from `calling.callers`; empty for those that suit the input.
    std::vector<std::string> caller_names;
    std::string command_line;
    bool wants_report = true;
    bool wants_igv = true;
};

/// From alignments to a folder of stores and calls. Stores that are finished and up to date are reused. `log` watches
/// `observer`, and its warnings go into `summary.json`.
JobSummary run_job(Job job, const Reference& reference, const Observer& observer, const WarningLog& log);

}  // namespace svsignal
