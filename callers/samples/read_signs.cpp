#include "callers/samples/read_signs.hpp"

#include <algorithm>
#include <cmath>

#include "assembler/local/overlap.hpp"
#include "assembler/local/recruitment.hpp"
#include "libsignal/store/artefacts.hpp"

namespace svsignal {

int good_clip_bp(const EvidenceRead& read, Side side) {
    if (read.cigar.empty()) return 0;
    const bool at_end = side == Side::left;
    const int clip_bp = at_end ? read.right_clip_bp() : read.left_clip_bp();
    const CigarOperation& outermost = at_end ? read.cigar.back() : read.cigar.front();
    if (outermost.kind != CigarKind::soft_clip || std::ssize(read.bases) < clip_bp) return clip_bp;
    const auto clipped = std::string_view(read.bases).substr(at_end ? read.bases.size() - clip_bp : 0, clip_bp);
    return static_cast<int>(std::ranges::count_if(clipped, [](char base) { return !is_poor(base) && base != 'N'; }));
}

bool has_stray_mate(const EvidenceRead& read, const Member& member) {
    if (!read.is_mapped || read.is_supplementary || !member.fragments[read.library].is_paired()) return false;
    return has_stray_mate(read, member.sample().libraries[read.library]);
}

int unexplained_edits(const EvidenceRead& read) {
    int edits = read.edits;
    for (const auto& [kind, length] : read.cigar) {
        if (kind == CigarKind::insertion || kind == CigarKind::deletion) edits -= length - 1;
    }
    const int left_bp = read.left_clip_bp();
    const auto aligned_bp = std::ssize(read.bases) - left_bp - read.right_clip_bp();
    if (aligned_bp <= 0) return edits;
    // About every second poor base is wrong at worst.
    return edits - count_poor(std::string_view(read.bases).substr(left_bp, aligned_bp)) / 2;
}

bool fits_its_place(const EvidenceRead& read) {
    constexpr int min_clip_bp = 10;
    // Allows for errors, small variants, and the few bases that an aligner runs on beyond a junction.
    constexpr double edits_per_base = 0.025;
    return unexplained_edits(read) <= 1 + edits_per_base * static_cast<double>(read.region.length()) &&
           std::min(good_clip_bp(read, Side::left), good_clip_bp(read, Side::right)) < min_clip_bp;
}

int min_agreeing_reads(const Sample& sample) {
    constexpr double reads_per_depth = 1.0 / 15;
    // In an amplicon or an organelle, a variant of a small share of the molecules still deserves the look.
    constexpr long most_reads = 10;
    return static_cast<int>(std::clamp(std::lround(search_depth(sample) * reads_per_depth), 2L, most_reads));
}

int min_reads_across_local_join(const Sample& sample) {
    // Inverted repeats draw the folds of a few hundred bases to one place. A heterozygous junction has nearly twice
    // the greatest share.
    constexpr double hot_spot_factor = 2;
    constexpr double max_share_of_depth = 0.2;
    const double share = std::min(max_share_of_depth, hot_spot_factor * artefact_rate(sample, &Artefacts::fold_backs));
    return static_cast<int>(std::lround(share * search_depth(sample)));
}

}  // namespace svsignal
