#include "tools/callsets/adjacency/adjacency_filters.hpp"

#include <algorithm>
#include <functional>

#include "libsignal/error.hpp"

namespace svsignal {
namespace {

/// A tile with this many times the sample's depth holds a collapsed repeat.
constexpr Position depth_tile_bp = 10'000;
constexpr double max_depth_ratio = 3;
/// Reads of the sequence that is missing in a gap are forced onto its flanks.
constexpr Position gap_flank_bp = 10'000;
/// Fewer Ns are ambiguous bases, and no gap.
constexpr std::size_t min_gap_bp = 10;
constexpr double min_score_per_depth = 0.1;
/// Two samples share an adjacency if both ends agree this well.
constexpr Position shared_slack_bp = 1000;

using Test = std::function<bool(const Adjacency&)>;

const Store& store_of(const Adjacency& adjacency, std::span<const Store> stores) {
    for (const Store& store : stores) {
        if (store.sample().name == adjacency.sample) return store;
    }
    throw Error("no store is of sample '{}'; give --stores one for each sample of the calls", adjacency.sample);
}

bool is_piled_up(const Breakend& end, const Store& store) {
    const Position start = end.position / depth_tile_bp * depth_tile_bp;
    const std::vector<DepthBin> bins = store.depth_bins({end.contig, start, start + depth_tile_bp});
    double sum = 0;
    for (const DepthBin& bin : bins) sum += bin.confident + bin.uncertain;
    return sum > max_depth_ratio * store.sample().depth * static_cast<double>(bins.size());
}

bool is_near_gap(const Breakend& end, const Reference& reference) {
    const std::string around = reference.bases(reference.contigs().clamp(end.range().padded(gap_flank_bp)));
    return around.find(std::string(min_gap_bp, 'N')) != std::string::npos;
}

bool is_shared(const Adjacency& adjacency, std::span<const Adjacency> sorted) {
    const Breakend& cut = adjacency.junction.first;
    auto other = std::ranges::lower_bound(sorted, Breakend{cut.contig, cut.position - shared_slack_bp}, {},
                                          [](const Adjacency& one) { return one.junction.first; });
    for (; other != sorted.end() && other->junction.first.is_near(cut, shared_slack_bp + 1); ++other) {
        if (other->sample != adjacency.sample && other->junction.matches(adjacency.junction, shared_slack_bp)) {
            return true;
        }
    }
    return false;
}

template <typename EndTest>
Test at_either_end(EndTest test) {
    return [test](const Adjacency& one) { return test(one, one.junction.first) || test(one, one.junction.second); };
}

}  // namespace

AdjacencyFilterCounts filter_adjacencies(std::vector<Adjacency>& adjacencies, const Reference& reference,
                                         const AdjacencyFilterOptions& options) {
    const Test by_depth = at_either_end(
        [&](const Adjacency& one, const Breakend& end) { return is_piled_up(end, store_of(one, options.stores)); });
    const Test by_gaps =
        at_either_end([&](const Adjacency&, const Breakend& end) { return is_near_gap(end, reference); });
    const Test by_duplications = at_either_end([&](const Adjacency&, const Breakend& end) {
        return options.segmental_duplications->overlaps(end.range().padded(1));
    });
    const Test by_score = [&](const Adjacency& one) {
        return one.score && *one.score < min_score_per_depth * store_of(one, options.stores).sample().depth;
    };
    const Test by_cohort = [&](const Adjacency& one) { return is_shared(one, adjacencies); };
    const bool has_stores = !options.stores.empty();
    const std::array tests{has_stores ? by_depth : Test(), by_gaps,
                           options.segmental_duplications ? by_duplications : Test(), has_stores ? by_score : Test(),
                           by_cohort};

    AdjacencyFilterCounts counts;
    for (std::size_t index = 0; index < tests.size(); ++index) {
        if (!tests[index] || std::ranges::count(options.skipped, adjacency_filter_names[index]) > 0) continue;
        std::vector<Adjacency> kept;
        std::ranges::remove_copy_if(adjacencies, std::back_inserter(kept), tests[index]);
        counts[index] = adjacencies.size() - kept.size();
        adjacencies = std::move(kept);
    }
    return counts;
}

}  // namespace svsignal
