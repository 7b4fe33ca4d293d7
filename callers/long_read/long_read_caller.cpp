#include "callers/long_read/long_read_caller.hpp"

#include "callers/long_read/proposals.hpp"
#include "callers/long_read/sources.hpp"
#include "callers/long_read/trust.hpp"

namespace svsignal {
namespace {

/// A chimera or a burst of errors can make any signature once, so it takes two reads. The second may be one that ends
/// within an insertion.
bool is_confirmed(const Cluster& cluster, std::span<const Signature> signatures, const Cohort& cohort) {
    const Signature& centre = *cluster.front();
    if (cluster.size() == 1) return centre.kind == SignatureKind::gain && !tails_beside(centre, signatures).empty();
    int trusted = 0;
    for (const Signature* signature : cluster) {
        trusted += !signature->is_split || joins_trusted_parts(*signature, cohort[signature->sample].store);
        if (trusted == 2) return true;
    }
    return false;
}

}  // namespace

Caller::Description LongReadCaller::describe() const {
    return {.name = "long-read",
            .summary = "Variants of every type, from the gaps and splits of PacBio and Nanopore reads",
            .kind = InputKind::long_reads};
}

std::vector<Variant> LongReadCaller::call(const Window& window) const {
    const std::vector<Signature> signatures = signatures_around(window, InputKind::long_reads);
    std::vector<Cluster> clusters = cluster_signatures(signatures, distance);
    std::erase_if(clusters,
                  [&](const Cluster& cluster) { return !is_confirmed(cluster, signatures, window.cohort()); });
    std::vector<Variant> variants;
    for (Proposal& proposal : interpret_clusters(clusters, signatures, window))
        variants.push_back(std::move(proposal.variant));
    return variants;
}

void LongReadCaller::complete(std::span<Variant* const> variants, const Cohort& cohort) const {
    trace_sources(variants, cohort);
}

}  // namespace svsignal
