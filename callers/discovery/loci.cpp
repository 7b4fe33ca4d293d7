#include "callers/discovery/loci.hpp"

#include <algorithm>
#include <array>

#include "callers/discovery/background.hpp"
#include "callers/samples/read_signs.hpp"

namespace svsignal {
namespace {

/// Shorter clips come from any error near the end of a read.
constexpr int min_clip_bp = 8;
/// In a repeat, an aligner shows a long indel as a shorter one plus mismatches.
constexpr int min_gap_bp = 20;
/// Reads clipped at one junction differ by this much, through errors next to it.
constexpr Position pile_width_bp = 3;
/// Marks this close are assembled together.
constexpr Position max_gap_in_locus_bp = 100;
/// The reads of one change in a tandem repeat leave the reference within about this of its middle.
constexpr Position crowd_reach_bp = 150;
/// From one edge of such a crowd to the other.
constexpr Position context_bp = 2 * crowd_reach_bp;
/// Bounds the work of one assembly.
constexpr Position max_locus_bp = 1000;

enum class MarkKind : std::uint8_t { keeps_left, keeps_right, gap, mismatches };

/// A place where one read leaves the reference.
struct Mark {
    Interval interval;
    MarkKind kind;
    bool is_confident;
};

void add_marks(const EvidenceRead& read, bool has_plain_mate, std::vector<Mark>& marks) {
    constexpr int min_mismatches = 4;
    const bool is_confident = read.mapping_quality >= confident_mapping_quality;
    // Otherwise the read may be from sequence that the reference lacks, piled on a related repeat.
    if (!has_plain_mate && !fits_its_place(read)) return;
    const std::size_t marks_before = marks.size();
    const auto add = [&](Position at, MarkKind kind) { marks.push_back({{at, at + 1}, kind, is_confident}); };

    if (good_clip_bp(read, Side::left) >= min_clip_bp) add(read.region.end, MarkKind::keeps_left);
    if (good_clip_bp(read, Side::right) >= min_clip_bp) add(read.region.start, MarkKind::keeps_right);
    Position at = read.region.start;
    for (const auto& [kind, length] : read.cigar) {
        if ((kind == CigarKind::insertion || kind == CigarKind::deletion) && length >= min_gap_bp)
            add(at, MarkKind::gap);
        if (kind == CigarKind::match || kind == CigarKind::deletion || kind == CigarKind::skip) at += length;
    }
    if (marks.size() == marks_before && has_plain_mate && unexplained_edits(read) >= min_mismatches) {
        add((read.region.start + read.region.end) / 2, MarkKind::mismatches);
    }
}

/// Sorts `items` by `interval` and visits the runs of close ones. A run that is too long is cut on a fixed grid, so
/// that its pieces do not depend on where the window began.
template <typename Item, typename Visit>
void for_each_run(std::vector<Item>& items, Visit visit) {
    std::ranges::stable_sort(items, {}, &Item::interval);
    const auto hull = [](std::span<Item> run) {
        Interval all = run.front().interval;
        for (const Item& item : run) all.end = std::max(all.end, item.interval.end);
        return all;
    };
    for (auto first = items.begin(); first != items.end();) {
        auto last = first;
        Position end = first->interval.end;
        for (; last != items.end() && last->interval.start <= end + max_gap_in_locus_bp; ++last) {
            end = std::max(end, last->interval.end);
        }
        const bool is_long = end - first->interval.start > max_locus_bp;
        while (first != last) {
            const Position cell = first->interval.start / max_locus_bp;
            const auto stop = std::find_if(
                first, last, [&](const Item& item) { return is_long && item.interval.start / max_locus_bp != cell; });
            const std::span<Item> run(first, stop);
            visit(run, hull(run));
            first = stop;
        }
    }
}

Position width_of_pile(MarkKind kind) { return kind == MarkKind::gap ? max_gap_in_locus_bp : pile_width_bp; }

struct Pile {
    Mark mark;
    int reads = 0;
};

/// The most marks that agree on one cut or gap.
Pile tallest_pile(std::span<const Mark> marks) {
    Pile tallest{marks.front()};
    for (const MarkKind kind : {MarkKind::keeps_left, MarkKind::keeps_right, MarkKind::gap}) {
        const Position width_bp = width_of_pile(kind);
        int reads = 0;
        auto oldest = marks.begin();
        for (const Mark& mark : marks) {
            for (; oldest->interval.start < mark.interval.start - width_bp; ++oldest) reads -= oldest->kind == kind;
            if (mark.kind == kind && ++reads > tallest.reads) tallest = {mark, reads};
        }
    }
    return tallest;
}

std::ptrdiff_t count_in(std::span<const Position> sorted, Position start, Position end) {
    return std::ranges::lower_bound(sorted, end) - std::ranges::lower_bound(sorted, start);
}

/// The confident reads with stray mates.
class Anchors {
public:
    Anchors(std::span<const EvidenceRead> reads, const Member& member)
        : reach_bp_(member.reach_bp),
          min_reads_(min_agreeing_reads(member.sample())),
          facing_{Facing(Side::left, reads, member), Facing(Side::right, reads, member)} {}

    /// Whether the mates of more than chance explains would lie beyond the cut of `mark`.
    [[nodiscard]] bool confirm(const Mark& mark) const {
        if (mark.kind != MarkKind::keeps_left && mark.kind != MarkKind::keeps_right) return false;
        const bool keeps_left = mark.kind == MarkKind::keeps_left;
        const Facing& facing = facing_[keeps_left ? 0 : 1];
        const Position from = mark.interval.start - (keeps_left ? reach_bp_ : pile_width_bp);
        const std::ptrdiff_t reads = count_in(facing.starts, from, from + reach_bp_);
        return reads > min_reads_ && facing.background.is_exceeded(reads, mark.interval.start, reach_bp_);
    }

private:
    struct Facing {
        std::vector<Position> starts;
        Background background;

        Facing(Side side, std::span<const EvidenceRead> reads, const Member& member)
            : starts(starts_of(side, reads, member)),
              background(member.store, reads.front().region.contig, starts, min_agreeing_reads(member.sample())) {}
    };

    static std::vector<Position> starts_of(Side side, std::span<const EvidenceRead> reads, const Member& member) {
        std::vector<Position> starts;
        for (const EvidenceRead& read : reads) {
            if (anchors_stray_mate(read, member) && member.fragments[read.library].side_of(read.strand) == side)
                starts.push_back(read.region.start);
        }
        return starts;
    }

    Position reach_bp_;
    int min_reads_;
    std::array<Facing, 2> facing_;
};

/// Where marks lie everywhere, keeps only those around a pile or crowd that stands out, or a mark that anchors confirm.
void drop_chance_marks(std::vector<Mark>& marks, const Anchors& anchors, ContigId contig, const Member& member) {
    std::ranges::stable_sort(marks, {}, &Mark::interval);
    std::vector<Position> places;
    std::array<std::vector<Position>, static_cast<std::size_t>(MarkKind::mismatches) + 1> by_kind;
    for (const Mark& mark : marks) {
        places.push_back(mark.interval.start);
        by_kind[static_cast<std::size_t>(mark.kind)].push_back(mark.interval.start);
    }
    const Background background(member.store, contig, places, 2 * min_agreeing_reads(member.sample()));
    std::vector<Position> telling;
    for (const Mark& mark : marks) {
        const Position at = mark.interval.start;
        const auto stands_out = [&](std::span<const Position> among, Position reach_bp) {
            return background.is_exceeded(count_in(among, at - reach_bp, at + reach_bp + 1), at, 2 * reach_bp + 1);
        };
        if (!background.is_present_at(at) ||
            stands_out(by_kind[static_cast<std::size_t>(mark.kind)], width_of_pile(mark.kind)) ||
            stands_out(places, crowd_reach_bp) || anchors.confirm(mark)) {
            telling.push_back(at);
        }
    }
    std::erase_if(marks, [&](const Mark& mark) {
        return count_in(telling, mark.interval.start - context_bp, mark.interval.start + context_bp + 1) == 0;
    });
}

}  // namespace

std::vector<Clue> find_clues(std::span<const EvidenceRead> reads, const Cohort& cohort, std::size_t sample) {
    const Member& member = cohort[sample];
    std::vector<std::uint64_t> fragments;
    for (const EvidenceRead& read : reads) {
        if (!read.is_supplementary) fragments.push_back(read.fragment);
    }
    std::ranges::sort(fragments);
    std::vector<Mark> all_marks;
    for (const EvidenceRead& read : reads) {
        if (!read.is_mapped) continue;
        const bool has_plain_mate = read.pairing == Pairing::ordinary && !read.is_supplementary &&
                                    !has_stray_mate(read, member) &&
                                    std::ranges::equal_range(fragments, read.fragment).size() == 1;
        add_marks(read, has_plain_mate, all_marks);
    }
    if (all_marks.empty()) return {};
    const Anchors anchors(reads, member);
    drop_chance_marks(all_marks, anchors, reads.front().region.contig, member);
    std::vector<Clue> clues;
    const int min_reads = min_agreeing_reads(member.sample());
    for_each_run(all_marks, [&](std::span<const Mark> marks, Interval interval) {
        const Pile pile = tallest_pile(marks);
        // In a tandem repeat the reads leave the reference at scattered places.
        const bool is_crowded = std::ssize(marks) >= 2 * min_reads;
        const bool is_placed = std::ranges::any_of(marks, &Mark::is_confident);
        if (anchors.confirm(pile.mark) || (is_placed && (pile.reads >= min_reads || is_crowded))) {
            clues.push_back({interval, pile.mark.interval.start, {sample, static_cast<int>(marks.size())}});
        }
    });
    return clues;
}

std::vector<Locus> gather_loci(std::vector<Clue> clues, ContigId contig) {
    std::vector<Locus> loci;
    for_each_run(clues, [&](std::span<const Clue> run, Interval interval) {
        Locus& locus = loci.emplace_back(Locus{{contig, interval.start, interval.end}, {run.begin(), run.end()}});
        std::ranges::stable_sort(locus.clues, std::greater(), [](const Clue& clue) { return clue.witness.reads; });
    });
    return loci;
}

}  // namespace svsignal
