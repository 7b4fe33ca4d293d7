#include "callers/long_read/long_read_caller.hpp"

#include "callers/long_read/proposals.hpp"
#include "callers/long_read/sources.hpp"

namespace svsignal {

Caller::Description LongReadCaller::describe() const {
    return {.name = "long-read",
            .summary = "Variants of every type, from the gaps and splits of PacBio and Nanopore reads",
            .kind = InputKind::long_reads};
}

std::vector<Variant> LongReadCaller::call(const Window& window) const {
    const std::vector<Signature> signatures = signatures_around(window, InputKind::long_reads);
    std::vector<Cluster> clusters = cluster_signatures(signatures, distance);
    // A chimera or a burst of errors can make any signature once, but a second read may end within an insertion.
    std::erase_if(clusters, [&](const Cluster& cluster) {
        const Signature& only = *cluster.front();
        return cluster.size() < 2 && (only.kind != SignatureKind::gain || tails_beside(only, signatures).empty());
    });
    std::vector<Variant> variants;
    for (Proposal& proposal : interpret_clusters(clusters, signatures, window))
        variants.push_back(std::move(proposal.variant));
    return variants;
}

void LongReadCaller::complete(std::span<Variant* const> variants, const Cohort& cohort) const {
    trace_sources(variants, cohort);
}

}  // namespace svsignal
