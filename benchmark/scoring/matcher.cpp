#include "benchmark/scoring/matcher.hpp"

#include <algorithm>
#include <utility>

namespace svsignal::bench {
namespace {

struct Pair {
    Verdict* truth = nullptr;
    Verdict* call = nullptr;
    Comparison comparison;
};

/// A variant of either side, and where its partners may lie.
struct Window {
    Interval interval;
    Verdict* verdict = nullptr;
    Side side = Side::truth;
};

/// Sorted by start. `margin` gives the padding of a variant's extent.
template <typename Margin>
std::vector<Window> windows_of(Matching& matching, Margin margin) {
    std::vector<Window> windows;
    for (const Side side : {Side::truth, Side::calls}) {
        for (Verdict& verdict : side == Side::truth ? matching.truth : matching.calls) {
            const Interval extent = verdict.variant->extent;
            const Position padding = margin(*verdict.variant);
            windows.push_back({{extent.start - padding, extent.end + padding}, &verdict, side});
        }
    }
    std::ranges::stable_sort(windows, {}, [](const Window& window) { return window.interval.start; });
    return windows;
}

void assign_chunks(Matching& matching, Position gap_bp) {
    std::array<std::size_t, 2> ranks{};
    for (const auto& [extent, verdict, side] : windows_of(matching, [](const Variant&) { return 0; })) {
        if (verdict->variant->dropped) continue;
        if (matching.chunks.empty() || matching.chunks.back().end + gap_bp < extent.start) {
            matching.chunks.push_back(extent);
            ranks = {};
        }
        matching.chunks.back().end = std::max(matching.chunks.back().end, extent.end);
        verdict->chunk = matching.chunks.size();
        verdict->rank = ranks[static_cast<std::size_t>(side)]++;
    }
}

/// Calls `visit(truth, call)` for every two windows that overlap.
template <typename Visit>
void sweep(std::span<const Window> windows, Visit visit) {
    std::array<std::vector<const Window*>, 2> open;
    for (const Window& window : windows) {
        const bool is_truth = window.side == Side::truth;
        auto& others = open[is_truth ? 1 : 0];
        std::erase_if(others, [&](const Window* other) { return other->interval.end < window.interval.start; });
        for (const Window* other : others) {
            visit(*(is_truth ? window : *other).verdict, *(is_truth ? *other : window).verdict);
        }
        open[is_truth ? 0 : 1].push_back(&window);
    }
}

void offer(Verdict& verdict, const Verdict& candidate, const Comparison& comparison) {
    if (verdict.partner != nullptr && comparison.rank() <= verdict.comparison.rank()) return;
    verdict.partner = &candidate;
    verdict.comparison = comparison;
}

/// Leaves each variant with its closest candidate, and gives the passing pairs, closest first.
std::vector<Pair> compare_neighbours(std::span<const Window> windows, const Rule& rule) {
    std::vector<Pair> pairs;
    sweep(windows, [&](Verdict& truth, Verdict& call) {
        if (truth.chunk == 0 || truth.chunk != call.chunk) return;
        const Comparison comparison = rule.compare(*truth.variant, *call.variant, Detail::verdict);
        offer(truth, call, comparison);
        offer(call, truth, comparison);
        if (comparison.passes()) pairs.push_back({&truth, &call, comparison});
    });
    // Among equals the later record wins, as it does in Truvari.
    std::ranges::sort(pairs, std::greater(),
                      [](const Pair& pair) { return std::tuple(pair.comparison.rank(), pair.truth, pair.call); });
    return pairs;
}

/// Takes the pairs in turn while both variants have copies left. A pair uses up as many of each one's copies as the
/// other has, so that two heterozygous calls can share a homozygous true variant.
void pick(Matching& matching, std::span<const Pair> pairs, Pick policy) {
    std::vector<int> truth_used(matching.truth.size());
    std::vector<int> calls_used(matching.calls.size());
    const auto copies = [&](const Verdict* verdict) {
        return policy == Pick::allele_count ? verdict->variant->copies : 1;
    };
    const auto accept = [&](Verdict& verdict, const Verdict& partner, const Comparison& comparison) {
        // With any number of partners, each variant already has its closest one.
        if (std::exchange(verdict.status, Status::matched) == Status::matched || policy == Pick::multi) return;
        verdict.partner = &partner;
        verdict.comparison = comparison;
    };
    for (const auto& [truth, call, comparison] : pairs) {
        int& true_copies = truth_used[truth - matching.truth.data()];
        int& called_copies = calls_used[call - matching.calls.data()];
        if (policy != Pick::multi && (true_copies >= copies(truth) || called_copies >= copies(call))) continue;
        true_copies += copies(call);
        called_copies += copies(truth);
        accept(*truth, *call, comparison);
        accept(*call, *truth, comparison);
        truth->found_quality = std::max(truth->found_quality, call->variant->record.quality().value_or(no_quality));
    }
}

/// A dropped record that would have matched says more than any kept one that fails.
void explain_by_filters(std::span<const Window> windows, const Rule& rule) {
    sweep(windows, [&](Verdict& truth, Verdict& call) {
        Verdict& kept = truth.variant->dropped ? call : truth;
        const Verdict& other = truth.variant->dropped ? truth : call;
        if (kept.status != Status::unmatched || !other.variant->dropped) return;
        const Comparison comparison = rule.compare(*truth.variant, *call.variant, Detail::verdict);
        if (comparison.passes()) offer(kept, other, comparison);
    });
}

/// Gives a variant with nothing in reach the candidate that starts nearest, and completes the measures of the rest.
void explain_by_neighbours(std::span<Verdict> verdicts, std::span<const Verdict> others, Side side, const Rule& rule,
                           Detail detail) {
    std::vector<const Verdict*> kept;
    for (const Verdict& other : others) {
        if (!other.variant->dropped) kept.push_back(&other);
    }
    const auto start_of = [](const Verdict* verdict) { return verdict->variant->extent.start; };
    for (Verdict& verdict : verdicts) {
        if (verdict.status != Status::unmatched) continue;
        const bool is_alone = verdict.partner == nullptr;
        if (is_alone && kept.empty()) continue;
        if (is_alone) {
            const Position start = start_of(&verdict);
            auto next = std::ranges::lower_bound(kept, start, {}, start_of);
            if (next == kept.end() || (next != kept.begin() && start - start_of(next[-1]) < start_of(*next) - start))
                --next;
            verdict.partner = *next;
        } else if (verdict.comparison.reached >= Test::sequence) {
            continue;
        } else if (side == Side::calls && verdict.partner->partner == &verdict) {
            verdict.comparison = verdict.partner->comparison;  // Measured already, from the truth's side.
            continue;
        }
        const Variant& truth = side == Side::truth ? *verdict.variant : *verdict.partner->variant;
        const Variant& call = side == Side::truth ? *verdict.partner->variant : *verdict.variant;
        verdict.comparison = rule.compare(truth, call, verdict.shares_chunk() ? detail : Detail::verdict);
        if (is_alone) verdict.comparison.reached = Test::distance;
    }
}

std::vector<Verdict> open_verdicts(std::span<const Variant> variants) {
    std::vector<Verdict> verdicts;
    verdicts.reserve(variants.size());
    for (const Variant& variant : variants) {
        verdicts.push_back({&variant, variant.dropped || variant.is_optional ? Status::unscored : Status::unmatched});
    }
    return verdicts;
}

}  // namespace

std::string_view Verdict::reason() const {
    if (partner == nullptr) return "no-candidate";
    if (partner->variant->dropped) return name_of(*partner->variant->dropped);
    return comparison.passes() ? "taken" : name_of(comparison.reached);
}

Matching match(std::span<const Variant> truth, std::span<const Variant> calls, const Rule& rule,
               const Settings& settings) {
    Matching matching;
    matching.truth = open_verdicts(truth);
    matching.calls = open_verdicts(calls);
    assign_chunks(matching, settings.chunk_gap_bp);

    const auto windows = windows_of(
        matching, [&](const Variant& variant) { return rule.reach_bp / 2 + 1 + variant.uncertainty("CIPOS"); });
    pick(matching, compare_neighbours(windows, rule), settings.pick);

    explain_by_filters(windows, rule);
    const Detail detail = settings.short_annotations ? Detail::verdict : Detail::full;
    explain_by_neighbours(matching.truth, matching.calls, Side::truth, rule, detail);
    explain_by_neighbours(matching.calls, matching.truth, Side::calls, rule, detail);
    return matching;
}

}  // namespace svsignal::bench
