#include "callers/long_read/long_read_caller.hpp"

#include <algorithm>

#include "callers/discovery/long_reads/proposals.hpp"
#include "callers/discovery/long_reads/sources.hpp"
#include "callers/discovery/long_reads/thinning.hpp"
#include "callers/evidence/long_reads/trust.hpp"

namespace svsignal {
namespace {

/// A chimera or a burst of errors can make any signature once, so it takes two reads. The second may be one that ends
/// within an insertion.
bool is_confirmed(const Cluster& cluster, const SignatureIndex& signatures, const Cohort& cohort) {
    const Signature& centre = *cluster.front();
    if (cluster.size() == 1) return centre.kind == SignatureKind::gain && !signatures.tails_beside(centre).empty();
    int trusted = 0;
    for (const Signature* signature : cluster) {
        trusted += !signature->is_split || joins_trusted_parts(*signature, cohort[signature->sample].store);
        if (trusted == 2) return true;
    }
    return false;
}

bool is_too_faint(Cluster cluster, const SignatureIndex& signatures, const Cohort& cohort) {
    const Signature& centre = *cluster.front();
    if (centre.kind == SignatureKind::gain)
        std::ranges::copy(signatures.tails_beside(centre), std::back_inserter(cluster));
    return is_lost_in_pileup(cluster, cohort);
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
    const SignatureIndex index(signatures);
    const Cohort& cohort = window.cohort();
    std::int64_t faint = 0;
    std::erase_if(clusters, [&](const Cluster& cluster) {
        if (cluster.size() == 1 && !is_confirmed(cluster, index, cohort)) return true;
        if (!is_too_faint(cluster, index, cohort)) return !is_confirmed(cluster, index, cohort);
        const Breakend& place = cluster.front()->junction.first;
        faint += window.region().contains(place.contig, place.position) ? 1 : 0;
        return true;
    });
    if (faint > 0) cohort.observer().over_budget("rare alleles in pileups", faint);
    std::vector<Variant> variants;
    for (Proposal& proposal : interpret_clusters(clusters, index, window))
        variants.push_back(std::move(proposal.variant));
    return variants;
}

void LongReadCaller::complete(std::span<Variant* const> variants, const Cohort& cohort) const {
    trace_sources(variants, cohort);
}

}  // namespace svsignal
