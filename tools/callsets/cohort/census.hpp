#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "libsignal/vcf/sv_types.hpp"
#include "tools/callsets/cohort/site.hpp"

namespace svsignal::cohort {

using vcf::sv_types;

struct CountsByType {
    std::array<std::int64_t, sv_types.size()> counts{};

    [[nodiscard]] std::int64_t& operator[](vcf::SvType type) { return counts[static_cast<std::size_t>(type)]; }
    [[nodiscard]] std::int64_t operator[](vcf::SvType type) const { return counts[static_cast<std::size_t>(type)]; }
};

struct SampleCensus {
    std::int64_t missing = 0;
    std::int64_t heterozygous = 0;
    /// Haploid carriers are among these.
    std::int64_t homozygous = 0;
    /// Variants that no other sample carries.
    std::int64_t singletons = 0;
    CountsByType carried;

    [[nodiscard]] std::int64_t variants() const { return heterozygous + homozygous; }
};

struct PopulationCensus {
    /// Sites with a carrier in this population, and those with none elsewhere.
    std::int64_t sites = 0;
    std::int64_t exclusive_sites = 0;
};

/// What the plots need of a site.
struct SiteSketch {
    vcf::SvType type = vcf::SvType::other;
    Position length = 0;
    AlleleCounts founders;
    /// Nothing on a sex chromosome.
    std::optional<bool> is_in_equilibrium;
};

/// Who carries how much.
struct Census {
    std::vector<SampleCensus> samples;
    std::vector<PopulationCensus> populations;
    std::vector<SiteSketch> sites;
    CountsByType sites_by_type;

    void add(const SiteSketch& site, std::span<const Call> calls, const SiteCounts& counts);
    [[nodiscard]] std::int64_t sites_out_of_equilibrium() const;
};

}  // namespace svsignal::cohort
