#include "callers/assembly/assembly_caller.hpp"

#include <algorithm>

#include "callers/discovery/long_reads/proposals.hpp"
#include "callers/discovery/long_reads/sources.hpp"
#include "libsignal/genome/bases.hpp"
#include "libsignal/sequence/edit_distance.hpp"

namespace svsignal {
namespace {

/// Two haplotypes have one allele if they differ by small variants only: a few, and more in a longer event.
constexpr Position edits_of_any_allele = 10;
constexpr Position bases_per_edit = 10;
/// Events that agree in a greater length and in their place are one, and would be slow to align.
constexpr Position max_compared_bp = 20'000;

/// As `distance`, but a loss or gain must also spell much the same haplotype, wherever in a repeat it was placed.
std::optional<double> allele_distance(const Signature& a, const Signature& b, const Reference& reference) {
    const std::optional<double> apart = distance(a, b);
    if (!apart || &a == &b || a.length() == 0 || a.length() > max_compared_bp) return apart;
    const Junction& one = a.with_flanks;
    const Junction& other = b.with_flanks;
    const auto [start, end] =
        std::minmax({one.first.position, one.second.position, other.first.position, other.second.position});
    const Region window{one.first.contig, start, end};
    const Position moved_bp = std::abs(a.junction.first.position - b.junction.first.position);
    const Position max_edits = edits_of_any_allele + (std::max(a.length(), b.length()) + moved_bp) / bases_per_edit;
    const auto edits =
        edit_distance(haplotype_of(one, window, reference), haplotype_of(other, window, reference), max_edits);
    return edits ? apart : std::nullopt;
}

std::vector<Carrier> carriers_of(const Cluster& support) {
    std::vector<Carrier> carriers;
    for (const Signature* signature : support)
        carriers.push_back({static_cast<std::uint32_t>(signature->sample), signature->library, signature->read_name});
    std::ranges::stable_sort(carriers, {}, &Carrier::sample);
    return carriers;
}

/// An insertion with a gap of the scaffold in it has no known length.
void open_scaffold_gap(Variant& variant) {
    Junction& junction = variant.junctions.front();
    std::string& bases = junction.inserted;
    const bool is_spelled = bases.find_first_not_of('N') != std::string::npos;
    if (variant.type != VariantType::insertion || junction.gap_at || !is_spelled || !has_scaffold_gap(bases)) return;
    junction.gap_at = bases.find('N');
    bases.erase(*junction.gap_at, bases.rfind('N') + 1 - *junction.gap_at);
}

}  // namespace

Caller::Description AssemblyCaller::describe() const {
    return {.name = "assembly",
            .summary = "Phased variants of every type, from the contigs of a haploid or diploid assembly",
            .kind = InputKind::assembly};
}

std::vector<Variant> AssemblyCaller::call(const Window& window) const {
    const Cohort& cohort = window.cohort();
    std::vector<Signature> signatures = signatures_around(window, InputKind::assembly);
    // Contigs end where assembly failed, so their tails prove nothing.
    std::erase_if(signatures, [](const Signature& signature) { return signature.kind == SignatureKind::tail; });
    const std::vector<Cluster> clusters = cluster_signatures(
        signatures, [&](const Signature& a, const Signature& b) { return allele_distance(a, b, cohort.reference()); });
    std::vector<Variant> variants;
    for (Proposal& proposal : interpret_clusters(clusters, SignatureIndex(signatures), window)) {
        proposal.variant.score.reset();
        open_scaffold_gap(proposal.variant);
        proposal.variant.carriers = carriers_of(proposal.support);
        variants.push_back(std::move(proposal.variant));
    }
    return variants;
}

void AssemblyCaller::complete(std::span<Variant* const> variants, const Cohort& cohort) const {
    trace_sources(variants, cohort);
}

}  // namespace svsignal
