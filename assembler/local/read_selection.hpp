#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "assembler/local/assembler.hpp"

namespace svsignal {

/// The k of the first graph. It is small so that shallow overlaps count; threading resolves the repeats that it joins.
inline constexpr int first_kmer_size = 21;

/// The reads that go into a graph.
struct ReadSelection {
    /// Without their poor tails, and with N in lower case.
    std::vector<AssemblyRead> reads;
    /// The index of each among the reads that were given, ascending.
    std::vector<std::uint32_t> origins;
};

/// Leaves out the reads that the options drop or that are too poor, and thins the rest to `max_reads`.
[[nodiscard]] ReadSelection select_reads(std::span<const AssemblyRead> reads, const AssemblyOptions& options);

}  // namespace svsignal
