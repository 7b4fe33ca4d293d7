#pragma once

#include <string_view>
#include <vector>

#include "libsignal/extraction/alignment.hpp"
#include "libsignal/store/blocks.hpp"

// The geometry of an alignment and its pair, which is the same for every kind of read.

namespace svsignal {

/// By the four bits that BAM has for a base.
inline constexpr std::string_view bam_letters = "NACNGNNNTNNNNNNN";

/// What a CIGAR amounts to. Clips are on the reference's left and right, soft and hard together.
struct CigarShape {
    Position reference_bp = 0;
    /// The read's bases between the clips.
    Position aligned_bp = 0;
    Position left_clip_bp = 0;
    Position right_clip_bp = 0;
    Position longest_indel_bp = 0;
    /// With neighbours of one kind counted once, and `=` and `X` as `M`.
    int operations = 0;
    bool has_gaps = false;

    [[nodiscard]] Position read_bp() const { return left_clip_bp + aligned_bp + right_clip_bp; }
};

[[nodiscard]] CigarShape shape_of(const Alignment& alignment);
/// For the text of an MC or SA tag. All zero if that is malformed.
[[nodiscard]] CigarShape shape_of(std::string_view cigar);
[[nodiscard]] std::vector<CigarOperation> cigar_of(const Alignment& alignment);

[[nodiscard]] inline bool has_mapped_mate(const Alignment& alignment) {
    return alignment.has(BAM_FPAIRED) && !alignment.has(BAM_FMUNMAP) && alignment.mate_contig != ContigId::none &&
           alignment.mate_start >= 0;
}

/// Exact with an MC tag, and otherwise as if the mate aligned `read_bp` bases.
[[nodiscard]] Position mate_end(const Alignment& alignment, Position read_bp);

/// Sets all but the library and the judgements `is_clipped` and `is_evidence`. The pairing is as in an inward library.
void outline(const Alignment& alignment, const CigarShape& shape, Span& span);

/// Adds the gaps of the block's last span, which is that of `alignment`. Nothing counts within `left_out`.
void add_gaps(const Alignment& alignment, bool count_deletions, Interval left_out, SpanBlock& block);

}  // namespace svsignal
