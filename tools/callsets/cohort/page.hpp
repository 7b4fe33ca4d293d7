#pragma once

#include <filesystem>
#include <string_view>

#include "tools/callsets/cohort/cohort.hpp"

namespace svsignal::cohort {

/// One HTML file with the headlines and every plot for which there is data. `source` names the calls.
void write_page(const Findings& findings, const Options& options, std::string_view source,
                const std::filesystem::path& path);

}  // namespace svsignal::cohort
