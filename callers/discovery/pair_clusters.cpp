#include "callers/discovery/pair_clusters.hpp"

#include <algorithm>
#include <tuple>

#include "callers/samples/read_signs.hpp"

namespace svsignal {
namespace {

struct Link {
    const EvidenceRead* read;
    Side side;
    Side mate_side;

    [[nodiscard]] auto kind() const { return std::tuple(side, read->mate.contig, mate_side); }
};

using Links = std::span<Link>;

/// Sorts `links` by `place` and visits the groups between gaps of over `gap_bp`.
template <typename Place, typename Visit>
void for_each_group(Links links, Position gap_bp, Place place, Visit visit) {
    std::ranges::stable_sort(links, {}, [&](const Link& link) { return std::pair(link.kind(), place(link)); });
    for (auto first = links.begin(); first != links.end();) {
        const auto last = std::adjacent_find(first, links.end(), [&](const Link& a, const Link& b) {
            return a.kind() != b.kind() || place(b) - place(a) > gap_bp;
        });
        const auto end = last == links.end() ? last : last + 1;
        visit(Links(first, end));
        first = end;
    }
}

/// The pairs in which both reads fit and one is confidently placed, estimated from a few of them.
int credible_pairs(Links links, const Store& store) {
    constexpr std::size_t max_look_ups = 6;
    const std::size_t look_ups = std::min(links.size(), max_look_ups);
    std::size_t credible = 0;
    for (std::size_t rank = 0; rank < look_ups; ++rank) {
        const EvidenceRead& read = *links[rank * links.size() / look_ups].read;
        const auto mate = store.mate_of(read);
        credible += mate && fits_its_place(*mate) &&
                    std::max(read.mapping_quality, mate->mapping_quality) >= confident_mapping_quality;
    }
    return static_cast<int>(links.size() * credible / look_ups);
}

Junction junction_of(Links links, Position reach_bp) {
    std::vector<Region> reads;
    std::vector<Region> mates;
    for (const Link& link : links) {
        reads.push_back(link.read->region);
        mates.push_back(link.read->mate);
    }
    return {.first = cut_beyond(reads, links.front().side, reach_bp),
            .second = cut_beyond(mates, links.front().mate_side, reach_bp)};
}

}  // namespace

Breakend cut_beyond(std::span<const Region> reads, Side side, Position reach_bp) {
    // Reads run on past a cut where the other side of the junction happens to look alike.
    constexpr Position overshoot_bp = 30;
    // One read in this many may be misplaced without moving the cut.
    constexpr std::size_t reads_per_outlier = 10;

    Breakend cut{.contig = reads.front().contig, .side = side};
    std::vector<Position> inner_ends;
    for (const Region& read : reads) inner_ends.push_back(cut_of(read, side) * cut.outward());
    std::ranges::sort(inner_ends, std::greater());
    cut.position = inner_ends[inner_ends.size() / reads_per_outlier] * cut.outward();
    // The reads lie evenly over the reach, so the chance of a stretch without one falls by e with each mean spacing.
    const Position unseen_bp = std::min(reach_bp / 2, overshoot_bp + 2 * reach_bp / std::ssize(reads));
    cut.left_doubt_bp = side == Side::left ? overshoot_bp : unseen_bp;
    cut.right_doubt_bp = side == Side::left ? unseen_bp : overshoot_bp;
    return cut;
}

std::vector<Sighting> cluster_pairs(std::span<const EvidenceRead> reads, const Cohort& cohort, std::size_t sample) {
    const Member& member = cohort[sample];
    std::vector<Link> links;
    for (const EvidenceRead& read : reads) {
        if (!has_stray_mate(read, member) || read.pairing == Pairing::mate_unmapped) continue;
        if (read.mate.contig == ContigId::none || !fits_its_place(read)) continue;
        // Two reads on top of each other are a fold-back from library preparation, or a fragment shorter than a read.
        if (read.region.overlaps(read.mate)) continue;
        const FragmentModel& library = member.fragments[read.library];
        links.push_back({&read, library.side_of(read.strand), library.side_of(read.mate_strand)});
    }

    std::vector<Sighting> sightings;
    const int min_pairs = min_agreeing_reads(member.sample());
    const auto report = [&](Links cluster) {
        if (std::ssize(cluster) < min_pairs) return;
        const int pairs = credible_pairs(cluster, member.store);
        if (pairs >= min_pairs) sightings.push_back({junction_of(cluster, member.reach_bp), {{sample, pairs}}});
    };
    const Position gap_bp = member.reach_bp / 2;
    const auto own_place = [](const Link& link) { return link.read->region.start; };
    const auto mate_place = [](const Link& link) { return link.read->mate.start; };
    for_each_group(links, gap_bp, own_place, [&](Links nearby) {
        for_each_group(nearby, gap_bp, mate_place,
                       [&](Links group) { for_each_group(group, gap_bp, own_place, report); });
    });
    return sightings;
}

}  // namespace svsignal
