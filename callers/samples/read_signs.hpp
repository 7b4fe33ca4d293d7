#pragma once

#include "callers/samples/cohort.hpp"

namespace svsignal {

/// The good bases that `read` has clipped off beyond a cut that keeps `side`. Hard-clipped ones count as good.
[[nodiscard]] int good_clip_bp(const EvidenceRead& read, Side side);

/// The cut at the end of the alignment that keeps `side`.
[[nodiscard]] inline Position cut_of(const Region& alignment, Side side) {
    return side == Side::left ? alignment.end : alignment.start;
}

/// Whether the read's mate is unmapped, or lies where no fragment of its library could put it.
[[nodiscard]] bool has_stray_mate(const EvidenceRead& read, const Member& member);

/// The mismatches and gaps of a read, each gap counted once, beyond those that its poor bases explain.
[[nodiscard]] int unexplained_edits(const EvidenceRead& read);

/// Whether the aligned part of a read is as like the reference as the sample's own sequence there would be. A read
/// from sequence that the reference lacks lands on a related repeat instead, with many edits or with both ends clipped.
[[nodiscard]] bool fits_its_place(const EvidenceRead& read);

/// Whether the read is surely where it belongs, while its mate is not.
[[nodiscard]] inline bool anchors_stray_mate(const EvidenceRead& read, const Member& member) {
    return read.mapping_quality >= confident_mapping_quality && has_stray_mate(read, member) && fits_its_place(read);
}

/// Whether the read's pair looks like a fragment that library preparation has folded back on itself.
[[nodiscard]] inline bool is_folded(const EvidenceRead& read, const Member& member) {
    return read.pairing == Pairing::same_strand && read.mate.padded(member.reach_bp).overlaps(read.region);
}

/// The reads that must agree before a place is worth a closer look: a third of what one end of a heterozygous
/// junction gets, and never one alone.
[[nodiscard]] int min_agreeing_reads(const Sample& sample);

/// The reads that must cross a join between two places within a fragment of each other, before it is more than the
/// library's strands folding back. 0 in a clean library.
[[nodiscard]] int min_reads_across_local_join(const Sample& sample);

}  // namespace svsignal
