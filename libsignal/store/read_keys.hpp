#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "libsignal/io/scratch_file.hpp"
#include "libsignal/store/blocks.hpp"

// The making of a store's read index, which finds the short reads without a place on the reference by a k-mer.

namespace svsignal {

/// Unique in the unplaced reads of a genome, yet short enough to fall between errors.
inline constexpr std::size_t keyed_kmer_bp = 21;

/// A hash of 31 bits, the same for either strand and case. Nothing for a k-mer with an N.
[[nodiscard]] std::optional<std::uint32_t> key_of_kmer(std::string_view kmer);

/// The offsets of the first and the last k-mer of good bases, so that either end of a read can start an overlap.
[[nodiscard]] std::optional<std::array<std::size_t, 2>> keyed_offsets(std::string_view read);

struct ReadKey {
    std::uint32_t key = 0;
    /// The number of the read's block times `max_evidence_per_block`, plus its rank there.
    std::uint32_t read = 0;

    auto operator<=>(const ReadKey&) const = default;
};

/// Those of the short reads that are unmapped or fit their place badly, as the reads of a repeat inside new sequence
/// do, and of all that lie on an ALT contig. The block counts as number 0.
[[nodiscard]] std::vector<ReadKey> keys_of_block(std::span<const EvidenceRead> reads, bool is_on_alt = false);

/// Throws `MalformedBlock`.
[[nodiscard]] std::vector<std::uint32_t> reads_with_key(std::string_view block, std::uint32_t key);

/// Sorts the keys of a whole sample, by way of TMPDIR.
class ReadKeySorter {
public:
    /// A fifth of a human sample at 30x. Their keys take 2 GB of disk.
    static constexpr std::int64_t default_max_reads = 128'000'000;

    explicit ReadKeySorter(std::int64_t max_reads = default_max_reads) : room_(max_reads) {}

    /// Once for each evidence block, in order.
    void add_block(std::span<const ReadKey> keys);
    /// Gives the blocks of the index, which lie on contig 0 with keys for positions. Keys of high-copy repeats are
    /// dropped.
    void finish(const std::function<void(const EncodedBlock&)>& receive);

    /// The reads that there was no room for.
    [[nodiscard]] std::int64_t left_out() const { return left_out_; }

private:
    /// The first bits of a key choose a bucket, which is small enough to sort in memory.
    static constexpr int bucket_bits = 8;

    /// Some keys that lie side by side in the scratch file.
    struct Stretch {
        std::uint64_t offset = 0;
        std::size_t keys = 0;
    };

    void spill();

    std::int64_t room_;
    std::int64_t left_out_ = 0;
    std::uint64_t blocks_ = 0;
    std::vector<ReadKey> waiting_;
    ScratchFile spilled_;
    std::array<std::vector<Stretch>, 1 << bucket_bits> buckets_;
};

}  // namespace svsignal
