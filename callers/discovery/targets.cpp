#include "callers/discovery/targets.hpp"

#include <algorithm>

#include "callers/samples/read_signs.hpp"

namespace svsignal {
namespace {

/// A mobile element's reads point to dozens of its copies, and any one of them will do.
constexpr std::size_t max_remote_targets = 5;
/// A uniquely placed split part names the far side of the junction itself, where a mate may be a chimera.
constexpr int unique_part_weight = 2;
constexpr int min_target_weight = 2;
/// Reaches the far side of a deletion or duplication that is too small for pairs to point to.
constexpr Position min_local_margin_bp = 1000;

}  // namespace

void TargetFinder::add(const EvidenceRead& read, const Member& member) {
    if (read.region.overlaps(locus_.padded(1))) {
        for (const SplitPart& part : read.other_parts) {
            const int weight = part.mapping_quality >= confident_mapping_quality ? unique_part_weight : 1;
            pointers_.push_back({part.strand == read.strand ? Strand::forward : Strand::reverse, part.region, weight});
        }
    }
    if (!has_stray_mate(read, member) || read.pairing == Pairing::mate_unmapped) return;
    // A contig would align to an ALT from end to end, and so show nothing of the locus.
    if (member.store.role(read.mate.contig) == ContigRole::alt) return;
    const bool faces_locus = member.fragments[read.library].side_of(read.strand) == Side::left
                                 ? read.region.start < locus_.end
                                 : read.region.end > locus_.start;
    if (faces_locus)
        pointers_.push_back({read.strand != read.mate_strand ? Strand::forward : Strand::reverse, read.mate, 1});
}

std::vector<AlignmentTarget> TargetFinder::targets(Position margin_bp, const Reference& reference) const {
    std::vector<Pointer> sorted = pointers_;
    std::erase_if(sorted, [](const Pointer& pointer) { return pointer.region.contig == ContigId::none; });
    std::ranges::sort(sorted);
    std::vector<Pointer> places;
    for (const Pointer& pointer : sorted) {
        if (places.empty() || places.back().strand != pointer.strand ||
            !places.back().region.padded(margin_bp).overlaps(pointer.region)) {
            places.push_back(pointer);
            continue;
        }
        places.back().region.end = std::max(places.back().region.end, pointer.region.end);
        places.back().weight += pointer.weight;
    }
    std::erase_if(places, [](const Pointer& place) { return place.weight < min_target_weight; });
    std::ranges::stable_sort(places, std::greater(), &Pointer::weight);
    if (places.size() > max_remote_targets) places.resize(max_remote_targets);

    const Region local = locus_.padded(std::max(margin_bp, min_local_margin_bp));
    std::vector<AlignmentTarget> targets{{.region = local}, {.region = local, .strand = Strand::reverse}};
    for (const Pointer& place : places) {
        const Region region = place.region.padded(margin_bp);
        Region& same_strand = targets[place.strand == Strand::forward ? 0 : 1].region;
        if (same_strand.overlaps(region)) {
            same_strand = {region.contig, std::min(region.start, same_strand.start),
                           std::max(region.end, same_strand.end)};
        } else {
            targets.push_back({.region = region, .strand = place.strand});
        }
    }
    for (AlignmentTarget& target : targets) {
        target.region = reference.contigs().clamp(target.region);
        target.bases = reference.bases(target.region);
    }
    return targets;
}

}  // namespace svsignal
