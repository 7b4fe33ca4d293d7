#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "assembler/local/assembler.hpp"
#include "assembler/local/contig_alignment.hpp"
#include "callers/variant.hpp"

namespace svsignal {

/// A contig that leaves the locus and does not come back.
struct Departure {
    Breakend cut;
    /// The rest of the contig, read away from the cut.
    std::string bases;
    /// From `cut` to the place that the rest aligns to, if any.
    std::optional<Junction> junction;
    int reads = 0;
};

/// A junction with both sides at the locus.
struct Detour {
    Junction junction;
    /// Whether it only adds bases; then it is spelled as an insertion.
    bool is_insertion = false;
    std::optional<Source> source;
    bool has_estimated_length = false;
    int reads = 0;
};

struct ContigReading {
    std::vector<Departure> departures;
    std::vector<Detour> detours;
};

/// Adds to `reading` what the alignment of `contig` says about `locus`. A join to a place nearby needs
/// `min_local_reads` across it.
void read_contig(const AssembledContig& contig, std::span<const AlignedPiece> pieces, const Region& locus,
                 int min_local_reads, const Reference& reference, ContigReading& reading);

/// An inverted copy near its own source has the same two junctions as an inversion of what lies between them, with the
/// source kept on both its sides. Where that stretch is about as long as the copy, it is the simpler story.
[[nodiscard]] bool is_inversion_with_copied_flank(const Breakend& cut, const Breakend& entry, const Breakend& exit);

}  // namespace svsignal
