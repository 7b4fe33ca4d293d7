#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "libsignal/observer.hpp"
#include "libsignal/vcf/sv_reader.hpp"

namespace svsignal::cohort {

struct Sample {
    std::string name;
    /// A rank in `Samples::populations`.
    std::size_t population = 0;
    /// Has no parent among the samples. Only founders are independent draws from their population.
    bool is_founder = true;
};

/// Ranks in `Samples::members`.
struct Trio {
    std::size_t child = 0;
    std::size_t father = 0;
    std::size_t mother = 0;
};

struct Samples {
    /// In the order of the VCF's columns.
    std::vector<Sample> members;
    /// Sorted. Samples without a label share one population.
    std::vector<std::string> populations;
    std::vector<Trio> trios;
};

/// Matches the samples of `calls` with a pedigree and a table of populations, whose paths may be empty. Throws if
/// there are no samples, or if a file names none of them.
[[nodiscard]] Samples describe_samples(const vcf::SvReader& calls, const std::filesystem::path& pedigree,
                                       const std::filesystem::path& populations, const Observer& observer);

}  // namespace svsignal::cohort
