#include "tools/callsets/cohort/census.hpp"

#include <algorithm>

namespace svsignal::cohort {

void Census::add(const SiteSketch& site, std::span<const Call> calls, const SiteCounts& counts) {
    sites.push_back(site);
    ++sites_by_type[site.type];
    for (std::size_t rank = 0; rank < calls.size(); ++rank) {
        SampleCensus& sample = samples[rank];
        sample.missing += calls[rank].is_missing();
        if (calls[rank].copies == 0) continue;
        ++(calls[rank].is_heterozygous() ? sample.heterozygous : sample.homozygous);
        ++sample.carried[site.type];
        sample.singletons += counts.everyone.carriers == 1;
    }
    for (std::size_t rank = 0; rank < populations.size(); ++rank) {
        const int carriers = counts.by_population[rank].carriers;
        populations[rank].sites += carriers > 0;
        populations[rank].exclusive_sites += carriers > 0 && carriers == counts.everyone.carriers;
    }
}

std::int64_t Census::sites_out_of_equilibrium() const {
    return std::ranges::count(sites, std::optional(false), &SiteSketch::is_in_equilibrium);
}

}  // namespace svsignal::cohort
