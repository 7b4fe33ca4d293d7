#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "tools/callsets/cohort/site.hpp"

namespace svsignal::cohort {

/// Which sites can show population structure.
struct MarkerOptions {
    /// Of the rarer allele. Rare alleles set single samples apart, not populations.
    double least_frequency = 0.05;
    /// Missing genotypes follow depth, which would otherwise become a component.
    double least_call_rate = 0.9;
    /// A site is pruned if its squared correlation with a kept one within `linkage_bp` is greater. A low limit would
    /// also prune unlinked sites that are correlated because they tell the same populations apart.
    double most_r_squared = 0.5;
    /// Linkage disequilibrium in outbred populations has mostly decayed at this distance.
    Position linkage_bp = 100'000;
};

/// One column of the matrix.
struct Marker {
    static constexpr std::uint8_t missing = 3;

    std::string name;
    /// For each sample 0, 1, 2 or `missing`. A haploid carrier has 2.
    std::vector<std::uint8_t> dosages;
    /// For each of those four values, its distance from the founders' mean in standard deviations; 0 for `missing`.
    std::array<double, 4> standardised{};
};

/// The dosages of common, well-called sites that are not in linkage disequilibrium, at a byte each.
class DosageMatrix {
public:
    /// Refers to `samples`.
    DosageMatrix(const Samples& samples, const MarkerOptions& options) : samples_(samples), options_(options) {}

    /// True if the site is kept. Of linked sites, the first to be offered stays.
    bool offer(const vcf::SvRecord& record, std::span<const Call> calls, const SiteCounts& counts);

    [[nodiscard]] const std::vector<Marker>& markers() const { return markers_; }
    /// A row for each sample and a column for each marker.
    void write(const std::filesystem::path& path) const;

private:
    [[nodiscard]] bool is_linked(const Marker& marker, const std::string& contig, Position position) const;

    const Samples& samples_;
    MarkerOptions options_;
    std::vector<Marker> markers_;
    /// The ranks of the markers by contig and position.
    std::multimap<std::pair<std::string, Position>, std::size_t> places_;
};

}  // namespace svsignal::cohort
