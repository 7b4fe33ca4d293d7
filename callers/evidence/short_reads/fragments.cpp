#include "callers/evidence/short_reads/fragments.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "callers/samples/duplicates.hpp"
#include "callers/samples/pileups.hpp"

namespace svsignal {
namespace {

std::uint64_t mix(std::uint64_t seed, std::uint64_t value) {
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    seed = (seed ^ value) * golden_ratio;
    return seed ^ (seed >> 32);
}

bool is_known_by_name(const PlacedRead& read, Position reach_bp) {
    const bool is_ordinary = read.span.pairing == Pairing::ordinary && std::abs(read.span.fragment_bp) <= 2 * reach_bp;
    return read.evidence != nullptr && !is_ordinary;
}

/// Spans have no names, so an ordinary pair is known by its outer ends.
std::uint64_t outer_ends_of(const PlacedRead& read) {
    const Span& span = read.span;
    const Position start = span.fragment_bp < 0 ? span.end + span.fragment_bp : span.start;
    const Position length = span.fragment_bp == 0 ? span.start - span.end : std::abs(span.fragment_bp);
    return mix(mix(mix(index_of(read.region.contig), span.library), start), length);
}

/// The molecules of an amplicon share their outer ends, so each left read is paired with the right read of its rank.
/// Reads that disagree with the reference come first and by name, which keeps mates together where both do.
void tell_amplicons_apart(std::span<PlacedRead> reads, Position reach_bp) {
    std::vector<PlacedRead*> unnamed;
    for (PlacedRead& read : reads) {
        if (!is_known_by_name(read, reach_bp)) unnamed.push_back(&read);
    }
    std::ranges::stable_sort(unnamed, {}, [](const PlacedRead* read) {
        return read->evidence != nullptr ? read->evidence->fragment : UINT64_MAX;
    });
    std::map<std::pair<std::uint64_t, bool>, std::uint64_t> ranks;
    for (PlacedRead* read : unnamed) {
        read->fragment = mix(read->fragment, ranks[{read->fragment, read->span.fragment_bp < 0}]++);
    }
}

/// Sorts indices, since a read is slow to move. Reads come in the order of their starts, so the left one stays first.
std::vector<PlacedRead> by_fragment(std::span<const PlacedRead> reads) {
    std::vector<std::pair<std::uint64_t, std::size_t>> order;
    order.reserve(reads.size());
    for (const PlacedRead& read : reads) {
        order.emplace_back(read.fragment, order.size() + (read.span.fragment_bp < 0 ? reads.size() : 0));
    }
    std::ranges::sort(order);
    std::vector<PlacedRead> sorted;
    sorted.reserve(reads.size());
    for (const auto& [fragment, rank] : order)
        sorted.push_back(reads[rank < reads.size() ? rank : rank - reads.size()]);
    return sorted;
}

}  // namespace

Fragments::Fragments(const Member& member, std::vector<Region> regions, double share) {
    std::ranges::sort(regions);
    for (auto region = regions.begin(); region != regions.end();) {
        // Regions that one read could join are loaded together, or it would be counted twice.
        Region joined = *region;
        for (; region != regions.end() && joined.padded(member.reach_bp).overlaps(*region); ++region) {
            joined.end = std::max(joined.end, region->end);
        }
        load(member, joined, share);
    }
    if (member.sample().design == Design::amplicons) tell_amplicons_apart(reads_, member.reach_bp);
    reads_ = by_fragment(reads_);
    for (auto first = reads_.begin(); first != reads_.end();) {
        const auto last =
            std::find_if(first, reads_.end(), [&](const PlacedRead& read) { return read.fragment != first->fragment; });
        // Pairs with the same outer ends are taken for copies of one molecule.
        const bool is_pair = last - first > 1 && first->span.pairing != Pairing::single;
        if (is_pair) std::iter_swap(first + 1, last - 1);
        fragments_.emplace_back(first, first + (is_pair ? 2 : 1));
        first = last;
    }
}

void Fragments::load(const Member& member, const Region& region, double share) {
    const std::vector<EvidenceRead>& evidence = evidence_.emplace_back(member.store.evidence(region));
    std::vector<bool> is_taken(evidence.size());
    const auto find_evidence = [&](const Span& span) -> const EvidenceRead* {
        const auto start_of = [](const EvidenceRead& read) { return read.region.start; };
        for (const EvidenceRead& read : std::ranges::equal_range(evidence, span.start, {}, start_of)) {
            const std::size_t index = &read - evidence.data();
            if (is_taken[index] || !read.is_mapped || read.is_supplementary || read.region.end != span.end ||
                read.strand != span.strand || read.pairing != span.pairing) {
                continue;
            }
            is_taken[index] = true;
            return &read;
        }
        return nullptr;
    };
    const std::vector<std::uint64_t> duplicates = find_duplicates(evidence, member.sample());
    const std::vector<Span> spans = member.store.spans(region);
    reads_.reserve(reads_.size() + static_cast<std::size_t>(share * static_cast<double>(spans.size())));
    for (const Span& span : spans) {
        if (span.is_supplementary) continue;
        PlacedRead read{{region.contig, span.start, span.end}, span, span.is_evidence ? find_evidence(span) : nullptr};
        const bool is_named = is_known_by_name(read, member.reach_bp);
        read.fragment = is_named ? read.evidence->fragment : outer_ends_of(read);
        if (is_named && std::ranges::binary_search(duplicates, read.fragment)) continue;
        if (is_examined(read.fragment, share)) reads_.push_back(read);
    }
}

}  // namespace svsignal
