#include "assembler/cohort/coloured_graph.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include <boost/container/small_vector.hpp>

namespace svsignal {
namespace {

/// Removing a branch can lay bare another.
constexpr int pruning_rounds = 3;
/// A branch of reads is an error if a rival is this many times as deep, unless it is deep enough to be a repeat's
/// other copy.
constexpr double min_rival_ratio = 4;
constexpr double max_error_depth = 2.5;
/// A binary search for each run would miss the cache at every step.
constexpr std::uint32_t offsets_per_entry = 64;

/// A stretch of the text that no sequence enters or leaves but at its ends.
struct Segment {
    std::uint32_t start = 0;
    std::uint32_t end = 0;
    /// The k-mers of all runs in it.
    std::uint64_t coverage = 0;
    bool is_removed = false;
};

/// The segments that make a unitig.
struct Chain {
    std::vector<Step> steps;
    std::size_t kmers = 0;
    std::uint64_t coverage = 0;

    [[nodiscard]] double depth() const { return static_cast<double>(coverage) / static_cast<double>(kmers); }
};

/// Works on segments, of which there are far fewer than k-mers.
class Compactor {
public:
    explicit Compactor(const KmerText& kmers) : kmers_(kmers) {
        cut_segments();
        link_segments();
        join_chains();
    }

    /// Tells whether anything went.
    bool prune(SequenceKind kind) {
        std::vector<const Chain*> unwanted;
        for (const Chain& chain : chains_) {
            if (is_unwanted(chain, kind)) unwanted.push_back(&chain);
        }
        if (unwanted.empty()) return false;
        for (const Chain* chain : unwanted) {
            for (const Step step : chain->steps) segments_[node_of(step)].is_removed = true;
        }
        join_chains();
        return true;
    }

    [[nodiscard]] ColouredGraph graph() const {
        ColouredGraph graph{.k = kmers_.k(), .colours = kmers_.colours()};
        std::vector<std::pair<Step, Step>> links;
        for (const Chain& chain : chains_) {
            const Step own = forward_step(graph.unitigs.size());
            for (const Step next : after(chain.steps.back())) links.emplace_back(own, chain_step(next));
            for (const Step next : after(turned(chain.steps.front())))
                links.emplace_back(turned(own), chain_step(next));
            graph.unitigs.push_back({.bases = spell(chain), .depth = chain.depth()});
        }
        graph.links = StepLinks(std::move(links), chains_.size());
        for (std::uint32_t colour = 0; colour < kmers_.colours(); ++colour) paint(graph, colour);
        return graph;
    }

private:
    /// Calls `visit(before, after)` wherever a sequence goes from one run to another.
    template <typename Visit>
    void for_each_jump(const Visit& visit) const {
        for (std::size_t colour = 0; colour < kmers_.colours(); ++colour) {
            const std::span<const KmerText::Run> runs = kmers_.runs_of(colour);
            for (std::size_t index = 1; index < runs.size(); ++index) {
                if (runs[index].is_joined) visit(runs[index - 1], runs[index]);
            }
        }
    }

    /// Calls `visit(segment, shared k-mers)` for each segment of the run.
    template <typename Visit>
    void for_each_segment(const KmerText::Run& run, const Visit& visit) const {
        for (std::size_t index = segment_at(run.start); index < segments_.size(); ++index) {
            const Segment& segment = segments_[index];
            if (segment.start >= run.end()) break;
            visit(index, std::min(segment.end, run.end()) - std::max(segment.start, run.start));
        }
    }

    /// `offset` is that of a k-mer.
    [[nodiscard]] std::size_t segment_at(std::uint32_t offset) const {
        std::size_t index = first_segments_[offset / offsets_per_entry];
        while (segments_[index].end <= offset) ++index;
        return index;
    }

    void cut_segments() {
        std::vector<bool> is_cut(kmers_.text().size());
        for_each_jump([&](const KmerText::Run& from, const KmerText::Run& to) {
            is_cut[from.is_reversed ? from.start : from.end()] = true;
            is_cut[to.is_reversed ? to.end() : to.start] = true;
        });
        for (std::uint32_t offset = 0; offset < is_cut.size(); ++offset) {
            if (offset % offsets_per_entry == 0)
                first_segments_.push_back(std::max<std::size_t>(segments_.size(), 1) - 1);
            if (!kmers_.is_kmer(offset)) continue;
            if (segments_.empty() || segments_.back().end != offset || is_cut[offset]) segments_.push_back({offset});
            segments_.back().end = offset + 1;
        }
        for (std::size_t colour = 0; colour < kmers_.colours(); ++colour) {
            for (const KmerText::Run& run : kmers_.runs_of(colour)) {
                for_each_segment(run,
                                 [&](std::size_t index, std::uint32_t kmers) { segments_[index].coverage += kmers; });
            }
        }
    }

    void link_segments() {
        std::vector<std::pair<Step, Step>> links;
        for (std::size_t index = 1; index < segments_.size(); ++index) {
            if (segments_[index - 1].end == segments_[index].start)
                links.emplace_back(forward_step(index - 1), forward_step(index));
        }
        const auto step_at = [&](const KmerText::Run& run, bool is_entry) {
            const bool is_at_start = is_entry != (run.is_reversed != 0);
            return forward_step(segment_at(is_at_start ? run.start : run.end() - 1)) + run.is_reversed;
        };
        KmerTable seen(segments_.size());
        for_each_jump([&](const KmerText::Run& from, const KmerText::Run& to) {
            const std::pair<Step, Step> link(step_at(from, false), step_at(to, true));
            const std::size_t known = seen.size();
            if (seen.insert(std::uint64_t{link.first} << 32U | link.second) == known) links.push_back(link);
        });
        links_ = StepLinks(std::move(links), segments_.size());
    }

    [[nodiscard]] boost::container::small_vector<Step, unknown_base> after(Step step) const {
        boost::container::small_vector<Step, unknown_base> steps;
        std::ranges::copy_if(links_.after(step), std::back_inserter(steps),
                             [&](Step next) { return !segments_[node_of(next)].is_removed; });
        return steps;
    }

    [[nodiscard]] std::optional<Step> only_step_after(Step step) const {
        std::optional<Step> only;
        for (const Step next : links_.after(step)) {
            if (segments_[node_of(next)].is_removed) continue;
            if (only) return std::nullopt;
            only = next;
        }
        return only;
    }

    void join_chains() {
        chains_.clear();
        chain_steps_.assign(segments_.size(), 0);
        std::vector<bool> is_taken(segments_.size());
        for (std::size_t index = 0; index < segments_.size(); ++index) {
            if (is_taken[index] || segments_[index].is_removed) continue;
            is_taken[index] = true;
            Chain chain{.steps = {turned(forward_step(index))}};
            extend(chain.steps, is_taken);
            std::ranges::reverse(chain.steps);
            for (Step& step : chain.steps) step = turned(step);
            extend(chain.steps, is_taken);
            for (const Step step : chain.steps) {
                const Segment& segment = segments_[node_of(step)];
                chain.kmers += segment.end - segment.start;
                chain.coverage += segment.coverage;
                chain_steps_[node_of(step)] = forward_step(chains_.size()) + step % 2;
            }
            chains_.push_back(std::move(chain));
        }
    }

    void extend(std::vector<Step>& steps, std::vector<bool>& is_taken) const {
        while (const std::optional<Step> next = only_step_after(steps.back())) {
            if (is_taken[node_of(*next)] || !only_step_after(turned(*next))) break;
            is_taken[node_of(*next)] = true;
            steps.push_back(*next);
        }
    }

    /// The step along the chain that takes this step along a segment.
    [[nodiscard]] Step chain_step(Step step) const { return chain_steps_[node_of(step)] ^ (step % 2); }

    /// Whether, at every fork that `last` leads to, another chain arrives that `beats` this one.
    template <typename Test>
    [[nodiscard]] bool loses_at(Step last, const Test& beats) const {
        return std::ranges::all_of(after(last), [&](Step next) {
            return std::ranges::any_of(after(turned(next)),
                                       [&](Step rival) { return beats(chains_[node_of(chain_step(rival))]); });
        });
    }

    [[nodiscard]] bool is_unwanted(const Chain& chain, SequenceKind kind) const {
        const Step right = chain.steps.back();
        const Step left = turned(chain.steps.front());
        const auto loses_to = [&](const auto& beats) { return loses_at(left, beats) && loses_at(right, beats); };
        const bool is_short = std::cmp_less(chain.kmers, kmers_.k());
        const bool is_left_open = after(left).empty();
        const bool is_right_open = after(right).empty();
        if (is_left_open && is_right_open) return is_short;
        const auto is_stronger = [&](const Chain& rival) {
            return std::pair(rival.depth(), rival.kmers) > std::pair(chain.depth(), chain.kmers) ||
                   std::cmp_greater_equal(rival.kmers, kmers_.k());
        };
        if (is_short && (is_left_open || is_right_open) && loses_to(is_stronger)) return true;
        return kind == SequenceKind::reads && chain.depth() < max_error_depth &&
               loses_to([&](const Chain& rival) { return rival.depth() >= min_rival_ratio * chain.depth(); });
    }

    [[nodiscard]] std::string spell(const Chain& chain) const {
        const std::size_t overlap = kmers_.k() - 1;
        std::string bases;
        for (const Step step : chain.steps) {
            const Segment& segment = segments_[node_of(step)];
            const std::string own = kmers_.text().substr(segment.start, segment.end - segment.start + overlap);
            bases.append(is_reversed(step) ? reverse_complement(own) : own, bases.empty() ? 0 : overlap);
        }
        return bases;
    }

    void paint(ColouredGraph& graph, std::uint32_t colour) const {
        constexpr std::size_t usual_segments = 128;
        boost::container::small_vector<std::pair<std::size_t, std::size_t>, usual_segments> held;
        for (const KmerText::Run& run : kmers_.runs_of(colour)) {
            for_each_segment(run, [&](std::size_t index, std::uint32_t kmers) {
                if (!segments_[index].is_removed) held.emplace_back(node_of(chain_steps_[index]), kmers);
            });
        }
        std::ranges::sort(held);
        for (auto entry = held.begin(); entry != held.end();) {
            const std::size_t unitig = entry->first;
            std::size_t kmers = 0;
            for (; entry != held.end() && entry->first == unitig; ++entry) kmers += entry->second;
            graph.unitigs[unitig].holdings.push_back(holding_of(colour, kmers, chains_[unitig].kmers));
        }
    }

    const KmerText& kmers_;
    std::vector<Segment> segments_;
    /// For every so many offsets of the text, a segment at or before it.
    std::vector<std::uint32_t> first_segments_;
    StepLinks links_;
    std::vector<Chain> chains_;
    /// By segment, read forwards.
    std::vector<Step> chain_steps_;
};

}  // namespace

Holding holding_of(std::uint32_t colour, std::size_t held, std::size_t all) {
    return {colour, static_cast<std::uint32_t>((100 * std::min(held, all) + all - 1) / all)};
}

StepLinks::StepLinks(std::vector<std::pair<Step, Step>> links, std::size_t nodes) : starts_(2 * nodes + 1) {
    const std::size_t given = links.size();
    for (std::size_t index = 0; index < given; ++index) {
        links.emplace_back(turned(links[index].second), turned(links[index].first));
    }
    std::ranges::sort(links);
    links.erase(std::unique(links.begin(), links.end()), links.end());
    for (const auto& [from, to] : links) {
        ++starts_[from + 1];
        successors_.push_back(to);
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

ColouredGraph compact_graph(KmerText kmers, SequenceKind kind) {
    kmers.drop_index();
    Compactor compactor(kmers);
    for (int round = 0; round < pruning_rounds; ++round) {
        if (!compactor.prune(kind)) break;
    }
    return compactor.graph();
}

}  // namespace svsignal
