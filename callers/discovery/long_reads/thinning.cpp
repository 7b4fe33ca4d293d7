#include "callers/discovery/long_reads/thinning.hpp"

#include <algorithm>
#include <map>

#include "callers/samples/pileups.hpp"

namespace svsignal {
namespace {

/// Below this, an allele that few reads show whole may still pass on those that end within it.
constexpr double min_pileup_depth = 100;
/// The reads of an amplicon or a collapsed repeat end within this of each other.
constexpr Position ragged_end_bp = 500;
/// Under half of the smallest share of the reads that the filters let pass.
constexpr double min_supporting_share = 0.05;

}  // namespace

std::vector<const EvidenceRead*> examined_reads(std::span<const EvidenceRead> reads, const Store& store) {
    std::vector<const EvidenceRead*> examined;
    if (reads.empty()) return examined;
    Region all = reads.front().region;
    for (const EvidenceRead& read : reads) all.end = std::max(all.end, read.region.end);
    std::vector<Position> starts;
    std::vector<Position> ends;
    for (const Span& span : store.spans(all)) {
        starts.push_back(span.start);
        ends.push_back(span.end);
    }
    std::ranges::sort(ends);
    const auto depth_at = [&](Position place) {
        const auto up_to = [&](const std::vector<Position>& sorted) {
            return std::ranges::upper_bound(sorted, place) - sorted.begin();
        };
        return static_cast<double>(up_to(starts) - up_to(ends));
    };
    for (const EvidenceRead& read : reads) {
        const Position inward_bp = std::min(ragged_end_bp, read.region.length() / 2);
        const double depth = std::min(depth_at(read.region.start + inward_bp), depth_at(read.region.end - inward_bp));
        if (is_examined(read.fragment, examined_share(store.sample(), depth))) examined.push_back(&read);
    }
    return examined;
}

bool is_lost_in_pileup(const Cluster& signatures, const Cohort& cohort) {
    const Junction& junction = signatures.front()->junction;
    std::map<std::size_t, int> by_sample;
    for (const Signature* signature : signatures) ++by_sample[signature->sample];
    return std::ranges::all_of(by_sample, [&](const auto& entry) {
        const Store& store = cohort[entry.first].store;
        const double depth = std::max(reads_over(store, junction.first), reads_over(store, junction.second));
        return depth > min_pileup_depth &&
               entry.second < min_supporting_share * depth * examined_share(store.sample(), depth);
    });
}

}  // namespace svsignal
