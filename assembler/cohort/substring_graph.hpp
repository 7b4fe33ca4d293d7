#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "assembler/cohort/path_cover.hpp"
#include "libsignal/sequence/local_aligner.hpp"

namespace svsignal {

/// The best alignment that makes `contig` and the aligner's target one sequence: long enough, and as close as two
/// alleles are.
[[nodiscard]] std::optional<LocalAlignment> find_overlap(const LocalAligner& aligner, std::string_view contig,
                                                         Position min_overlap_bp);

/// The graph of substrings that PopIns grows from a group of contigs (Kehr et al. 2016). Every branch ends in a leaf,
/// so it is a tree, and its paths from leaf to leaf are the supercontigs.
class SubstringGraph {
public:
    /// An overlap, and a new branch, must have `min_match_bp`.
    SubstringGraph(std::string contig, std::uint32_t sample, Position min_match_bp);

    /// Aligns `contig` to every path, and fits it to the best: what lies beyond a leaf extends that, and what departs
    /// from the middle splits a node and becomes a branch. False if it overlaps no path.
    bool add(const std::string& contig, std::uint32_t sample);

    /// Adds the nodes to `unitigs`, their links to `links`, and the paths through them to `paths`.
    void append_to(std::vector<ColouredUnitig>& unitigs, std::vector<std::pair<Step, Step>>& links,
                   std::vector<GraphPath>& paths) const;

private:
    /// The part of a node that one contig has.
    struct Stretch {
        std::uint32_t sample = 0;
        Interval bases;
    };
    struct Node {
        std::string bases;
        std::vector<Stretch> stretches;
        std::vector<std::size_t> next;
        bool is_source = true;
    };
    struct Path {
        std::vector<std::size_t> nodes;
        std::string bases;
        LocalAligner aligner;
    };

    std::size_t add_node(std::string bases, std::uint32_t sample);
    void link(std::size_t from, std::size_t to);
    void paint(const Path& path, Interval bases, std::uint32_t sample);
    /// Makes a node of `nodes` start `offset` bases along them, and gives its rank there.
    std::size_t split(std::vector<std::size_t>& nodes, Position offset);
    void fit(const std::string& contig, std::uint32_t sample, const Path& path, const LocalAlignment& overlap);
    void list_paths();

    Position min_match_bp_;
    std::vector<Node> nodes_;
    std::vector<Path> paths_;
};

}  // namespace svsignal
