#include "callers/evidence/short_reads/realignment.hpp"

#include <algorithm>

#include "assembler/local/overlap.hpp"
#include "callers/samples/read_signs.hpp"
#include "libsignal/genome/bases.hpp"
#include "libsignal/sequence/edit_distance.hpp"

namespace svsignal {
namespace {

/// Small variants and errors in good bases, as a share of the read.
constexpr double tolerated_divergence = 0.03;
/// What a clipped read must have beyond a cut to count for the variant, where either has no bases to compare.
constexpr int min_unspelled_clip_bp = 15;
constexpr Position same_cut_bp = 10;

/// The read's bases, less those that would lie beyond the known end of a partial insertion.
std::string_view within_spelled(const EvidenceRead& read, std::span<const AlleleEnd* const> nearby) {
    std::string_view bases = read.bases;
    const Side clipped = read.right_clip_bp() >= read.left_clip_bp() ? Side::left : Side::right;
    const auto facing = std::ranges::find(nearby, clipped, [](const AlleleEnd* end) { return end->cut.side; });
    if (facing == nearby.end()) return bases;
    const AlleleEnd& end = **facing;
    const bool keeps_left = end.cut.side == Side::left;
    const std::size_t last_known =
        keeps_left ? end.alternative.find_last_not_of('N') : end.alternative.find_first_not_of('N');
    if (last_known == std::string::npos) return bases;
    const Position limit = end.window.start + static_cast<Position>(last_known);
    const Position excess_bp = keeps_left ? read.region.end + read.right_clip_bp() - limit - 1
                                          : limit - read.region.start + read.left_clip_bp();
    const Position trimmed_bp = std::clamp<Position>(
        excess_bp, 0,
        std::min<Position>(keeps_left ? read.right_clip_bp() : read.left_clip_bp(), std::ssize(bases) - 1));
    keeps_left ? bases.remove_suffix(trimmed_bp) : bases.remove_prefix(trimmed_bp);
    return bases;
}

bool is_clipped_at(const EvidenceRead& read, const AlleleEnd& end) {
    const Region at_cut = Region{end.cut.contig, end.decisive.start, end.decisive.end}.padded(same_cut_bp);
    return at_cut.contains(read.region.contig, cut_of(read.region, end.cut.side)) &&
           good_clip_bp(read, end.cut.side) >= min_unspelled_clip_bp && fits_its_place(read);
}

/// Whether nothing is known of what follows the cut, as for a symbolic insertion.
bool is_unspelled(const AlleleEnd& end) {
    const std::size_t beyond = end.alternative.size() / 2 - (end.cut.side == Side::left ? 0 : 1);
    return !end.alternative.empty() && end.alternative[beyond] == 'N';
}

/// Whether the read holds an insertion that could be an unspelled one at `end`.
bool is_gapped_at(const EvidenceRead& read, const AlleleEnd& end) {
    return is_unspelled(end) && read.region.overlaps(end.cut.range().padded(1)) &&
           std::ranges::any_of(read.cigar, [](const CigarOperation& operation) {
               return operation.kind == CigarKind::insertion && operation.length >= min_variant_bp / 2;
           });
}

}  // namespace

bool realigns_to_variant(const EvidenceRead& read, std::span<const AlleleEnd> ends) {
    // Without clips and with few edits, the reference cannot be decisively worse.
    if (read.edits < decisive_edits && read.left_clip_bp() + read.right_clip_bp() == 0) return false;
    const Region unclipped{read.region.contig, read.region.start - read.left_clip_bp(),
                           read.region.end + read.right_clip_bp()};
    std::vector<const AlleleEnd*> nearby;
    for (const AlleleEnd& end : ends) {
        const Region middle = end.window.padded(std::min<Position>(0, same_cut_bp - std::ssize(read.bases)));
        if (!end.alternative.empty() && middle.overlaps(unclipped)) nearby.push_back(&end);
    }
    const bool lacks_bases = read.bases.empty() || std::ranges::all_of(ends, is_unspelled);
    for (const AlleleEnd* end : nearby) {
        if (lacks_bases && (is_clipped_at(read, *end) || is_gapped_at(read, *end))) return true;
    }
    if (nearby.empty() || lacks_bases) return false;

    const std::string_view spelled = within_spelled(read, nearby);
    const int poor_bases = count_poor(spelled);
    const std::string bases = plain_bases(spelled);
    int max_edits = static_cast<int>(tolerated_divergence * static_cast<double>(bases.size())) + poor_bases / 2;
    std::optional<int> to_variant;
    for (const AlleleEnd* end : nearby) {
        if (const auto edits = edits_within(bases, end->alternative, max_edits)) to_variant = max_edits = *edits;
    }
    return to_variant && std::ranges::none_of(nearby, [&](const AlleleEnd* end) {
               return edits_within(bases, end->reference, *to_variant + decisive_edits - 1).has_value();
           });
}

}  // namespace svsignal
