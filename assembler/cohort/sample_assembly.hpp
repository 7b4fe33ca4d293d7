#pragma once

#include <span>
#include <string>
#include <vector>

#include "assembler/cohort/sample_sequences.hpp"
#include "libsignal/observer.hpp"

namespace svsignal {

/// Short enough to join reads at a depth of four, and unique outside repeats.
inline constexpr int read_kmer_size = 35;

/// Contigs from a graph in which each fragment is a colour, so that reads and pairs decide between branches.
[[nodiscard]] std::vector<std::string> assemble_fragments(std::span<const FragmentReads> fragments,
                                                          const Observer& observer = {});

}  // namespace svsignal
