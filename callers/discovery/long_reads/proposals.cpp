#include "callers/discovery/long_reads/proposals.hpp"

#include <algorithm>
#include <utility>

#include "callers/discovery/long_reads/spelling.hpp"
#include "callers/discovery/long_reads/tandem.hpp"
#include "callers/evidence/long_reads/long_read_evidence.hpp"
#include "callers/evidence/long_reads/realignment.hpp"

namespace svsignal {
namespace {

/// Tails this close to a junction or a gain are reads that did not get far enough past it.
constexpr Position explained_tail_bp = 1000;

Junction precise(Junction junction, const Reference& reference) {
    junction.is_precise = true;
    return normalised(with_cuts_extended(junction, reference), reference);
}

/// Whether the depth allows the loss or gain that a jump between two alignments suggests. If not, something was moved
/// or copied to there, and the junction is a pair of breakends.
bool depth_agrees(const Signature& jump, const Region& region, const Cohort& cohort) {
    // One copy in two.
    constexpr double expected_change = 0.5;
    constexpr double max_shortfall_in_errors = 2;
    // A longer jump is far more often a misplaced part, so it needs a depth to go by.
    constexpr Position max_unchecked_bp = 100'000;
    if (region.length() < min_duplication_bp) return true;
    const Member& member = cohort[jump.sample];
    const double direction = jump.kind == SignatureKind::loss ? -1 : 1;
    if (member.sample().kind == InputKind::assembly) {
        return direction * (spanned_depth(member.store, region, jump.library) - 1) >= expected_change;
    }
    // Bases that align nowhere between the two parts may hide further junctions.
    const bool must_prove =
        region.length() > max_unchecked_bp || std::ssize(jump.junction.inserted) >= min_duplication_bp;
    const auto depth = member.relative_depth(region);
    if (!depth) return !must_prove;
    const double shortfall = expected_change - direction * (depth->value - 1);
    return shortfall <= std::max(expected_change / 2, must_prove ? 0 : max_shortfall_in_errors * depth->error);
}

Variant jump_variant(const Junction& jump, const Cluster& cluster, VariantType type, const Cohort& cohort) {
    const Junction junction = precise(jump, cohort.reference());
    // A read that holds the event within one alignment shows what it is.
    const bool is_spanned = !std::ranges::all_of(cluster, &Signature::is_split);
    const bool is_proven = is_spanned || depth_agrees(*cluster.front(), junction.span(), cohort);
    return variant_of(is_proven ? type : VariantType::breakend, junction, {});
}

Variant gain_variant(const Cluster& gains, const SignatureIndex& signatures, const Cohort& cohort) {
    const Reference& reference = cohort.reference();
    const auto step_back = std::ranges::find_if(gains, [](const Signature* gain) {
        return -gain->junction.span().length() >= std::max(min_duplication_bp, 2 * std::ssize(gain->junction.inserted));
    });
    if (step_back != gains.end()) return jump_variant((*step_back)->junction, gains, VariantType::duplication, cohort);
    const Junction insertion = spell_insertion(gains, signatures.tails_beside(*gains.front()), reference);
    if (const auto unit = copied_unit(insertion, reference)) {
        const Junction back = replacing({unit->contig, unit->end, unit->start}, {});
        return variant_of(VariantType::duplication, precise(back, reference), {});
    }
    Variant variant = variant_of(VariantType::insertion, insertion, {});
    const auto traced = std::ranges::find_if(gains, [](const Signature* gain) { return gain->source.has_value(); });
    if (traced != gains.end()) variant.source = (*traced)->source;
    return variant;
}

/// How far two strand switches disagree on the ends of one inversion; nothing if they cannot be one.
std::optional<Position> disagreement_bp(const Junction& a, const Junction& b) {
    // Inverted repeats at the ends leave the aligner this much choice.
    constexpr Position max_slack_bp = 5000;
    if (a.shape() != JunctionShape::strand_switch || b.shape() != a.shape() || a.first.side == b.first.side) {
        return std::nullopt;
    }
    const Position slack_bp = std::min(max_slack_bp, std::max(a.span().length(), b.span().length()) * 2 / 3);
    if (!a.first.is_near(b.first, slack_bp) || !a.second.is_near(b.second, slack_bp)) return std::nullopt;
    return std::abs(a.first.position - b.first.position) + std::abs(a.second.position - b.second.position);
}

/// The other junction of the inversion that `link` belongs to.
const Cluster* closest_partner(const Cluster& link, std::span<const Cluster> clusters) {
    const Cluster* partner = nullptr;
    Position least_bp = 0;
    for (const Cluster& other : clusters) {
        if (other.front()->kind != SignatureKind::link) continue;
        const auto apart_bp = disagreement_bp(link.front()->junction, other.front()->junction);
        if (!apart_bp || (partner != nullptr && *apart_bp >= least_bp)) continue;
        partner = &other;
        least_bp = *apart_bp;
    }
    return partner;
}

Proposal with_both(Variant variant, Cluster support, const Cluster& more) {
    variant.score = std::min(confidence_score(support), confidence_score(more));
    support.insert(support.end(), more.begin(), more.end());
    return {std::move(variant), std::move(support)};
}

std::optional<Proposal> from_links(const Cluster& links, std::span<const Cluster> clusters,
                                   const Reference& reference) {
    const Junction own = precise(links.front()->junction, reference);
    const Cluster* partner = closest_partner(links, clusters);
    if (partner == nullptr || closest_partner(*partner, clusters) != &links) {
        return Proposal{variant_of(VariantType::breakend, own, {}), links};
    }
    if (own.first.side == Side::right) return std::nullopt;
    Variant inversion = variant_of(VariantType::inversion, own, {});
    inversion.junctions.push_back(precise(partner->front()->junction, reference));
    // What lies between the two inner cuts is what the sample has on the other strand.
    inversion.region.start = inversion.junctions.back().first.position;
    return with_both(std::move(inversion), links, *partner);
}

std::optional<Proposal> from_tails(const Cluster& left, std::span<const Cluster> clusters, const Reference& reference) {
    const Breakend& cut = left.front()->junction.first;
    if (cut.side != Side::left) return std::nullopt;
    const Cluster* right = nullptr;
    for (const Cluster& other : clusters) {
        const Junction& junction = other.front()->junction;
        if (other.front()->kind == SignatureKind::tail) {
            if (junction.first.side == Side::right && junction.first.is_near(cut, max_tails_apart_bp)) right = &other;
        } else if (junction.first.is_near(cut, explained_tail_bp) || junction.second.is_near(cut, explained_tail_bp)) {
            return std::nullopt;
        }
    }
    if (right == nullptr) return std::nullopt;
    return with_both(variant_of(VariantType::insertion, bridge_tails(left, *right, reference), {}), left, *right);
}

std::optional<Proposal> interpret(const Cluster& cluster, std::span<const Cluster> clusters,
                                  const SignatureIndex& signatures, const Cohort& cohort) {
    const SignatureKind kind = cluster.front()->kind;
    if (kind == SignatureKind::link) return from_links(cluster, clusters, cohort.reference());
    if (kind == SignatureKind::tail) return from_tails(cluster, clusters, cohort.reference());
    if (kind == SignatureKind::gain) return Proposal{gain_variant(cluster, signatures, cohort), cluster};
    const Junction loss = spell_deletion(cluster, cohort.reference());
    return Proposal{jump_variant(loss, cluster, VariantType::deletion, cohort), cluster};
}

/// Reads show one tandem array by a step back for each copy, or by gaps of one or several copies. Each duplication
/// takes the other clusters of its array, the best located first.
void gather_tandem_arrays(std::vector<Proposal>& proposals) {
    std::vector<Proposal*> duplications;
    for (Proposal& proposal : proposals) {
        if (proposal.variant.type == VariantType::duplication) duplications.push_back(&proposal);
    }
    std::ranges::stable_sort(duplications, {}, [](const Proposal* one) {
        return std::pair(-std::ranges::count_if(one->support, &Signature::is_split), -std::ssize(one->support));
    });
    for (Proposal* array : duplications) {
        for (Proposal& other : proposals) {
            if (&other == array || array->support.empty() || other.support.empty()) continue;
            const Region& unit = array->variant.region;
            const bool has_other_unit =
                other.variant.type == VariantType::duplication && 2 * other.variant.region.length() > 3 * unit.length();
            if (has_other_unit || !added_copies(*other.support.front(), unit)) continue;
            std::ranges::move(std::exchange(other.support, {}), std::back_inserter(array->support));
        }
    }
    std::erase_if(proposals, [](const Proposal& proposal) { return proposal.support.empty(); });
}

/// Reads that end within a tandem array show fewer copies than those that span it.
bool is_part_of_longer_insertion(const Proposal& proposal, std::span<const Proposal> others) {
    const Variant& own = proposal.variant;
    const auto open_ended = std::ranges::count_if(proposal.support, &Signature::is_open_ended);
    if (own.type != VariantType::insertion || 4 * open_ended <= 3 * std::ssize(proposal.support)) return false;
    return std::ranges::any_of(others, [&](const Proposal& other) {
        return other.variant.type == own.type && other.variant.length() > own.length() && other.support.size() > 1 &&
               other.variant.region.padded(min_duplication_bp).overlaps(own.region.padded(1));
    });
}

}  // namespace

std::vector<Proposal> interpret_clusters(std::span<const Cluster> clusters, const SignatureIndex& signatures,
                                         const Window& window) {
    std::vector<Proposal> proposals;
    for (const Cluster& cluster : clusters) {
        std::optional<Proposal> proposal = interpret(cluster, clusters, signatures, window.cohort());
        if (!proposal) continue;
        if (!proposal->variant.score) proposal->variant.score = confidence_score(cluster);
        proposals.push_back(std::move(*proposal));
    }
    gather_tandem_arrays(proposals);
    const auto is_here = [&](const Region& end) {
        return window.region().contains(end.contig, end.start) && window.admits(end.padded(explained_tail_bp));
    };
    std::vector<Proposal> kept;
    std::ranges::copy_if(proposals, std::back_inserter(kept), [&](const Proposal& one) {
        return std::ranges::any_of(one.variant.ends(), is_here) && !is_part_of_longer_insertion(one, proposals);
    });
    for (auto& [variant, support] : kept) {
        variant.witnesses = witnesses_of(support);
        if (variant.type == VariantType::duplication) variant.tandem_copies = tandem_copies(variant.region, signatures);
    }
    return kept;
}

}  // namespace svsignal
