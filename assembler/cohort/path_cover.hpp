#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "assembler/cohort/coloured_graph.hpp"
#include "assembler/cohort/sample_sequences.hpp"
#include "libsignal/observer.hpp"

namespace svsignal {

class PairLinks;

/// What the colours of a graph stand for, which decides how they steer a path.
enum class ColourKind : std::uint8_t {
    /// The branch whose samples are most like those of the path wins, by the Jaccard index.
    samples,
    /// The branch that most reads of the path, or their mates, go on to wins.
    fragments,
};

struct CoverOptions {
    ColourKind colours = ColourKind::samples;
    /// Paths jump over unitigs of lower `dinucleotide_entropy`, and spell k Ns in their place.
    double min_entropy = 0;
    /// Rule out branches before the colours choose among the rest.
    const PairLinks* pairs = nullptr;
    /// For the connected components, where the colours are samples.
    ForEachIndex for_each = one_by_one;
    /// Hears of each component that runs out of its budget.
    Observer observer;
};

struct GraphPath {
    std::vector<Step> steps;
    std::string bases;
    /// The chosen branch's share of its own and the runner-up's score, at the closest fork: from 0.5 for a toss-up to
    /// 1 for a path without a choice.
    double confidence = 1;
};

void sort_longest_first(std::vector<GraphPath>& paths);

/// From 0 for a run of one base to 1 for all 16 pairs of bases equally often.
[[nodiscard]] double dinucleotide_entropy(std::string_view bases);

/// The greedy path cover of PopIns2 (Krannich et al. 2022). Each path grows both ways from the heaviest unitig that
/// none has yet, and is kept if it adds enough k-mers to those before it. The longest come first.
/// Takes linear time: once the paths of a component have gone over its unitigs several times, as in a satellite, each
/// further one ends where it meets an earlier one.
[[nodiscard]] std::vector<GraphPath> cover_with_paths(const ColouredGraph& graph, const CoverOptions& options = {});

/// The share of the path's k-mers that each colour has, in percent.
[[nodiscard]] std::vector<std::uint8_t> presence_on(const GraphPath& path, const ColouredGraph& graph);

}  // namespace svsignal
