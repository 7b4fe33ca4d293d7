#include "callers/evidence/depth_evidence.hpp"

namespace svsignal {
namespace {

/// Over less than a fragment, depth only repeats what the junction's own reads say.
constexpr Position min_depth_span_bp = 300;
constexpr double min_usable_depth_share = 0.25;
/// Inside a pile, the depth that the sample has elsewhere is no measure of a loss.
constexpr double max_flank_ratio = 2.5;

/// Whether single reads hold the whole change. They know better than depth, which GC content distorts in a repeat, and
/// to which a copy that is aligned as an insertion adds nothing.
bool is_spanned(const Variant& variant, const Member& member) {
    if (variant.junctions.empty()) return false;
    const bool is_short = member.sample().kind == InputKind::short_reads;
    return variant.repeat || (!is_short && 2 * variant.region.length() < member.read_length_bp);
}

bool could_tell(const Variant& variant, const Member& member, const Evidence& reads) {
    if (variant.region.length() < min_depth_span_bp || is_spanned(variant, member)) return false;
    if (variant.type != VariantType::deletion) return variant.type == VariantType::duplication;
    return reads.flank_depth_ratio <= max_flank_ratio ||
           reads.flank_depth_ratio <= max_flank_ratio * member.baseline(variant.region);
}

std::optional<DepthRatio> depth_inside(const Variant& variant, const Member& member) {
    if (!variant.repeat) return member.relative_depth(variant.region);
    std::optional<DepthRatio> depth = member.relative_depth(*variant.repeat, Mappability::ignored);
    if (!depth) return std::nullopt;
    // The reads of the remaining units spread over the whole repeat.
    const double dilution =
        static_cast<double>(variant.repeat->length()) / static_cast<double>(variant.region.length());
    depth->value = 1 + (depth->value - 1) * dilution;
    depth->error *= dilution;
    return depth;
}

}  // namespace

std::optional<DepthRatio> depth_evidence(const Variant& variant, const Member& member, const Evidence& reads) {
    if (!could_tell(variant, member, reads)) return std::nullopt;
    const std::optional<DepthRatio> depth = depth_inside(variant, member);
    if (!depth || depth->usable_share < min_usable_depth_share) return std::nullopt;
    // Without a read at any junction, no depth is as likely to mean no data as no copies.
    const bool may_lack_data = !variant.junctions.empty() && reads.observations.empty() && depth->value <= 0;
    return may_lack_data ? std::nullopt : depth;
}

}  // namespace svsignal
