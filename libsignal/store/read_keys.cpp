#include "libsignal/store/read_keys.hpp"

#include <algorithm>
#include <numeric>

#include "libsignal/genome/bases.hpp"
#include "libsignal/store/columns.hpp"

namespace svsignal {
namespace {

constexpr int key_bits = 31;
constexpr std::int64_t keys_per_read = 2;
/// A shorter read adds too little beyond the overlap that it needs.
constexpr std::size_t min_read_bp = 40;
/// A mapped read belongs elsewhere if this share of it is clipped or edited.
constexpr double min_misfit_share = 0.03;
/// So many reads end in one k-mer only at a depth of many thousands, as in a satellite or a run of G.
constexpr std::ptrdiff_t max_reads_per_key = 100;
/// Two megabytes, which give each bucket a stretch that is worth a read of the file.
constexpr std::size_t max_waiting_keys = 1 << 18;
/// A walk reads a block for each base, so they are small.
constexpr std::size_t keys_per_block = 128;

bool fits_badly(const EvidenceRead& read) {
    const double misfit_bp = read.edits + read.left_clip_bp() + read.right_clip_bp();
    return !read.is_mapped || read.pairing == Pairing::mate_unmapped || read.pairing == Pairing::other_contig ||
           misfit_bp >= min_misfit_share * static_cast<double>(read.bases.size());
}

/// The bases before the first k-mer of good ones.
template <typename Iterator>
std::size_t unkeyed_bp(Iterator first, Iterator last) {
    const auto is_good = [](char base, char) { return base < 'a' && base != 'N'; };
    return std::search_n(first, last, keyed_kmer_bp, 'A', is_good) - first;
}

/// `keys` are sorted.
void drop_repeats(std::vector<ReadKey>& keys) {
    auto kept = keys.begin();
    for (auto first = keys.begin(); first != keys.end();) {
        const auto last = std::find_if(first, keys.end(), [&](const ReadKey& it) { return it.key != first->key; });
        for (const bool is_repeat = last - first > max_reads_per_key; first != last; ++first) {
            if (!is_repeat) *kept++ = *first;
        }
    }
    keys.erase(kept, keys.end());
}

EncodedBlock encode_keys(std::span<const ReadKey> keys) {
    ColumnWriter out;
    std::uint32_t before = 0;
    for (const auto [key, read] : keys) {
        out.put(key - std::exchange(before, key));
        out.put(read);
    }
    return {{contig_at(0), keys.front().key, Position{keys.back().key} + 1}, std::string(out.bytes())};
}

}  // namespace

std::optional<std::uint32_t> key_of_kmer(std::string_view kmer) {
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    std::uint64_t forward = 0;
    std::uint64_t reverse = 0;
    for (std::size_t at = 0; at < kmer.size(); ++at) {
        const std::uint64_t code = code_of(kmer[at]);
        if (code == unknown_base) return std::nullopt;
        forward = forward << 2 | code;
        reverse |= (3 - code) << 2 * at;
    }
    return static_cast<std::uint32_t>(std::min(forward, reverse) * golden_ratio >> (64 - key_bits));
}

std::optional<std::array<std::size_t, 2>> keyed_offsets(std::string_view read) {
    const std::size_t first = unkeyed_bp(read.begin(), read.end());
    if (read.size() < min_read_bp || first == read.size()) return std::nullopt;
    return std::array{first, read.size() - unkeyed_bp(read.rbegin(), read.rend()) - keyed_kmer_bp};
}

std::vector<ReadKey> keys_of_block(std::span<const EvidenceRead> reads, bool is_on_alt) {
    std::vector<ReadKey> keys;
    for (std::uint32_t rank = 0; rank < reads.size(); ++rank) {
        const EvidenceRead& read = reads[rank];
        const auto offsets =
            read.long_read.length_bp == 0 && (is_on_alt || fits_badly(read)) ? keyed_offsets(read.bases) : std::nullopt;
        if (!offsets) continue;
        for (const std::size_t offset : *offsets) {
            if (const auto key = key_of_kmer(std::string_view(read.bases).substr(offset, keyed_kmer_bp)))
                keys.push_back({*key, rank});
        }
    }
    return keys;
}

std::vector<std::uint32_t> reads_with_key(std::string_view block, std::uint32_t key) {
    std::vector<std::uint32_t> reads;
    std::int64_t own = 0;
    for (ColumnReader in(block); !in.at_end() && own <= key;) {
        own += in.get_up_to(UINT32_MAX);
        const auto read = static_cast<std::uint32_t>(in.get_up_to(UINT32_MAX));
        if (own == key) reads.push_back(read);
    }
    return reads;
}

void ReadKeySorter::add_block(std::span<const ReadKey> keys) {
    const std::uint64_t first_read = blocks_++ * max_evidence_per_block;
    const std::int64_t reads = std::ssize(keys) / keys_per_read;
    if (reads > room_ || first_read > UINT32_MAX) {
        left_out_ += reads;
        return;
    }
    room_ -= reads;
    for (const auto [key, rank] : keys) waiting_.push_back({key, static_cast<std::uint32_t>(first_read + rank)});
    if (waiting_.size() >= max_waiting_keys) spill();
}

void ReadKeySorter::spill() {
    const auto bucket_of = [](const ReadKey& one) { return one.key >> (key_bits - bucket_bits); };
    std::vector<std::size_t> starts(buckets_.size() + 1);
    for (const ReadKey& one : waiting_) ++starts[bucket_of(one)];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<ReadKey> by_bucket(waiting_.size());
    for (const ReadKey& one : waiting_) by_bucket[--starts[bucket_of(one)]] = one;
    waiting_.clear();

    const std::uint64_t offset = spilled_.append(std::as_bytes(std::span(by_bucket)));
    for (std::size_t bucket = 0; bucket < buckets_.size(); ++bucket) {
        buckets_[bucket].push_back({offset + starts[bucket] * sizeof(ReadKey), starts[bucket + 1] - starts[bucket]});
    }
}

void ReadKeySorter::finish(const std::function<void(const EncodedBlock&)>& receive) {
    spill();
    std::vector<ReadKey> block;
    for (const std::vector<Stretch>& bucket : buckets_) {
        std::vector<ReadKey> keys;
        for (const Stretch& stretch : bucket) {
            keys.resize(keys.size() + stretch.keys);
            spilled_.read(stretch.offset, std::as_writable_bytes(std::span(keys).last(stretch.keys)));
        }
        std::ranges::sort(keys, {}, [](const ReadKey& one) { return std::uint64_t{one.key} << 32 | one.read; });
        drop_repeats(keys);
        for (const ReadKey& one : keys) {
            block.push_back(one);
            if (block.size() < keys_per_block) continue;
            receive(encode_keys(block));
            block.clear();
        }
    }
    if (!block.empty()) receive(encode_keys(block));
}

}  // namespace svsignal
