#pragma once

#include <filesystem>
#include <vector>

#include "benchmark/simulation/cohort.hpp"
#include "libsignal/observer.hpp"

namespace svsignal::simulation {

struct GivenHaplotypes {
    /// Sorted by region. Each has a carrier.
    std::vector<Variant> variants;
    std::vector<Individual> cohort;
};

/// The samples of a VCF with their passing variants of every size. `random` phases the heterozygotes that are not.
/// Warns of what it leaves out, and throws if a REF is not the genome's.
[[nodiscard]] GivenHaplotypes read_haplotypes(const std::filesystem::path& path, const Genome& genome, Random random,
                                              const Observer& observer);

}  // namespace svsignal::simulation
