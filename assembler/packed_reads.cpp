#include "assembler/packed_reads.hpp"

#include <algorithm>
#include <numeric>
#include <span>

#include <oneapi/tbb/parallel_for_each.h>

#include "assembler/overlap.hpp"

namespace svsignal {
namespace {

using Entry = PackedReads::Entry;

/// A shorter read adds too little beyond the overlap that it needs.
constexpr std::size_t min_read_bp = 40;
/// A k-mer of more reads is a repeat. The reads that belong with it have other k-mers too.
constexpr std::ptrdiff_t max_reads_per_kmer = 300;
/// A base is packed as its code, plus this if it is poor.
constexpr int poor_flag = 8;
/// Three megabytes, which give each shard a stretch that is worth a read of the file.
constexpr std::size_t max_waiting_entries = 1 << 18;
/// Fetching this many costs little more than fetching one.
constexpr std::size_t entries_per_bucket = 32;

std::uint32_t key_of(const RollingKmer& kmer) { return static_cast<std::uint32_t>(scramble(kmer.canonical()) >> 32); }

/// Equal for the entries of reads that are copies of each other.
std::uint64_t likeness_of(const Entry& entry) {
    return std::uint64_t{entry.key} << 32 | std::uint64_t{entry.digest} << 18 | entry.read_bp << 9 | entry.offset;
}

/// Sorts by key. Nothing marks the duplicates among unmapped pairs, and their shared errors must not vote twice.
void drop_copies_and_repeats(std::vector<Entry>& entries) {
    std::ranges::sort(entries, {}, [](const Entry& entry) { return std::pair(likeness_of(entry), entry.read); });
    entries.erase(std::ranges::unique(entries, {}, likeness_of).begin(), entries.end());
    auto kept = entries.begin();
    for (auto first = entries.begin(); first != entries.end();) {
        const auto last = std::find_if(first, entries.end(), [&](const Entry& it) { return it.key != first->key; });
        for (const bool is_repeat = last - first > max_reads_per_kmer; first != last; ++first) {
            if (!is_repeat) *kept++ = *first;
        }
    }
    entries.erase(kept, entries.end());
}

}  // namespace

void PackedReads::Batch::add(std::string_view read) {
    read = without_poor_tails(read).substr(0, max_read_bp);
    if (read.size() < min_read_bp || has_low_complexity(read)) return;
    read.remove_suffix(read.size() % 2);
    Entry entry{.read = static_cast<std::uint32_t>(packed_.size())};
    entry.read_bp = read.size();

    // K-mers side by side from the first base, and the last one, so that either end can start an overlap.
    const std::size_t first_entry = entries_.size();
    std::uint64_t digest = 0;
    const int last = static_cast<int>(read.size()) - k;
    for (int next = 0; next < last + k; next += k) {
        const int offset = next + k / 2 > last ? last : next;
        for_each_kmer(read.substr(offset, k), k, [&](int, const RollingKmer& kmer) {
            entry.key = key_of(kmer);
            entry.offset = offset;
            entry.is_canonical = kmer.is_canonical() ? 1 : 0;
            entries_.push_back(entry);
            digest += entry.key;
        });
        if (offset == last) break;
    }
    for (Entry& own : std::span(entries_).subspan(first_entry)) own.digest = digest;

    const auto nibble = [](char base) { return code_of(base) + (is_poor(base) ? poor_flag : 0); };
    packed_.resize(packed_.size() + read.size() / 2);
    std::uint8_t* const bytes = &packed_[entry.read];
    for (std::size_t i = 0; i < read.size() / 2; ++i) bytes[i] = nibble(read[2 * i]) + 16 * nibble(read[2 * i + 1]);
    ++size_;
}

void PackedReads::add(const Batch& batch) {
    if (bases_ + 2 * batch.packed_.size() > max_bases_) {
        is_full_ = true;
        return;
    }
    bases_ += 2 * batch.packed_.size();
    size_ += batch.size();
    const std::uint64_t start = packed_.append(std::as_bytes(std::span(batch.packed_)));
    for (Entry entry : batch.entries_) {
        entry.read += start;
        waiting_.push_back(entry);
        if (waiting_.size() == max_waiting_entries) spill_entries();
    }
}

void PackedReads::spill_entries() {
    const auto shard_of = [](const Entry& entry) { return entry.key >> (32 - shard_bits); };
    std::vector<std::size_t> starts(shards_.size() + 1);
    for (const Entry& entry : waiting_) ++starts[shard_of(entry)];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Entry> by_shard(waiting_.size());
    for (const Entry& entry : waiting_) by_shard[--starts[shard_of(entry)]] = entry;
    waiting_.clear();

    const std::uint64_t offset = unsorted_->append(std::as_bytes(std::span(by_shard)));
    for (std::size_t shard = 0; shard < shards_.size(); ++shard) {
        shards_[shard].unsorted.push_back({offset + starts[shard] * sizeof(Entry), starts[shard + 1] - starts[shard]});
    }
}

void PackedReads::sort_shard(Shard& shard) {
    std::vector<Entry> entries;
    for (const Stretch& stretch : std::exchange(shard.unsorted, {})) {
        entries.resize(entries.size() + stretch.entries);
        unsorted_->read(stretch.offset, std::as_writable_bytes(std::span(entries).last(stretch.entries)));
    }
    drop_copies_and_repeats(entries);
    shard.offset = index_.append(std::as_bytes(std::span(entries)));
    shard.bucket_starts.resize(entries.size() / entries_per_bucket + 2);
    for (const Entry& entry : entries) ++shard.bucket_starts[shard.bucket_of(entry.key) + 1];
    std::partial_sum(shard.bucket_starts.begin(), shard.bucket_starts.end(), shard.bucket_starts.begin());
}

void PackedReads::build_index() {
    spill_entries();
    waiting_.shrink_to_fit();
    tbb::parallel_for_each(shards_, [&](Shard& shard) { sort_shard(shard); });
    unsorted_.reset();
}

std::size_t PackedReads::Shard::bucket_of(std::uint32_t key) const {
    return std::uint64_t{key << shard_bits} * (bucket_starts.size() - 1) >> 32;
}

std::vector<Entry> PackedReads::find(const RollingKmer& kmer) const {
    const std::uint32_t key = key_of(kmer);
    const Shard& shard = shards_[key >> (32 - shard_bits)];
    const std::size_t bucket = shard.bucket_of(key);
    const std::size_t first = shard.bucket_starts[bucket];
    std::vector<Entry> entries(shard.bucket_starts[bucket + 1] - first);
    index_.read(shard.offset + first * sizeof(Entry), std::as_writable_bytes(std::span(entries)));
    std::erase_if(entries, [&](const Entry& entry) { return entry.key != key; });
    return entries;
}

std::string PackedReads::bases(const Entry& entry, bool reverse_complemented) const {
    std::array<std::uint8_t, max_read_bp / 2> bytes{};
    packed_.read(entry.read, std::as_writable_bytes(std::span(bytes).first(entry.read_bp / 2)));
    const std::string_view letters = reverse_complemented ? "TGCAn...tgcan" : "ACGTn...acgtn";
    std::string result(entry.read_bp, 'n');
    for (std::size_t at = 0; at < result.size(); at += 2) {
        result[at] = letters[bytes[at / 2] % 16];
        result[at + 1] = letters[bytes[at / 2] / 16];
    }
    if (reverse_complemented) std::ranges::reverse(result);
    return result;
}

}  // namespace svsignal
