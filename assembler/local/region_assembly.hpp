#pragma once

#include <span>
#include <vector>

#include "assembler/local/assembler.hpp"
#include "assembler/local/contig_alignment.hpp"
#include "libsignal/store/store.hpp"

namespace svsignal {

/// All that it takes to assemble one region and align its contigs.
struct AssemblyInput {
    std::vector<AssemblyRead> reads;
    /// The region with its flanks, then the places that most mates and split reads point to, each on both strands.
    std::vector<AlignmentTarget> targets;
};

/// Pools the reads of all stores. Throws if one is not of short reads.
[[nodiscard]] AssemblyInput gather_region(std::span<const Store> stores, const Reference& reference,
                                          const Region& region, bool with_concordant_reads);

}  // namespace svsignal
