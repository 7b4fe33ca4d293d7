#include "assembler/local/pruning.hpp"

#include <algorithm>
#include <tuple>

#include "assembler/local/overlap.hpp"

namespace svsignal {
namespace {

/// An error on a branch that is itself an error takes a second round.
constexpr int max_rounds = 2;
/// One read against this many is an error or a chimera.
constexpr int reads_against_one = 4;
/// At great depth errors recur, but stay this many times rarer than the truth.
constexpr int reads_against_each = 25;
/// The arms of a bubble that a sequencing error makes differ in length by no more.
constexpr int max_slip_bp = 2;

/// Calls `visit(rival, link)` for the other unitigs that hang on the neighbours on that side of `unitig`.
template <typename Visit>
void for_each_rival(const AssemblyGraph& graph, UnitigId unitig, Heading side, const Visit& visit) {
    graph.for_each_neighbour(unitig, side, [&](UnitigId fork, const Link&) {
        graph.for_each_neighbour(fork, other_side(side), [&](UnitigId rival, const Link& link) {
            if (rival != unitig) visit(rival, link);
        });
    });
}

/// Negated, the poor bases that the unitig's first read has in it.
int quality_of(const AssemblyGraph& graph, UnitigId unitig) {
    const Passage& passage = graph[unitig].passages.front();
    const std::string_view read = graph.reads()[passage.read].bases;
    const std::string_view part = read.substr(std::max(0, -passage.offset), passage.kmers + graph.k() - 1);
    return -count_poor(part);
}

bool is_dead_end(const AssemblyGraph& graph, UnitigId unitig) {
    return graph.degree(unitig, Heading::left) == 0 || graph.degree(unitig, Heading::right) == 0;
}

/// A strict order, so that two rivals never remove each other.
bool is_weaker(const AssemblyGraph& graph, UnitigId unitig, UnitigId rival) {
    const auto strength = [&](UnitigId id) {
        const bool leads_on = !is_dead_end(graph, id) || graph.kmers_in(id) > graph.k();
        return std::tuple(leads_on, graph[id].reads, quality_of(graph, id), graph.kmers_in(id), id);
    };
    return strength(unitig) < strength(rival);
}

bool is_outweighed(const AssemblyGraph& graph, UnitigId unitig) {
    const int reads = graph[unitig].reads;
    const int enough = reads == 1 ? reads_against_one : reads * reads_against_each;
    bool found = false;
    for (const Heading side : {Heading::left, Heading::right}) {
        for_each_rival(graph, unitig, side,
                       [&](UnitigId, const Link& link) { found = found || std::ssize(link.reads) >= enough; });
    }
    return found;
}

/// An error within k bases of a read's end.
bool is_tip(const AssemblyGraph& graph, UnitigId unitig) {
    if (graph[unitig].reads > 1 || graph.kmers_in(unitig) > graph.k() || !is_dead_end(graph, unitig)) return false;
    bool found = false;
    for (const Heading side : {Heading::left, Heading::right}) {
        for_each_rival(graph, unitig, side,
                       [&](UnitigId rival, const Link&) { found = found || is_weaker(graph, unitig, rival); });
    }
    return found;
}

/// An error in the middle of a read.
bool is_bubble_arm(const AssemblyGraph& graph, UnitigId unitig) {
    if (graph[unitig].reads > 1 || graph.kmers_in(unitig) > 2 * graph.k()) return false;
    bool found = false;
    for_each_rival(graph, unitig, Heading::left, [&](UnitigId rival, const Link&) {
        if (std::abs(graph.kmers_in(rival) - graph.kmers_in(unitig)) > max_slip_bp) return;
        for_each_rival(graph, unitig, Heading::right, [&](UnitigId other, const Link&) {
            found = found || (other == rival && is_weaker(graph, unitig, rival));
        });
    });
    return found;
}

bool is_island(const AssemblyGraph& graph, UnitigId unitig) {
    return graph[unitig].reads == 1 && graph.degree(unitig, Heading::left) + graph.degree(unitig, Heading::right) == 0;
}

}  // namespace

void prune(AssemblyGraph& graph, const AssemblyOptions& options) {
    const Pruning& pruning = options.pruning;
    if (pruning.min_weight > 1) {
        graph.remove_unitigs_if([&](UnitigId unitig) { return graph[unitig].weight < pruning.min_weight - 1e-9; });
    }
    const auto is_noise = [&](UnitigId unitig) {
        return (pruning.weak_branches && is_outweighed(graph, unitig)) || (pruning.tips && is_tip(graph, unitig)) ||
               (pruning.bubbles && is_bubble_arm(graph, unitig)) ||
               (pruning.islands && options.min_reads > 1 && is_island(graph, unitig));
    };
    for (int round = 0; round < max_rounds; ++round) {
        if (!graph.remove_unitigs_if(is_noise)) break;
    }
}

}  // namespace svsignal
