#include "callers/discovery/insertion_sites.hpp"

#include <algorithm>
#include <utility>

#include "libsignal/genome/bases.hpp"

namespace svsignal {
namespace {

/// The two cuts of an insertion cross by a target-site duplication, or lie apart by a few lost bases.
constexpr Position max_cut_offset_bp = 100;
/// A longer copy is reported by its two junctions, as too much sequence to spell on their word alone.
constexpr Position max_copy_bp = 100'000;
/// The far cuts of a balanced rearrangement lie this close, allowing for bases lost in the repair.
constexpr Position max_balanced_loss_bp = 2000;

enum class FarEnds : std::uint8_t { unrelated, balanced, copy };

FarEnds compare_far_ends(const Departure& left, const Departure& right) {
    if (!left.junction || !right.junction) return FarEnds::unrelated;
    const Breakend& entry = left.junction->second;
    const Breakend& exit = right.junction->second;
    if (entry.contig != exit.contig || entry.side == exit.side) return FarEnds::unrelated;
    const Position copied_bp = (exit.position - entry.position) * exit.outward();
    if (copied_bp > max_copy_bp) return FarEnds::balanced;
    if (copied_bp >= min_variant_bp)
        return is_inversion_with_copied_flank(left.cut, entry, exit) ? FarEnds::balanced : FarEnds::copy;
    return copied_bp >= -max_balanced_loss_bp ? FarEnds::balanced : FarEnds::unrelated;
}

Detour copy_between(const Junction& left, const Junction& right, const Reference& reference) {
    const auto [start, end] = std::minmax(left.second.position, right.second.position);
    const Source source{{left.second.contig, start, end},
                        left.second.side == Side::right ? Strand::forward : Strand::reverse};
    const std::string copy = kept_bases(left.second, end - start, reference);
    return {.junction = {.first = left.first,
                         .second = right.first,
                         .inserted = left.inserted + copy + reverse_complement(right.inserted),
                         .is_precise = true},
            .source = source};
}

Detour insertion_between(const Departure& left, const Departure& right, const Reference& reference) {
    Detour detour = compare_far_ends(left, right) == FarEnds::copy
                        ? copy_between(*left.junction, *right.junction, reference)
                        : Detour{.junction = {.first = left.cut,
                                              .second = right.cut,
                                              .inserted = left.bases + reverse_complement(right.bases),
                                              .gap_at = left.bases.size(),
                                              .is_precise = true}};
    detour.junction = as_insertion(detour.junction, reference);
    detour.is_insertion = true;
    detour.reads = left.reads + right.reads;
    return detour;
}

Detour one_sided_insertion(const Departure& seen, Departure unseen, const Reference& reference) {
    unseen.cut.is_seen = false;
    return seen.cut.side == Side::left ? insertion_between(seen, unseen, reference)
                                       : insertion_between(unseen, seen, reference);
}

int count_facing(const Anchors& anchors, const Breakend& cut) {
    return static_cast<int>(std::ranges::count_if(anchors.reads, [&](const Anchor& anchor) {
        const Position inner = anchor.side == Side::left ? anchor.region.end : anchor.region.start;
        const Position distance_bp = (cut.position - inner) * cut.outward();
        return anchor.side == cut.side && distance_bp >= -max_cut_offset_bp && distance_bp < anchors.reach_bp;
    }));
}

/// The strongest departure that faces `departure`.
auto find_facing(std::vector<Departure>& departures, const Departure& departure) {
    return std::ranges::find_if(departures, [&](const Departure& other) {
        return other.cut.side != departure.cut.side && other.cut.is_near(departure.cut, max_cut_offset_bp);
    });
}

}  // namespace

void join_departures(ContigReading& reading, const Anchors& anchors, const Reference& reference) {
    std::vector<Departure> waiting = std::exchange(reading.departures, {});
    std::ranges::stable_sort(waiting, std::greater(), &Departure::reads);
    while (!waiting.empty()) {
        const Departure one = waiting.front();
        waiting.erase(waiting.begin());
        Departure other{.cut = {one.cut.contig, one.cut.position, opposite(one.cut.side)}};
        if (const auto facing = find_facing(waiting, one); facing != waiting.end()) {
            other = *facing;
            waiting.erase(facing);
        } else if (one.junction ||
                   std::min(count_facing(anchors, one.cut), count_facing(anchors, other.cut)) < anchors.min_reads) {
            reading.departures.push_back(one);
            if (anchors.ends_coverage(one.cut)) reading.detours.push_back(one_sided_insertion(one, other, reference));
            continue;
        }
        const Departure& left = one.cut.side == Side::left ? one : other;
        const Departure& right = one.cut.side == Side::left ? other : one;
        if (compare_far_ends(left, right) == FarEnds::balanced) {
            reading.departures.insert(reading.departures.end(), {left, right});
        } else {
            reading.detours.push_back(insertion_between(left, right, reference));
        }
    }
}

}  // namespace svsignal
