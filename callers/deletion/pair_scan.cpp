#include "callers/deletion/pair_scan.hpp"

#include <algorithm>
#include <cmath>

#include "callers/deletion/joint_test.hpp"
#include "callers/discovery/pair_clusters.hpp"
#include "libsignal/parallel.hpp"

namespace svsignal {
namespace {

/// Samples whose suggested lengths are closer than this start one test.
constexpr Position same_length_bp = 50;
/// One window on its own is more often noise than a deletion.
constexpr std::size_t min_windows = 2;
/// Bounds the memory for the pairs of all samples.
constexpr Position max_stretch_bp = 3000;

struct Seed {
    Position window_start = 0;
    Position length_bp = 0;

    auto operator<=>(const Seed&) const = default;
};

/// A significant window.
struct WindowCall {
    Breakend start;
    Position length_bp = 0;
    /// How far the length may be off.
    Position doubt_bp = 0;
    double log_likelihood_ratio = 0;
    std::vector<Witness> witnesses;
};

/// The pairs that may be active somewhere in `stretch`.
SamplePairs load_pairs(const Member& member, const Region& stretch) {
    SamplePairs all;
    for (std::size_t library = 0; library < member.fragments.size(); ++library) {
        all.libraries.push_back({&member.sample().libraries[library], &member.fragments[library]});
    }
    if (member.sample().kind != InputKind::short_reads) return all;
    for (const Span& span : member.store.spans({stretch.contig, stretch.start - member.reach_bp, stretch.end})) {
        const PairLibrary& library = all.libraries[span.library];
        if (span.pairing != Pairing::ordinary || span.fragment_bp <= 0 || span.is_supplementary ||
            span.mapping == MappingClass::ambiguous || !library.fragments->is_paired()) {
            continue;
        }
        all.pairs.push_back({{stretch.contig, span.start, span.end},
                             span.fragment_bp - library.library->median_fragment_bp,
                             span.library});
    }
    return all;
}

SamplePairs active_at(const SamplePairs& all, Position window_start) {
    SamplePairs active{all.libraries};
    for (const ActivePair& pair : all.pairs) {
        const auto& [library, fragments] = all.libraries[pair.library];
        const Position fragment_bp = std::min(library->median_fragment_bp + pair.excess_bp, fragments->reach_bp());
        const Position last =
            std::max(pair.left_read.end, pair.left_read.start + fragment_bp - library->read_length_bp);
        if (pair.left_read.end < window_start + test_window_bp && last >= window_start) active.pairs.push_back(pair);
    }
    return active;
}

std::vector<Seed> find_seeds(const Window& window, std::size_t sample) {
    const Member& member = window.cohort()[sample];
    std::vector<Seed> seeds;
    for (const Interval& candidate : window.candidates(sample, "long-pairs")) {
        for (Position from = candidate.start / test_window_bp * test_window_bp; from <= candidate.end;
             from += max_stretch_bp) {
            const Position to = std::min(from + max_stretch_bp, candidate.end + 2 * test_window_bp);
            const SamplePairs pairs = load_pairs(member, {window.region().contig, from, to + test_window_bp});
            for (Position start = from; start < to; start += test_window_bp) {
                if (const auto length_bp = suggest_length(active_at(pairs, start)))
                    seeds.push_back({start, *length_bp});
            }
        }
    }
    return seeds;
}

/// One seed for each window and chain of similar lengths, so that overlapping deletions are tested apart.
std::vector<Seed> pool_seeds(std::vector<Seed> seeds) {
    std::ranges::sort(seeds);
    std::vector<Seed> pooled;
    for (auto first = seeds.begin(); first != seeds.end();) {
        auto last = first + 1;
        while (last != seeds.end() && last->window_start == first->window_start &&
               last->length_bp - (last - 1)->length_bp < same_length_bp) {
            ++last;
        }
        pooled.push_back(first[(last - first) / 2]);
        first = last;
    }
    return pooled;
}

std::optional<WindowCall> test_window(std::span<const SamplePairs> loaded, const Seed& seed, const Cohort& cohort) {
    constexpr double doubt_in_errors = 3;
    std::vector<SamplePairs> samples;
    for (const SamplePairs& pairs : loaded) samples.push_back(active_at(pairs, seed.window_start));
    const std::optional<DeletionFit> fit = test_deletion(samples, seed.length_bp);
    if (!fit) return std::nullopt;

    WindowCall call{.length_bp = std::lround(fit->length_bp), .log_likelihood_ratio = fit->log_likelihood_ratio};
    std::vector<Region> left_reads;
    std::vector<Witness> carriers;
    double deviation_bp = 0;
    for (std::size_t sample = 0; sample < samples.size(); ++sample) {
        if (fit->carrier_probabilities[sample] < 0.5) continue;
        Witness& carrier = carriers.emplace_back(Witness{sample});
        for (const ActivePair& pair : samples[sample].pairs) {
            if (!supports_deletion(pair, samples[sample], fit->length_bp)) continue;
            left_reads.push_back(pair.left_read);
            ++carrier.reads;
            deviation_bp =
                std::max(deviation_bp, samples[sample].libraries[pair.library].library->fragment_deviation_bp);
        }
    }
    if (left_reads.empty()) return std::nullopt;
    add_witnesses(call.witnesses, carriers);
    call.start = cut_beyond(left_reads, Side::left, cohort[call.witnesses.front().sample].reach_bp);
    call.doubt_bp = std::lround(doubt_in_errors * deviation_bp / std::sqrt(static_cast<double>(left_reads.size())));
    return call;
}

/// Every supporting left read ends before the deletion, so the last window knows its start best. Windows share their
/// pairs, so the length is their median and the ratio their mean.
Variant merge_windows(std::vector<WindowCall> calls) {
    const Breakend start =
        std::ranges::max(calls, {}, [](const WindowCall& call) { return call.start.position; }).start;
    std::ranges::stable_sort(calls, {}, &WindowCall::length_bp);
    const WindowCall& median = calls[calls.size() / 2];
    const Breakend end{start.contig, start.position + median.length_bp, Side::right,
                       start.left_doubt_bp + median.doubt_bp, start.right_doubt_bp + median.doubt_bp};
    Variant deletion = variant_of(VariantType::deletion, {.first = start, .second = end}, {});
    deletion.log_likelihood_ratio = 0;
    for (const WindowCall& call : calls) {
        add_witnesses(deletion.witnesses, call.witnesses);
        *deletion.log_likelihood_ratio += call.log_likelihood_ratio / static_cast<double>(calls.size());
    }
    return deletion;
}

std::vector<Variant> merge_calls(const std::vector<WindowCall>& calls) {
    std::vector<std::vector<WindowCall>> runs;
    for (const WindowCall& call : calls) {
        const auto run = std::ranges::find_if(runs, [&](const std::vector<WindowCall>& earlier) {
            const WindowCall& last = earlier.back();
            return last.start.is_near(call.start, test_window_bp) &&
                   std::abs(last.length_bp - call.length_bp) <= std::max(last.doubt_bp, call.doubt_bp) + same_length_bp;
        });
        (run == runs.end() ? runs.emplace_back() : *run).push_back(call);
    }
    std::vector<Variant> deletions;
    for (auto& run : runs) {
        if (run.size() >= min_windows) deletions.push_back(merge_windows(std::move(run)));
    }
    return deletions;
}

}  // namespace

std::vector<Variant> scan_pairs(const Window& window) {
    const Cohort& cohort = window.cohort();
    const ContigId contig = window.region().contig;
    std::vector<std::vector<Seed>> by_sample(cohort.size());
    for_each_index(cohort.size(), [&](std::size_t sample) { by_sample[sample] = find_seeds(window, sample); });
    std::vector<Seed> seeds;
    for (const auto& own : by_sample) seeds.insert(seeds.end(), own.begin(), own.end());
    seeds = pool_seeds(std::move(seeds));

    std::vector<WindowCall> calls;
    std::vector<SamplePairs> loaded(cohort.size());
    for (auto first = seeds.begin(); first != seeds.end();) {
        const auto last =
            std::ranges::upper_bound(seeds, first->window_start + max_stretch_bp, {}, &Seed::window_start);
        const Region stretch{contig, first->window_start, (last - 1)->window_start + test_window_bp};
        for_each_index(cohort.size(),
                       [&](std::size_t sample) { loaded[sample] = load_pairs(cohort[sample], stretch); });
        for (; first != last; ++first) {
            if (auto call = test_window(loaded, *first, cohort)) calls.push_back(std::move(*call));
        }
    }
    std::vector<Variant> deletions = merge_calls(calls);
    std::erase_if(deletions, [&](const Variant& deletion) {
        return !window.region().contains(contig, deletion.region.start) ||
               deletion.region.end > cohort.reference().contigs()[contig].length;
    });
    return deletions;
}

}  // namespace svsignal
