#include "callers/events/circular_contigs.hpp"

namespace svsignal {
namespace {

/// The rest of the circle.
Region arc_outside(const Region& inside, const Contigs& contigs) {
    const Position length = contigs[inside.contig].length;
    if (inside.end >= length && inside.start > 0) return {inside.contig, 0, inside.start};
    return {inside.contig, inside.end, length + inside.start};
}

bool is_longer_arc(const Region& region, const Contigs& contigs) {
    return 2 * region.length() > contigs[region.contig].length;
}

double mean_depth(const Store& store, const Region& region) {
    double sum = 0;
    const std::vector<DepthBin> bins = store.depth_bins(region);
    for (const DepthBin& bin : bins) sum += bin.confident + bin.uncertain;
    return bins.empty() ? 0 : sum / static_cast<double>(bins.size());
}

/// Whether `skipped` is too shallow for the rest of the circle to be merely duplicated.
bool is_lost(const Region& skipped, const Variant& proposal, const Cohort& cohort) {
    // Below the half that a duplication in every molecule leaves it.
    constexpr double max_depth_ratio = 0.4;
    if (proposal.witnesses.empty()) return false;
    const Store& store = cohort[proposal.witnesses.front().sample].store;
    const Region whole = store.contigs().whole(skipped.contig);
    const double inside = mean_depth(store, skipped);
    const double outside_bases =
        mean_depth(store, whole) * static_cast<double>(whole.length()) - inside * static_cast<double>(skipped.length());
    return inside * static_cast<double>(whole.length() - skipped.length()) < max_depth_ratio * outside_bases;
}

/// False for the origin itself.
bool restate(Variant& proposal, const Cohort& cohort) {
    if (proposal.junctions.size() != 1 || proposal.junctions.front().gap_at) return true;
    const Contigs& contigs = cohort.reference().contigs();
    const Junction junction = in_order(proposal.junctions.front());
    const JunctionShape shape = junction.shape();
    const bool is_jump = shape == JunctionShape::forward_jump || shape == JunctionShape::backward_jump;
    if (!is_jump || !is_longer_arc(junction.span(), contigs)) return true;

    const Region arc = arc_outside(junction.span(), contigs);
    const Position gained_bp = std::ssize(junction.inserted) - arc.length();
    const Position doubt_bp = junction.first.left_doubt_bp + junction.second.right_doubt_bp;
    const bool steps_back = shape == JunctionShape::backward_jump;
    if (steps_back && std::abs(gained_bp) < min_variant_bp + doubt_bp) return false;
    if (cohort.role(arc.contig) != ContigRole::circular) return true;
    if (!steps_back && is_lost(junction.span(), proposal, cohort)) return true;

    proposal.type = !steps_back     ? VariantType::duplication
                    : gained_bp > 0 ? VariantType::insertion
                                    : VariantType::deletion;
    proposal.region = arc;
    proposal.junctions = {junction.reversed()};
    proposal.tandem_copies.reset();
    return true;
}

}  // namespace

void restate_across_origins(std::vector<Variant>& proposals, const Cohort& cohort) {
    std::vector<Variant> kept;
    kept.reserve(proposals.size());
    for (Variant& proposal : proposals) {
        if (restate(proposal, cohort)) kept.push_back(std::move(proposal));
    }
    proposals = std::move(kept);
}

std::optional<Variant> inversion_across_origin(const Variant& variant, const Cohort& cohort) {
    const Contigs& contigs = cohort.reference().contigs();
    if (variant.type != VariantType::inversion || !is_longer_arc(variant.region, contigs) ||
        cohort.role(variant.region.contig) != ContigRole::circular) {
        return std::nullopt;
    }
    Variant restated = variant;
    restated.region = arc_outside(variant.region, contigs);
    // A record must not come before those that were written already.
    if (restated.region.start < variant.region.start) return std::nullopt;
    for (Junction& junction : restated.junctions) junction = junction.reversed();
    return restated;
}

}  // namespace svsignal
