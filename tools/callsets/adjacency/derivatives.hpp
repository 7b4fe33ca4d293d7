#pragma once

#include "tools/callsets/adjacency/adjacency.hpp"

namespace svsignal {

struct OrientedFragment {
    Region region;
    Strand strand = Strand::forward;
};

/// `complete` runs from the end of a contig to the end of one; `partial` stops where the junctions leave a choice.
enum class DerivativeShape : std::uint8_t { complete, partial, circular };

/// A rearranged chromosome, or as much of one as the junctions settle.
struct Derivative {
    std::string sample;
    DerivativeShape shape = DerivativeShape::complete;
    std::vector<OrientedFragment> fragments;
};

/// Chains each sample's fragments through its adjacencies. A fragment lies between two neighbouring breakends that
/// face each other, so all adjacencies are taken to be on one copy of each contig.
[[nodiscard]] std::vector<Derivative> rebuild_derivatives(std::span<const Adjacency> adjacencies,
                                                          const Contigs& contigs);

/// BED with a line for each fragment: place, derivative, rank, strand, sample and shape.
void write_derivatives(std::span<const Derivative> derivatives, const Contigs& contigs,
                       const std::filesystem::path& output);

}  // namespace svsignal
