#pragma once

#include <filesystem>
#include <optional>

#include "libsignal/io/text_writer.hpp"
#include "tools/callsets/cohort/cohort.hpp"

namespace svsignal::cohort {

/// What the checks made of a site. One on a sex chromosome keeps the defaults.
struct SiteVerdict {
    std::optional<bool> is_in_equilibrium;
    Tally trios;
    bool is_marker = false;
};

/// A row for each site, written as the sites come.
class SiteTable {
public:
    SiteTable(const std::filesystem::path& path, const Samples& samples);

    void add(const vcf::SvRecord& record, const SiteCounts& counts, const SiteVerdict& verdict);
    void finish() { table_.finish(); }

private:
    TextWriter table_;
    std::size_t sample_count_;
};

/// The tables by GQ cut, trio, sample and population, and the principal components.
void write_tables(const Findings& findings, const std::filesystem::path& folder);

}  // namespace svsignal::cohort
