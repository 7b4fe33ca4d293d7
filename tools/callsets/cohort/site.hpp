#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "tools/callsets/cohort/samples.hpp"

namespace svsignal::cohort {

/// Greater values of GQ count as this.
inline constexpr int max_quality = 999;

/// One sample's genotype at one site.
struct Call {
    /// 1 or 2, or 0 where the genotype is missing, partly missing or polyploid.
    std::uint8_t ploidy = 0;
    /// Of the alternative allele.
    std::uint8_t copies = 0;
    /// GQ, rounded down; 0 if there is none.
    std::int16_t quality = 0;

    [[nodiscard]] bool is_missing() const { return ploidy == 0; }
    [[nodiscard]] bool is_heterozygous() const { return ploidy == 2 && copies == 1; }
};

/// The genotypes of all samples for one alternative allele.
struct Site {
    std::vector<Call> calls;
    /// Whether any sample has a GQ.
    bool has_quality = false;
    bool has_polyploids = false;
};

/// Throws an Error that says what is malformed, but not where.
[[nodiscard]] Site read_site(const vcf::SvRecord& record);

struct AlleleCounts {
    int samples = 0;
    int alleles = 0;
    int copies = 0;
    int heterozygotes = 0;
    int carriers = 0;

    /// A missing call adds nothing.
    void add(Call call);
    /// Not a number if there are no alleles.
    [[nodiscard]] double frequency() const { return static_cast<double>(copies) / alleles; }
};

struct SiteCounts {
    AlleleCounts everyone;
    AlleleCounts founders;
    std::vector<AlleleCounts> by_population;
    /// Diploid founders are tested within each population, since a mixture lacks heterozygotes. This is the least
    /// p-value times the number of populations in which the site varies.
    double hardy_weinberg_p = 1;
};

[[nodiscard]] SiteCounts count_alleles(std::span<const Call> calls, const Samples& samples);

}  // namespace svsignal::cohort
