#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "libsignal/genome/coordinates.hpp"
#include "libsignal/store/records.hpp"

namespace svsignal {

/// A stretch of the reference that part of a contig may come from, on the given strand.
struct AlignmentTarget {
    Region region;
    /// The forward bases of `region`, whatever the strand.
    std::string bases;
    Strand strand = Strand::forward;
};

/// A part of a contig that lies on the reference with small gaps only.
struct AlignedPiece {
    /// On the contig as given, whatever the strand.
    Interval query;
    Region region;
    Strand strand = Strand::forward;
    /// Along the reference, without clips.
    std::vector<CigarOperation> cigar;
    /// Mismatches and gaps, each gap counted once.
    int differences = 0;
    /// One for each matching base, less the penalties.
    int score = 0;
};

/// The best way to spell `contig` from pieces of the targets, in the contig's order. Gaps are affine, and a jump costs
/// the same however far it goes and however many bases it leaves unaligned, so a gap of over 20 bases or so starts a
/// new piece. Bases before, between and after the pieces match no target. Of equal answers, the one with the first
/// target and the shortest jumps wins. Pieces never overlap on the contig: bases that fit both sides of a jump or gap
/// go to the earlier side. A stretch that would cover the same reference in many scraps is left as one insertion.
[[nodiscard]] std::vector<AlignedPiece> align_contig(std::string_view contig, std::span<const AlignmentTarget> targets);

}  // namespace svsignal
