#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "callers/samples/cohort.hpp"
#include "callers/variant.hpp"
#include "libsignal/vcf/header.hpp"

// The parts of a VCF record that genotyping fills, whoever found the site.

namespace svsignal {

struct InfoField {
    std::string_view key;
    /// Empty for a flag.
    std::string value;
};

/// Sets the samples, and declares the program, the reference's contigs and every field and filter below.
void declare_genotype_fields(vcf::Header& header, const Cohort& cohort, std::string_view command_line);

[[nodiscard]] std::string quality_column(const Variant& variant);
[[nodiscard]] std::string filter_column(const Variant& variant);
/// AC, AN, AF, the call rate and the Hardy-Weinberg test.
[[nodiscard]] std::vector<InfoField> population_fields(const Variant& variant);
/// FORMAT and all samples, in the order in which they were given.
[[nodiscard]] std::string sample_columns(const Variant& variant, const Cohort& cohort);

}  // namespace svsignal
