#include "callers/evidence/long_reads/expectation.hpp"

#include <algorithm>

#include "libsignal/genome/bases.hpp"
#include "libsignal/sequence/edit_distance.hpp"

namespace svsignal {
namespace {

/// With less beyond a cut, an aligner would rather force a read onto the reference than open a long gap.
constexpr Position flank_bp = 250;
/// A noisy read is clipped within this of the cut.
constexpr Position clip_slack_bp = 50;
/// Reads are clipped at an event only if it is too long to bridge with what is left of them.
constexpr Position min_clipping_event_bp = 500;
/// Beyond that of any signature that fits in its own right.
constexpr double distance_of_indirect_fit = 2;

}  // namespace

Expectation::Expectation(const Variant& variant, const Reference& reference)
    : variant_(variant), reference_(reference) {
    for (const Junction& junction : variant.junctions) signatures_.push_back(signature_of(junction));
    const Junction& junction = variant.junctions.front();
    for (const Breakend& cut : {junction.first, junction.second}) {
        crossings_.push_back(cut.range().padded(flank_bp));
        crossings_.back().end += junction.homology_bp;
    }
}

std::vector<Region> Expectation::regions() const {
    // The longest copy that an aligner writes as an insertion, anywhere along its original.
    constexpr Position max_inserted_copy_bp = 30'000;
    const Region first = crossings_.front().padded(signature_reach_bp);
    const Region second = crossings_.back().padded(signature_reach_bp);
    if (!first.padded(max_inserted_copy_bp).overlaps(second)) return {first, second};
    return {{first.contig, std::min(first.start, second.start), std::max(first.end, second.end)}};
}

std::vector<Region> Expectation::tail_places() const {
    std::vector<Region> places;
    for (const Junction& junction : variant_.junctions) {
        for (const Breakend& cut : {junction.first, junction.second})
            places.push_back(cut.range().padded(flank_bp + junction.homology_bp + 1));
    }
    return places;
}

std::optional<double> Expectation::distance_to(const Signature& seen) const {
    const Junction& junction = variant_.junctions.front();
    if (seen.kind == SignatureKind::tail)
        return is_continued_by(seen.junction) ? std::optional(distance_of_indirect_fit) : std::nullopt;
    if (junction.gap_at) {
        const bool fits = seen.kind == SignatureKind::gain && seen.length() >= min_variant_bp &&
                          2 * seen.length() >= std::ssize(junction.inserted) &&
                          seen.junction.first.is_near(junction.first, flank_bp);
        return fits ? std::optional(0.0) : std::nullopt;
    }
    for (const Signature& own : signatures_) {
        if (const auto apart = distance(own, seen)) return apart;
    }
    const bool is_more_copies = variant_.type == VariantType::duplication && added_copies(seen, variant_.region);
    return is_more_copies ? std::optional(distance_of_indirect_fit) : std::nullopt;
}

Verdict Expectation::judge(const Region& aligned) const {
    const auto crossed = std::ranges::count_if(crossings_, [&](const Region& crossing) {
        return aligned.contig == crossing.contig && aligned.start <= crossing.start && aligned.end >= crossing.end;
    });
    if (crossed == 0) return Verdict::none;
    // The duplicated allele has each end of the original too, but not both around a single copy.
    const bool spans_copy = crossed == 2 && aligned.end >= variant_.region.end;
    return variant_.type == VariantType::duplication && !spans_copy ? Verdict::either_allele : Verdict::reference;
}

bool Expectation::is_clipped_here(const EvidenceRead& read) const {
    if (length_bp() < min_clipping_event_bp) return false;
    const Position slack_bp = clip_slack_bp + variant_.junctions.front().homology_bp;
    const auto is_clipped_at = [&](const Breakend& cut) {
        const bool keeps_left = cut.side == Side::left;
        const Breakend edge{read.region.contig, keeps_left ? read.region.end : read.region.start};
        return (keeps_left ? read.right_clip_bp() : read.left_clip_bp()) >= min_tail_bp && edge.is_near(cut, slack_bp);
    };
    return std::ranges::any_of(variant_.junctions, [&](const Junction& junction) {
        return is_clipped_at(junction.first) || is_clipped_at(junction.second);
    });
}

bool Expectation::is_diverted_by(const Signature& seen) const {
    if (!seen.is_split || variant_.type == VariantType::insertion) return false;
    return std::ranges::any_of(crossings_, [&](const Region& crossing) {
        return crossing.overlaps(seen.junction.first.range()) || crossing.overlaps(seen.junction.second.range());
    });
}

bool Expectation::is_begun_by(const Signature& seen) const {
    return variant_.type == VariantType::insertion && seen.is_open_ended() && seen.length() < length_bp() &&
           seen.junction.first.is_near(variant_.junctions.front().first, min_duplication_bp);
}

double Expectation::exposure(Position read_bp, int extra_copies) const {
    const auto apart = [&](Position length) {
        return static_cast<double>(std::min(length, read_bp)) / static_cast<double>(read_bp);
    };
    const Junction& junction = variant_.junctions.front();
    if (variant_.type == VariantType::inversion) return 1;
    if (variant_.type == VariantType::insertion) return 1 + apart(length_bp());
    const double cuts =
        1 + (junction.shape() == JunctionShape::between_contigs ? 1 : apart(std::abs(junction.span().length())));
    return (variant_.type == VariantType::duplication ? cuts + extra_copies * (cuts - 1) : 1) / cuts;
}

bool Expectation::is_continued_by(const Junction& tail) const {
    constexpr double max_divergence = 0.25;
    const Breakend& cut = tail.first;
    const std::string_view start = std::string_view(tail.inserted).substr(0, min_tail_bp);
    const auto is_in = [&](const std::string& bases) { return locate(start, bases, max_divergence).has_value(); };
    return std::ranges::any_of(variant_.junctions, [&](const Junction& junction) {
        const Position slack_bp = flank_bp + junction.homology_bp;
        const auto leaves_at = [&](const Breakend& own) { return own.side == cut.side && own.is_near(cut, slack_bp); };
        if (!leaves_at(junction.first) && !leaves_at(junction.second)) return false;
        const Junction onward = leaves_at(junction.first) ? junction : junction.reversed();
        const Position reach_bp = slack_bp + 2 * min_tail_bp;
        const std::string allele = reverse_complement(kept_bases(onward.first, slack_bp, reference_)) +
                                   onward.inserted.substr(0, reach_bp) +
                                   kept_bases(onward.second, reach_bp, reference_);
        const Breakend beyond{cut.contig, cut.position, opposite(cut.side)};
        return is_in(allele) && !is_in(kept_bases(beyond, 2 * min_tail_bp, reference_));
    });
}

Position Expectation::length_bp() const {
    constexpr Position beyond_any_read_bp = 1'000'000;
    return variant_.length().value_or(beyond_any_read_bp);
}

}  // namespace svsignal
