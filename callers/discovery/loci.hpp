#pragma once

#include <span>
#include <vector>

#include "callers/samples/cohort.hpp"
#include "callers/variant.hpp"

namespace svsignal {

/// A place where several reads of one sample leave the reference.
struct Clue {
    Interval interval;
    /// Where most of them do.
    Position peak = 0;
    Witness witness;
};

/// A place to assemble, with the clues of all samples there, the strongest first.
struct Locus {
    Region region;
    std::vector<Clue> clues;
};

/// `reads` are sorted by start.
[[nodiscard]] std::vector<Clue> find_clues(std::span<const EvidenceRead> reads, const Cohort& cohort,
                                           std::size_t sample);

[[nodiscard]] std::vector<Locus> gather_loci(std::vector<Clue> clues, ContigId contig);

}  // namespace svsignal
