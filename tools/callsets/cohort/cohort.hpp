#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "tools/callsets/cohort/census.hpp"
#include "tools/callsets/cohort/inheritance.hpp"
#include "tools/callsets/cohort/principal_components.hpp"

/// Checks of a multi-sample call set that need no truth. They follow the evaluation of PopDel (Niehus et al. 2021).
namespace svsignal::cohort {

struct Options {
    /// Also takes the records whose FILTER is not PASS.
    bool all_records = false;
    /// Many callers write males as diploid there, so these stay out of the family rates, the Hardy-Weinberg test and
    /// the components.
    std::vector<std::string> sex_contigs{"X", "Y", "chrX", "chrY"};
    /// A site with a lower p-value fails the filter. This and the next two are the values of PopDel's evaluation.
    double hardy_weinberg_p = 0.01;
    /// The Mendelian error rate for which a GQ cut is sought.
    double target_error_rate = 0.003;
    int de_novo_quality = 50;
    int components = 10;
    MarkerOptions markers;
};

struct Request {
    std::filesystem::path calls;
    std::filesystem::path folder;
    /// These three may be empty.
    std::filesystem::path pedigree;
    std::filesystem::path populations;
    /// Where to write the records that pass the Hardy-Weinberg filter.
    std::filesystem::path filtered_calls;
    Options options;
};

/// Records that are not counted as sites.
struct Skipped {
    std::int64_t not_passing = 0;
    std::int64_t not_structural = 0;
    std::int64_t second_mates = 0;
};

struct Findings {
    Samples samples;
    Skipped skipped;
    Census census;
    FamilyChecks families;
    /// The lowest GQ cut that meets the target error rate at the sites in equilibrium.
    std::optional<int> lowest_quality;
    /// The candidates of each trio.
    std::vector<std::int64_t> de_novo;
    std::size_t markers = 0;
    std::vector<Component> components;
};

/// Reads the calls once, in any order, and fills the folder. The files appear together when all are complete.
Findings analyse(const Request& request, const Observer& observer = {});

}  // namespace svsignal::cohort
