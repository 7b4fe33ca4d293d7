#include "libsignal/sequence/sequence_index.hpp"

#include <algorithm>

namespace svsignal {
namespace {

/// Bounds the work on repeats.
constexpr int max_hits_per_kmer = 16;

}  // namespace

void SequenceIndex::add(std::string_view bases) {
    for_each_kmer(bases, k, [&](int offset, const RollingKmer& kmer) {
        if (offset % stride_bp != 0) return;
        const std::uint32_t number = kmers_.insert(kmer.canonical());
        last_entries_.resize(kmers_.size(), KmerTable::absent);
        entries_.push_back(
            {sequences_, static_cast<std::uint32_t>(offset), kmer.is_canonical(), last_entries_[number]});
        last_entries_[number] = static_cast<std::uint32_t>(entries_.size() - 1);
    });
    ++sequences_;
}

std::vector<SequenceIndex::Hit> SequenceIndex::hits(std::string_view query) const {
    std::vector<Hit> found;
    for_each_kmer(query, k, [&](int query_offset, const RollingKmer& kmer) {
        const std::uint32_t number = kmers_.find(kmer.canonical());
        std::uint32_t next = number == KmerTable::absent ? number : last_entries_[number];
        for (int count = 0; next != KmerTable::absent && count < max_hits_per_kmer; ++count) {
            const Entry& entry = entries_[next];
            found.push_back({entry.sequence, static_cast<int>(entry.offset), query_offset,
                             (entry.is_canonical != 0) != kmer.is_canonical()});
            next = entry.previous;
        }
    });
    return found;
}

std::optional<SequenceIndex::Hit> SequenceIndex::best_hit(std::string_view query) const {
    std::vector<Hit> found = hits(query);
    const auto strand_of = [](const Hit& hit) { return std::pair(hit.sequence, hit.is_reversed); };
    std::ranges::stable_sort(found, {}, strand_of);
    std::optional<Hit> best;
    std::ptrdiff_t most = 0;
    for (auto first = found.begin(); first != found.end();) {
        const auto last = std::ranges::upper_bound(first, found.end(), strand_of(*first), {}, strand_of);
        if (last - first > most) {
            most = last - first;
            best = first[most / 2];
        }
        first = last;
    }
    return best;
}

}  // namespace svsignal
