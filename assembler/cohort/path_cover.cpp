#include "assembler/cohort/path_cover.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <unordered_map>

#include "assembler/cohort/pair_links.hpp"
#include "assembler/cohort/recent_fragments.hpp"

namespace svsignal {
namespace {

/// The stretch of a path that has a say at a fork: about a fragment, so that it reaches back beyond most repeats.
constexpr std::size_t memory_kmers = 500;
constexpr std::size_t memory_unitigs = 24;
/// A repeat may come again on one path, but a loop has to end.
constexpr int max_visits = 3;
/// A path ends once it has followed earlier ones for longer than the repeats that it could cross.
constexpr std::size_t max_known_kmers = 1000;
/// New k-mers in a row, in multiples of k, that are more than a cluster of small variants.
constexpr std::size_t min_new_stretch = 3;
/// Bounds the search for the far side of a tangle of low entropy.
constexpr std::size_t max_jumped_unitigs = 1000;
/// Following earlier paths is needed only to cross a repeat. A component's paths may take this many steps along them,
/// and so many more for each of its unitigs.
constexpr std::int64_t first_retraced_steps = 1000;
constexpr std::int64_t retraced_steps_per_unitig = 2;

enum class Use : std::uint8_t { none, tried, reported, masked };

/// Counted on an even sample of large sets. Forks grow with the cohort, so the cost of each must not.
double shared_colours(std::span<const Holding> few, std::span<const Holding> many) {
    constexpr std::size_t max_compared = 128;
    if (few.size() > many.size()) std::swap(few, many);
    const std::size_t stride = 1 + few.size() / max_compared;
    std::size_t shared = 0;
    auto next = many.begin();
    for (std::size_t index = 0; index < few.size(); index += stride) {
        const auto is_before = [&](Holding other) { return other.colour < few[index].colour; };
        // In sets of like size the colour is a few places on.
        next = many.size() < 4 * few.size() ? std::find_if_not(next, many.end(), is_before)
                                            : std::partition_point(next, many.end(), is_before);
        if (next != many.end() && next->colour == few[index].colour) shared += stride;
    }
    return static_cast<double>(std::min(shared, few.size()));
}

std::vector<std::vector<std::size_t>> connected_components(const ColouredGraph& graph) {
    std::vector<std::vector<std::size_t>> components;
    std::vector<bool> is_seen(graph.unitigs.size());
    for (std::size_t first = 0; first < is_seen.size(); ++first) {
        if (is_seen[first]) continue;
        is_seen[first] = true;
        std::vector<std::size_t>& members = components.emplace_back(1, first);
        for (std::size_t index = 0; index < members.size(); ++index) {
            for (const Step step : {forward_step(members[index]), turned(forward_step(members[index]))}) {
                for (const Step next : graph.links.after(step)) {
                    if (!is_seen[node_of(next)]) members.push_back(node_of(next));
                    is_seen[node_of(next)] = true;
                }
            }
        }
    }
    return components;
}

/// Different components may be covered at once, unless the colours are fragments.
class Cover {
public:
    Cover(const ColouredGraph& graph, const CoverOptions& options)
        : graph_(graph), pairs_(options.pairs), observer_(options.observer) {
        if (options.colours == ColourKind::fragments) recent_.emplace(graph);
        for (const ColouredUnitig& unitig : graph.unitigs) {
            const bool is_masked = options.min_entropy > 0 && dinucleotide_entropy(unitig.bases) < options.min_entropy;
            uses_.push_back(is_masked ? Use::masked : Use::none);
        }
    }

    [[nodiscard]] std::vector<GraphPath> paths_in(std::vector<std::size_t> component) {
        std::ranges::stable_sort(component, std::greater(), [&](std::size_t unitig) {
            return graph_.unitigs[unitig].depth * static_cast<double>(graph_.kmers_in(unitig));
        });
        std::vector<GraphPath> paths;
        std::int64_t steps_left = first_retraced_steps + retraced_steps_per_unitig * std::ssize(component);
        for (const std::size_t seed : component) {
            if (uses_[seed] != Use::none || is_detour(seed)) continue;
            GraphPath path = path_through(seed, steps_left);
            const bool is_kept = adds_enough(path);
            trim_reported_ends(path.steps);
            for (const Step step : path.steps) {
                uses_[node_of(step)] = std::max(uses_[node_of(step)], is_kept ? Use::reported : Use::tried);
            }
            if (!is_kept) continue;
            path.bases = spell(path);
            paths.push_back(std::move(path));
        }
        if (steps_left < 0) observer_.over_budget("paths through repeats in new sequence", 1);
        return paths;
    }

private:
    using Visits = std::unordered_map<std::size_t, int>;

    [[nodiscard]] bool is_reported(Step step) const { return uses_[node_of(step)] == Use::reported; }

    /// Whether the unitig is a short way round a piece of a reported path, as the other allele of a SNP is.
    [[nodiscard]] bool is_detour(std::size_t unitig) const {
        const auto leads_to_reported = [&](Step step) {
            return std::ranges::all_of(graph_.links.after(step), [&](Step next) { return is_reported(next); });
        };
        const Step step = forward_step(unitig);
        const bool is_isolated = graph_.links.after(step).empty() && graph_.links.after(turned(step)).empty();
        return !is_isolated && graph_.kmers_in(unitig) < min_new_stretch * graph_.k && leads_to_reported(step) &&
               leads_to_reported(turned(step));
    }

    [[nodiscard]] GraphPath path_through(std::size_t seed, std::int64_t& steps_left) {
        GraphPath path{.steps = {turned(forward_step(seed))}};
        Visits visits{{seed, 1}};
        extend(path, visits, steps_left);
        std::ranges::reverse(path.steps);
        for (Step& step : path.steps) step = turned(step);
        extend(path, visits, steps_left);
        return path;
    }

    /// Reported unitigs may bridge two new stretches. At an end they would only be reported twice.
    void trim_reported_ends(std::vector<Step>& steps) const {
        steps.erase(steps.begin(), std::ranges::find_if(steps, [&](Step step) { return !is_reported(step); }));
        while (is_reported(steps.back())) steps.pop_back();
    }

    void extend(GraphPath& path, Visits& visits, std::int64_t& steps_left) {
        std::size_t known_kmers = 0;
        // What a path gains by going over its own unitigs again is kept only if it leads on to others.
        std::size_t proven_steps = path.steps.size();
        while (known_kmers <= max_known_kmers) {
            const std::optional<Step> next = choose_next(path, visits);
            if (!next || (uses_[node_of(*next)] != Use::none && --steps_left < 0)) break;
            path.steps.push_back(*next);
            if (++visits[node_of(*next)] == 1) proven_steps = path.steps.size();
            known_kmers = is_reported(*next) ? known_kmers + graph_.kmers_in(node_of(*next)) : 0;
        }
        for (; path.steps.size() > proven_steps; path.steps.pop_back()) --visits[node_of(path.steps.back())];
    }

    /// The successors, with the unitigs beyond in the place of masked ones.
    [[nodiscard]] std::vector<Step> ways_from(Step last) const {
        std::vector<Step> ways;
        std::vector<Step> passed{last};
        for (std::size_t index = 0; index < std::min(passed.size(), max_jumped_unitigs); ++index) {
            for (const Step next : graph_.links.after(passed[index])) {
                std::vector<Step>& found = uses_[node_of(next)] == Use::masked ? passed : ways;
                if (std::ranges::find(found, next) == found.end()) found.push_back(next);
            }
        }
        return ways;
    }

    [[nodiscard]] std::optional<Step> choose_next(GraphPath& path, Visits& visits) {
        std::vector<Step> ways = ways_from(path.steps.back());
        std::erase_if(ways, [&](Step way) { return visits[node_of(way)] >= max_visits; });
        if (ways.empty()) return std::nullopt;
        if (ways.size() == 1) return ways.front();
        const std::vector<std::size_t> behind = last_stretch(path);
        // The pairs of a loop cannot tell one round from the next.
        if (pairs_ != nullptr && std::ranges::all_of(ways, [&](Step way) { return visits[node_of(way)] == 0; }))
            ways = allowed_by_pairs(ways, behind);
        if (ways.size() == 1) return ways.front();
        if (recent_) recent_->move_to(behind);
        std::vector<std::pair<double, Step>> ranking;
        for (const Step way : ways) {
            // A unitig that the path has been through shares its colours for that reason alone.
            const int visit = visits[node_of(way)] + 1;
            const double fit = recent_ ? recent_->affinity(node_of(way)) : affinity(behind, node_of(way));
            ranking.emplace_back(fit / (visit * visit), way);
        }
        std::ranges::sort(ranking, std::greater());
        if (ranking[0].first <= 0) return std::nullopt;
        path.confidence = std::min(path.confidence, ranking[0].first / (ranking[0].first + ranking[1].first));
        return ranking[0].second;
    }

    /// The unitigs that have a say at the next fork, the nearest first.
    [[nodiscard]] std::vector<std::size_t> last_stretch(const GraphPath& path) const {
        std::vector<std::size_t> unitigs;
        std::size_t kmers = 0;
        for (std::size_t back = 1; back <= std::min(path.steps.size(), memory_unitigs) && kmers < memory_kmers;
             ++back) {
            kmers += graph_.kmers_in(unitigs.emplace_back(node_of(path.steps[path.steps.size() - back])));
        }
        return unitigs;
    }

    /// All of `ways` if the pairs contradict each other.
    [[nodiscard]] std::vector<Step> allowed_by_pairs(const std::vector<Step>& ways,
                                                     std::span<const std::size_t> stretch) const {
        std::vector<Step> allowed = ways;
        for (const Step rival : ways) {
            for (const std::size_t behind : stretch)
                std::erase_if(allowed,
                              [&](Step way) { return pairs_->rules_out(node_of(way), node_of(rival), behind); });
        }
        return allowed.empty() ? ways : allowed;
    }

    /// How well the samples of `unitig` agree with those of the path's last stretch.
    [[nodiscard]] double affinity(std::span<const std::size_t> stretch, std::size_t unitig) const {
        const std::vector<Holding>& ahead = graph_.unitigs[unitig].holdings;
        double sum = 0;
        for (const std::size_t earlier : stretch) {
            if (earlier == unitig) continue;
            const std::vector<Holding>& behind = graph_.unitigs[earlier].holdings;
            const double shared = shared_colours(behind, ahead);
            sum += shared / (static_cast<double>(behind.size() + ahead.size()) - shared);
        }
        return sum;
    }

    /// The redundancy test. The other arms of many bubbles add up to many k-mers, but not to a new sequence.
    [[nodiscard]] bool adds_enough(const GraphPath& path) const {
        std::size_t all = 0;
        std::size_t added = 0;
        std::size_t stretch = 0;
        for (const Step step : path.steps) {
            const std::size_t kmers = graph_.kmers_in(node_of(step));
            all += kmers;
            added += is_reported(step) ? 0 : kmers;
            stretch = is_reported(step) ? 0 : stretch + kmers;
            if (stretch >= min_new_stretch * graph_.k) return true;
        }
        return std::cmp_greater_equal(added, graph_.k) && 2 * added >= all;
    }

    [[nodiscard]] std::string spell(const GraphPath& path) const {
        std::string bases;
        for (std::size_t index = 0; index < path.steps.size(); ++index) {
            const Step step = path.steps[index];
            const bool is_linked =
                index > 0 && std::ranges::binary_search(graph_.links.after(path.steps[index - 1]), step);
            if (index > 0 && !is_linked) bases.append(graph_.k, 'N');
            const std::string& own = graph_.unitigs[node_of(step)].bases;
            bases.append(is_reversed(step) ? reverse_complement(own) : own, is_linked ? graph_.k - 1 : 0);
        }
        return bases;
    }

    const ColouredGraph& graph_;
    std::optional<RecentFragments> recent_;
    const PairLinks* pairs_;
    const Observer& observer_;
    std::vector<Use> uses_;
};

}  // namespace

void sort_longest_first(std::vector<GraphPath>& paths) {
    std::ranges::stable_sort(paths, std::greater(), [](const GraphPath& path) { return path.bases.size(); });
}

double dinucleotide_entropy(std::string_view bases) {
    constexpr double max_bits = 4;
    std::array<int, 16> counts{};
    for (std::size_t at = 1; at < bases.size(); ++at) ++counts[code_of(bases[at - 1]) % 4 * 4 + code_of(bases[at]) % 4];
    double bits = 0;
    for (const int count : counts) {
        if (count == 0) continue;
        const double share = count / static_cast<double>(bases.size() - 1);
        bits -= share * std::log2(share);
    }
    return bits / max_bits;
}

std::vector<GraphPath> cover_with_paths(const ColouredGraph& graph, const CoverOptions& options) {
    Cover cover(graph, options);
    const std::vector<std::vector<std::size_t>> components = connected_components(graph);
    std::vector<std::vector<GraphPath>> by_component(components.size());
    const ForEachIndex for_each = options.colours == ColourKind::fragments ? one_by_one : options.for_each;
    for_each(components.size(), [&](std::size_t index) { by_component[index] = cover.paths_in(components[index]); });
    std::vector<GraphPath> paths;
    for (std::vector<GraphPath>& own : by_component) std::ranges::move(own, std::back_inserter(paths));
    sort_longest_first(paths);
    return paths;
}

std::vector<std::uint8_t> presence_on(const GraphPath& path, const ColouredGraph& graph) {
    std::vector<std::size_t> held(graph.colours);
    std::size_t all = 0;
    for (const Step step : path.steps) {
        const std::size_t kmers = graph.kmers_in(node_of(step));
        all += kmers;
        for (const Holding holding : graph.unitigs[node_of(step)].holdings)
            held[holding.colour] += holding.percent * kmers;
    }
    std::vector<std::uint8_t> percents(held.size());
    std::ranges::transform(held, percents.begin(),
                           [&](std::size_t sum) { return sum / std::max<std::size_t>(all, 1); });
    return percents;
}

}  // namespace svsignal
