#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "callers/samples/ploidy.hpp"

namespace svsignal {

struct SiteOptions {
    /// Only the records whose POS lies in here.
    std::optional<RegionSet> regions;
    PloidyOptions ploidy;
};

/// Writes each record of `sites` to `output`, sorted, with its ID, alleles and INFO kept and with the cohort's
/// genotypes in place of any it had. A record that cannot be genotyped gets missing ones.
void genotype_sites(const std::filesystem::path& sites, const Cohort& cohort, const SiteOptions& options,
                    const std::filesystem::path& output, std::string_view command_line, const Observer& observer = {});

}  // namespace svsignal
