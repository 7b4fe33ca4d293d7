#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "libsignal/genome/coordinates.hpp"

namespace svsignal {

/// A read with at least this mapping quality is taken to be where it belongs.
inline constexpr int confident_mapping_quality = 20;

enum class MappingClass : std::uint8_t { ambiguous, doubtful, confident };

[[nodiscard]] constexpr MappingClass mapping_class(int mapping_quality) {
    if (mapping_quality == 0) return MappingClass::ambiguous;
    return mapping_quality < confident_mapping_quality ? MappingClass::doubtful : MappingClass::confident;
}

/// Where a read's mate is, judged against the orientation that is ordinary for its library.
enum class Pairing : std::uint8_t { single, ordinary, everted, same_strand, other_contig, mate_unmapped };

/// The outline of one alignment. The store has one for every alignment that counts towards `coverage`.
struct Span {
    Position start = 0;
    Position end = 0;
    /// The outer distance of a pair on one contig, of whatever size: positive for the left read, negative for the
    /// right one, and 0 without such a mate. A pair covers [start, start + fragment_bp) of its left read.
    Position fragment_bp = 0;
    /// The NM tag, or 0 without one.
    std::int32_t edits = 0;
    std::uint16_t library = 0;
    MappingClass mapping = MappingClass::confident;
    Pairing pairing = Pairing::single;
    Strand strand = Strand::forward;
    bool is_clipped = false;
    bool is_supplementary = false;
    /// Also stored as an `EvidenceRead`. Any other read agrees with the reference but for a few bases.
    bool is_evidence = false;
    /// The CIGAR has more than two operations.
    bool is_complex = false;
};

enum class CigarKind : std::uint8_t { match, insertion, deletion, skip, soft_clip, hard_clip };

/// `=` and `X` are folded into `match`, so that aligners agree.
struct CigarOperation {
    CigarKind kind = CigarKind::match;
    std::int32_t length = 0;

    bool operator==(const CigarOperation&) const = default;
};

/// Another part of a split read, from the SA tag.
struct SplitPart {
    Region region;
    Strand strand = Strand::forward;
    std::uint8_t mapping_quality = 0;
    /// The read's bases that lie beyond this part, on the reference's left and right.
    std::int32_t left_clip_bp = 0;
    std::int32_t right_clip_bp = 0;
};

/// Some of the bases of a long read or contig.
struct Excerpt {
    /// From the start of the whole read, on the strand of its record.
    std::int32_t offset = 0;
    std::string bases;
};

/// What a long read or contig has beyond a short read. Its CIGAR has only clips and long gaps; a match counts reference
/// bases. Its `bases` are those of the insertions and of the soft clips, each of which spells the match after it.
struct LongReadDetail {
    std::string name;
    /// Of the whole read, hard clips included; 0 for a short read.
    std::int32_t length_bp = 0;
    /// The HP and PS tags, or 0 without them.
    std::int32_t haplotype = 0;
    std::int32_t phase_set = 0;
    /// In a primary record: the clipped tails, and the bases around the ends of a split read's parts.
    std::vector<Excerpt> excerpts;
};

/// A read that disagrees with the reference, or whose pair does.
struct EvidenceRead {
    /// A hash of the read's name, which its mate and its other parts share.
    std::uint64_t fragment = 0;
    /// An unmapped read has an empty region at its mate's start, or on `ContigId::none` if that is unmapped too.
    Region region;
    Strand strand = Strand::forward;
    std::uint8_t mapping_quality = 0;
    std::uint16_t library = 0;
    std::int32_t edits = 0;
    bool is_mapped = true;
    bool is_second = false;
    bool is_supplementary = false;
    std::vector<CigarOperation> cigar;
    std::vector<SplitPart> other_parts;

    /// `ordinary` for an unmapped read whose mate is mapped.
    Pairing pairing = Pairing::single;
    /// The end is exact where the aligner gave an MC tag, and otherwise a read length from the start.
    Region mate;
    Strand mate_strand = Strand::forward;

    /// As in SAM: along the reference, soft clips included. Bases of poor quality are in lower case. Empty for a
    /// supplementary part of a short read, and where the file has no sequences.
    std::string bases;
    LongReadDetail long_read;

    /// Soft or hard.
    [[nodiscard]] std::int32_t left_clip_bp() const;
    [[nodiscard]] std::int32_t right_clip_bp() const;
};

/// The width of a `DepthBin`: about a fragment, the scale on which GC content acts.
inline constexpr Position depth_bin_bp = 500;

/// The mean depth of one bin, in two parts that add up to the mean of `coverage`.
struct DepthBin {
    float confident = 0;
    float uncertain = 0;
};

}  // namespace svsignal
