#include "assembler/cohort/substring_graph.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace svsignal {
namespace {

/// Far more than two alleles differ by, and less than nearly all copies of a repeat do.
constexpr Position bases_per_difference = 50;
/// An error this near the end of a path stops a local alignment short of it.
constexpr Position end_slack_bp = 10;
/// Paths multiply with the branches, and every contig is aligned to each. A repeat gets no more from here on.
constexpr std::size_t max_paths = 30;

}  // namespace

std::optional<LocalAlignment> find_overlap(const LocalAligner& aligner, std::string_view contig,
                                           Position min_overlap_bp) {
    for (const LocalAlignment& alignment : aligner.align(contig)) {
        if (alignment.query.length() >= min_overlap_bp && alignment.is_within(bases_per_difference)) return alignment;
    }
    return std::nullopt;
}

SubstringGraph::SubstringGraph(std::string contig, std::uint32_t sample, Position min_match_bp)
    : min_match_bp_(min_match_bp) {
    add_node(std::move(contig), sample);
    list_paths();
}

bool SubstringGraph::add(const std::string& contig, std::uint32_t sample) {
    const Path* best_path = nullptr;
    LocalAlignment best;
    for (const Path& path : paths_) {
        const std::optional<LocalAlignment> overlap = find_overlap(path.aligner, contig, min_match_bp_);
        if (!overlap || overlap->score <= best.score) continue;
        best_path = &path;
        best = *overlap;
    }
    if (best_path == nullptr) return false;
    const std::size_t nodes_before = nodes_.size();
    if (best.strand == Strand::forward) {
        fit(contig, sample, *best_path, best);
    } else {
        fit(reverse_complement(contig), sample, *best_path, best.turned(std::ssize(contig)));
    }
    if (nodes_.size() > nodes_before) list_paths();
    return true;
}

void SubstringGraph::fit(const std::string& contig, std::uint32_t sample, const Path& path,
                         const LocalAlignment& overlap) {
    paint(path, overlap.target, sample);
    std::vector<std::size_t> nodes = path.nodes;
    const auto makes_branch = [&](Position bp) { return bp >= min_match_bp_ && paths_.size() < max_paths; };

    const Position own_after_bp = std::ssize(contig) - overlap.query.end;
    const Position path_after_bp = std::ssize(path.bases) - overlap.target.end;
    if (path_after_bp <= end_slack_bp && own_after_bp > path_after_bp) {
        link(nodes.back(), add_node(contig.substr(overlap.query.end + path_after_bp), sample));
    } else if (makes_branch(own_after_bp)) {
        const std::size_t rank = split(nodes, overlap.target.end);
        link(nodes[rank - 1], add_node(contig.substr(overlap.query.end), sample));
    }

    const Position own_before_bp = overlap.query.start;
    const Position path_before_bp = overlap.target.start;
    if (path_before_bp <= end_slack_bp && own_before_bp > path_before_bp) {
        link(add_node(contig.substr(0, own_before_bp - path_before_bp), sample), nodes.front());
    } else if (makes_branch(own_before_bp)) {
        const std::size_t rank = split(nodes, path_before_bp);
        link(add_node(contig.substr(0, own_before_bp), sample), nodes[rank]);
    }
}

std::size_t SubstringGraph::add_node(std::string bases, std::uint32_t sample) {
    const Stretch whole{sample, {0, std::ssize(bases)}};
    nodes_.push_back({std::move(bases), {whole}});
    return nodes_.size() - 1;
}

void SubstringGraph::link(std::size_t from, std::size_t to) {
    nodes_[from].next.push_back(to);
    nodes_[to].is_source = false;
}

void SubstringGraph::paint(const Path& path, Interval bases, std::uint32_t sample) {
    for (const std::size_t index : path.nodes) {
        Node& node = nodes_[index];
        const Position length = std::ssize(node.bases);
        if (bases.overlaps({0, length})) node.stretches.push_back({sample, bases});
        bases = {bases.start - length, bases.end - length};
    }
}

std::size_t SubstringGraph::split(std::vector<std::size_t>& nodes, Position offset) {
    std::size_t rank = 0;
    for (; offset >= std::ssize(nodes_[nodes[rank]].bases); ++rank) offset -= std::ssize(nodes_[nodes[rank]].bases);
    if (offset == 0) return rank;
    Node& head = nodes_[nodes[rank]];
    Node tail{head.bases.substr(offset), head.stretches, std::exchange(head.next, {nodes_.size()}), false};
    for (Stretch& stretch : tail.stretches) stretch.bases = {stretch.bases.start - offset, stretch.bases.end - offset};
    head.bases.resize(offset);
    nodes.insert(nodes.begin() + static_cast<std::ptrdiff_t>(++rank), nodes_.size());
    nodes_.push_back(std::move(tail));
    return rank;
}

void SubstringGraph::list_paths() {
    paths_.clear();
    std::vector<std::vector<std::size_t>> begun;
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
        if (nodes_[node].is_source) begun.push_back({node});
    }
    while (!begun.empty()) {
        std::vector<std::size_t> nodes = std::move(begun.back());
        begun.pop_back();
        for (const std::size_t next : nodes_[nodes.back()].next) begun.emplace_back(nodes).push_back(next);
        if (!nodes_[nodes.back()].next.empty()) continue;
        std::string bases;
        for (const std::size_t node : nodes) bases += nodes_[node].bases;
        paths_.push_back({std::move(nodes), bases, LocalAligner(bases)});
    }
}

void SubstringGraph::append_to(std::vector<ColouredUnitig>& unitigs, std::vector<std::pair<Step, Step>>& links,
                               std::vector<GraphPath>& paths) const {
    const std::size_t first = unitigs.size();
    for (const Node& node : nodes_) {
        for (const std::size_t next : node.next)
            links.emplace_back(forward_step(unitigs.size()), forward_step(first + next));
        const Position length = std::ssize(node.bases);
        std::map<std::uint32_t, Position> held_bp;
        for (const Stretch& stretch : node.stretches)
            held_bp[stretch.sample] += stretch.bases.shared_length({0, length});
        ColouredUnitig& unitig = unitigs.emplace_back(ColouredUnitig{.bases = node.bases});
        for (const auto& [sample, bp] : held_bp) {
            if (bp > 0) unitig.holdings.push_back(holding_of(sample, bp, length));
            unitig.depth += static_cast<double>(bp) / static_cast<double>(length);
        }
    }
    for (const Path& path : paths_) {
        // Nothing says which of the branches on one side goes with which on the other.
        GraphPath& spelled =
            paths.emplace_back(GraphPath{.bases = path.bases, .confidence = paths_.size() > 1 ? 0.5 : 1});
        for (const std::size_t node : path.nodes) spelled.steps.push_back(forward_step(first + node));
    }
}

}  // namespace svsignal
