#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "libsignal/extraction/outline.hpp"

// Bases at the ends of short reads that come from the protocol or the instrument, and not from the genome.

namespace svsignal {

/// In the order of sequencing.
enum class ReadEnd : std::uint8_t { five_prime, three_prime };

/// Below this, one base in 25 is wrong. It also parts the lowest bins of binned qualities (2, 11, 12) from the rest.
inline constexpr int min_good_quality = 14;
/// An aligner places no shorter part of a read.
inline constexpr Position min_part_bp = 20;
/// An adapter or primer is known by this many bases: too many for chance to put in a clip.
inline constexpr std::size_t technical_kmer_bp = 12;

/// How many bases of one read are technical, from its ends on the reference's left and right, hard clips included.
struct Trim {
    Position left_bp = 0;
    Position right_bp = 0;
    bool has_adapter = false;
    bool has_poly_g = false;
    bool has_barcode_or_primer = false;
};

/// What one library's protocol adds to its reads.
struct TechnicalEnds {
    /// The length that every read has, as for a barcode or UMI: for the first and second read, by `ReadEnd`.
    std::array<std::array<Position, 2>, 2> fixed_bp{};
    /// By `ReadEnd`, the k-mers with which technical bases begin in some reads, read outwards from the insert. The
    /// adapters of TruSeq, Nextera and the two of MGI are here from the start, since a slice may show too few to learn.
    std::array<std::vector<std::string>, 2> kmers{
        {{}, {"AGATCGGAAGAG", "CTGTCTCTTATA", "AAGTCGGAGGCC", "AAGTCGGATCGT"}}};
    /// By `ReadEnd`, whether reads have those so often that a clip which ends with the start of one is taken to.
    std::array<bool, 2> are_kmers_common{};

    /// `span` is empty for an unmapped read.
    [[nodiscard]] Trim trim_of(const Alignment& alignment, const CigarShape& shape, const Span& span) const;
};

/// The soft-clipped bases that the record holds at its left or right end.
[[nodiscard]] Position soft_clip_bp(const Alignment& alignment, bool at_left);

/// The record's outermost `count` bases at its left or right end, read towards that end.
[[nodiscard]] std::string outward_bases(const Alignment& alignment, bool at_left, Position count);

/// Where in `outward` the first of `kmers` begins. If they `are_common`, its start at the very end will do.
[[nodiscard]] std::optional<Position> find_technical_kmer(std::string_view outward, std::span<const std::string> kmers,
                                                          bool are_common);

/// Cuts the technical bases off the clips of `read`, and of its other parts. Those that are aligned stay, as poor ones.
void apply(const Trim& trim, EvidenceRead& read);

}  // namespace svsignal
