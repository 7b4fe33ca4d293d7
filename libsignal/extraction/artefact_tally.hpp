#pragma once

#include <span>
#include <vector>

#include "libsignal/extraction/technical_ends.hpp"
#include "libsignal/store/sample.hpp"

namespace svsignal {

/// The counts behind one library's `Artefacts`.
struct ArtefactTally {
    /// Primary records, and those of them that are confidently placed.
    std::int64_t reads = 0;
    std::int64_t placed_reads = 0;
    std::int64_t fold_backs = 0;
    std::int64_t chimeras = 0;
    std::int64_t poly_g = 0;
    std::int64_t adapters = 0;
    std::int64_t technical_ends = 0;
    /// Molecules with a confident forward read; those with the ends of an earlier one; and those that lie one base
    /// beyond another, which tells how often chance fills a place.
    std::int64_t molecules = 0;
    std::int64_t copies = 0;
    std::int64_t shifted = 0;

    /// `tally_spans` counts the mapped reads.
    void add(const Trim& trim, bool is_mapped);
    ArtefactTally& operator+=(const ArtefactTally& more);
    [[nodiscard]] Artefacts rates() const;
};

// `tallies` has one for each library.

/// The confident primary reads of a batch by the kilobase in which they start, in order.
using ReadsByPlace = std::vector<std::pair<Region, std::int64_t>>;

/// Counts the reads of one block, and its copies of one molecule.
void tally_spans(ContigId contig, std::span<const Span> spans, ReadsByPlace& places, std::span<ArtefactTally> tallies);

/// Counts the fold-backs and chimeras among the evidence of one batch. Their pairing must be as in an inward library.
void tally_joins(std::span<const EvidenceRead> reads, const ReadsByPlace& places,
                 std::span<const PairOrientation> orientations, std::span<ArtefactTally> tallies);

}  // namespace svsignal
