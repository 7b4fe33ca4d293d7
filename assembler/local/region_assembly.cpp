#include "assembler/local/region_assembly.hpp"

#include <algorithm>

#include "assembler/local/recruitment.hpp"
#include "libsignal/error.hpp"

namespace svsignal {
namespace {

/// Each costs an alignment on both strands, and a mobile element points to hundreds.
constexpr std::size_t max_distant_places = 8;

struct Place {
    Region region;
    int hints = 0;
};

void add_hints(const EvidenceRead& read, std::vector<Region>& hints) {
    if (read.pairing != Pairing::single && read.pairing != Pairing::mate_unmapped) hints.push_back(read.mate);
    for (const SplitPart& part : read.other_parts) hints.push_back(part.region);
}

/// The places outside `home` that most of the hints fall in.
std::vector<Place> distant_places(std::vector<Region> hints, const Region& home, Position reach_bp) {
    std::erase_if(hints, [&](const Region& hint) {
        return hint.contig == ContigId::none || (home.contains(hint.contig, hint.start) && hint.end <= home.end);
    });
    std::ranges::sort(hints);
    std::vector<Place> places;
    for (const Region& hint : hints) {
        if (places.empty() || !places.back().region.overlaps(hint)) places.push_back({hint.padded(reach_bp)});
        places.back().region.end = std::max(places.back().region.end, hint.end + reach_bp);
        ++places.back().hints;
    }
    std::ranges::stable_sort(places, std::greater{}, &Place::hints);
    places.resize(std::min(places.size(), max_distant_places));
    return places;
}

}  // namespace

AssemblyInput gather_region(std::span<const Store> stores, const Reference& reference, const Region& region,
                            bool with_concordant_reads) {
    AssemblyInput input;
    const auto add_reads = [&](std::vector<AssemblyRead> reads) {
        std::ranges::move(reads, std::back_inserter(input.reads));
    };
    std::vector<Region> hints;
    Position reach_bp = 0;
    for (const Store& store : stores) {
        if (store.sample().kind != InputKind::short_reads) {
            throw Error(
                "{} holds long reads or contigs, but local assembly needs short reads; use 'svsignal call' on it",
                store.path().string());
        }
        reach_bp = std::max(reach_bp, recruitment_reach_bp(store.sample()));
        const std::vector<EvidenceRead> local = store.evidence(region.padded(recruitment_reach_bp(store.sample())));
        add_reads(recruit(store, local, region));
        if (with_concordant_reads) add_reads(concordant_reads(store, reference, region));
        for (const EvidenceRead& read : local) add_hints(read, hints);
    }

    const auto add_targets = [&](const Region& place) {
        const Region clamped = reference.contigs().clamp(place);
        const std::string bases = reference.bases(clamped);
        for (const Strand strand : {Strand::forward, Strand::reverse})
            input.targets.push_back({clamped, bases, strand});
    };
    add_targets(region.padded(2 * reach_bp));
    for (const Place& place : distant_places(std::move(hints), region.padded(reach_bp), reach_bp))
        add_targets(place.region);
    return input;
}

}  // namespace svsignal
