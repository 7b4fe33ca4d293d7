#include "assembler/local/layout.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <queue>
#include <tuple>

#include "assembler/local/overlap.hpp"
#include "libsignal/sequence/seed_index.hpp"

namespace svsignal {
namespace {

/// Too little to hide a junction that an alignment could show.
constexpr int max_overhang_bp = 15;
/// Bounds the work in a pure repeat, where the first places are as good as any.
constexpr std::size_t max_places_per_seed = 200;
constexpr int good_base_votes = 4;
/// A read spans a repeat if it has this much on both sides.
constexpr Position min_flank_bp = 2;
/// Two copies of a shorter stretch are spanned by reads of any usual length, or else coverage has a hole there.
constexpr Position min_repeat_bp = 50;
/// Copies are added only where the depth around a repeat is known, and too many reads lie inside it for chance.
constexpr double min_reads_for_depth = 6;
constexpr double min_excess_deviations = 2.5;

/// All the offsets at which a read fits best.
struct BestFits {
    Overlap overlap;
    std::vector<int> offsets;
};

BestFits best_fits(std::string_view path, const SeedIndex& index, std::string_view read) {
    BestFits best;
    int fitting_seeds = 0;
    for (int seed = 0; seed + SeedIndex::seed_bp <= std::ssize(read); seed += 2 * SeedIndex::seed_bp) {
        const std::span<const int> hits = index.find(read, seed);
        for (const int hit : hits.first(std::min(hits.size(), max_places_per_seed))) {
            const int offset = hit - seed;
            const Overlap overlap = overlap_at(path, read, offset);
            if (!overlap.is_credible() || overlap.length + max_overhang_bp < std::ssize(read)) continue;
            if (best.offsets.empty() || overlap.score() > best.overlap.score()) {
                best.overlap = overlap;
                best.offsets.clear();
            }
            if (overlap.score() == best.overlap.score()) best.offsets.push_back(offset);
        }
        // A seed that lies on a mismatch misses the best fit, so an imperfect one gets a second opinion.
        if (!best.offsets.empty() && (best.overlap.mismatches == 0 || ++fitting_seeds == 2)) break;
    }
    std::ranges::sort(best.offsets);
    best.offsets.erase(std::unique(best.offsets.begin(), best.offsets.end()), best.offsets.end());
    return best;
}

/// The shortest stretch in which each read has one of its best fits. A path may go round a loop more often than that.
Interval shortest_holding(std::span<const BestFits> fits, std::span<const AssemblyRead> reads) {
    // The read that starts first moves on to its next fit, until it has none.
    using Cursor = std::tuple<int, std::size_t, std::size_t>;
    std::priority_queue<Cursor, std::vector<Cursor>, std::greater<>> cursors;
    Position end = 0;
    const auto move_to = [&](std::size_t read, std::size_t fit) {
        cursors.emplace(fits[read].offsets[fit], read, fit);
        end = std::max(end, fits[read].offsets[fit] + std::ssize(reads[read].bases));
    };
    for (std::size_t read = 0; read < reads.size(); ++read) {
        if (!fits[read].offsets.empty()) move_to(read, 0);
    }
    Interval shortest;
    while (!cursors.empty()) {
        const auto [start, read, fit] = cursors.top();
        if (shortest.empty() || end - start < shortest.length()) shortest = {start, end};
        if (fit + 1 == fits[read].offsets.size()) break;
        cursors.pop();
        move_to(read, fit + 1);
    }
    return shortest;
}

void correct_to_consensus(Layout& layout, std::span<const AssemblyRead> reads) {
    std::vector<std::array<int, unknown_base + 1>> votes(layout.bases.size());
    for (const LaidRead& laid : layout.reads) {
        const std::string& read = reads[laid.read].bases;
        const Position end = std::min<Position>(laid.place.end, std::ssize(votes));
        for (Position at = std::max<Position>(0, laid.place.start); at < end; ++at) {
            const char base = read[at - laid.place.start];
            votes[at][code_of(base)] += is_poor(base) ? 1 : good_base_votes;
        }
    }
    for (std::size_t at = 0; at < votes.size(); ++at) {
        for (std::uint8_t code = 0; code < unknown_base; ++code) {
            if (votes[at][code] > votes[at][code_of(layout.bases[at])]) layout.bases[at] = base_of(code);
        }
    }
}

struct TandemRepeat {
    Interval extent;
    Position period = 0;
};

/// The exact repeats of two copies or more, from left to right.
std::vector<TandemRepeat> find_tandem_repeats(std::string_view bases) {
    const SeedIndex index(bases);
    std::vector<TandemRepeat> repeats;
    for (int seed = 0; seed + SeedIndex::seed_bp <= std::ssize(bases); seed += SeedIndex::seed_bp) {
        if (!repeats.empty() && seed < repeats.back().extent.end) continue;
        const std::span<const int> hits = index.find(bases, seed);
        const auto next = std::ranges::upper_bound(hits, seed);
        if (next == hits.end()) continue;
        const Position period = *next - seed;
        Interval extent{seed, *next};
        while (extent.start > 0 && bases[extent.start - 1] == bases[extent.start - 1 + period]) --extent.start;
        while (extent.end < std::ssize(bases) && bases[extent.end] == bases[extent.end - period]) ++extent.end;
        if (extent.length() >= std::max(min_repeat_bp, 2 * period)) repeats.push_back({extent, period});
    }
    return repeats;
}

/// The length that a repeat must have for the reads inside it to lie as densely as those across its ends. Nothing
/// where a read spans it, or the contig does not.
std::optional<Position> length_by_weight(const Layout& layout, Interval repeat) {
    if (repeat.start < min_flank_bp || repeat.end + min_flank_bp > std::ssize(layout.bases)) return std::nullopt;
    double inside = 0;
    double across_start = 0;
    double across_end = 0;
    Position read_bp = 0;
    for (const LaidRead& laid : layout.reads) {
        if (!laid.place.overlaps(repeat)) continue;
        const bool enters = laid.place.start + min_flank_bp <= repeat.start;
        const bool leaves = laid.place.end - min_flank_bp >= repeat.end;
        if (enters && leaves) return std::nullopt;
        ++(enters ? across_start : leaves ? across_end : inside);
        read_bp = std::max(read_bp, laid.place.length());
    }
    // As many reads cross an end as start in one read's length.
    const double reads_per_length = std::max(across_start, across_end);
    if (reads_per_length < min_reads_for_depth) return repeat.length();
    const double lengths = std::max(0.0, static_cast<double>(repeat.length() - read_bp) / static_cast<double>(read_bp));
    const double deviation = std::sqrt(lengths * (inside + reads_per_length));
    if (inside <= lengths * reads_per_length + min_excess_deviations * deviation) return repeat.length();
    return read_bp + std::llround(static_cast<double>(read_bp) * inside / reads_per_length);
}

}  // namespace

Layout lay_out(std::string_view path, std::span<const AssemblyRead> reads) {
    const SeedIndex index(path);
    std::vector<BestFits> fits;
    fits.reserve(reads.size());
    for (const AssemblyRead& read : reads) fits.push_back(best_fits(path, index, read.bases));

    const Interval kept = shortest_holding(fits, reads);
    const Position origin = std::max<Position>(0, kept.start);
    Layout layout{.bases = std::string(path.substr(origin, kept.end - origin))};
    for (std::uint32_t read = 0; read < reads.size(); ++read) {
        if (fits[read].offsets.empty()) continue;
        const Position start = *std::ranges::lower_bound(fits[read].offsets, kept.start) - origin;
        layout.reads.push_back({read, {start, start + std::ssize(reads[read].bases)}, fits[read].overlap.mismatches});
    }
    correct_to_consensus(layout, reads);
    return layout;
}

Interval core_of(const Layout& layout) {
    if (layout.reads.size() < 2) return {};
    std::vector<Position> starts;
    std::vector<Position> ends;
    for (const LaidRead& laid : layout.reads) {
        starts.push_back(laid.place.start);
        ends.push_back(laid.place.end);
    }
    std::ranges::nth_element(starts, starts.begin() + 1);
    std::ranges::nth_element(ends, ends.begin() + 1, std::greater{});
    return {std::max<Position>(0, starts[1]), std::min<Position>(ends[1], std::ssize(layout.bases))};
}

void estimate_repeat_copies(Layout& layout) {
    std::vector<TandemRepeat> repeats = find_tandem_repeats(layout.bases);
    // From the right, so that new copies move no repeat that is still to come.
    std::ranges::reverse(repeats);
    for (const TandemRepeat& repeat : repeats) {
        const std::optional<Position> length = length_by_weight(layout, repeat.extent);
        if (!length) continue;
        layout.has_estimated_repeat = true;
        const Position end = repeat.extent.end;
        const std::string unit = layout.bases.substr(end - repeat.period, repeat.period);
        std::string copies;
        while (repeat.extent.length() + std::ssize(copies) + repeat.period <= *length) copies += unit;
        layout.bases.insert(end, copies);
        for (LaidRead& laid : layout.reads) {
            if (laid.place.end <= end) continue;
            laid.place = {laid.place.start + std::ssize(copies), laid.place.end + std::ssize(copies)};
        }
    }
}

}  // namespace svsignal
