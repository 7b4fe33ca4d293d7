#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "tools/callsets/cohort/cohort.hpp"

namespace svsignal::cohort {

/// The main findings for a reader, as labels and values.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> headlines(const Findings& findings,
                                                                         const Options& options);

/// The same for a program, as JSON. A rate is null where nothing was counted.
void write_summary(const Findings& findings, const Options& options, const std::filesystem::path& path);

}  // namespace svsignal::cohort
