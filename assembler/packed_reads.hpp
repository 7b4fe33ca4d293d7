#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "assembler/kmers.hpp"
#include "libsignal/io/scratch_file.hpp"

namespace svsignal {

/// Many reads, findable by a sample of their k-mers on either strand. They and their index lie in scratch files, at
/// about a byte a base, and take a hundredth of that in memory.
class PackedReads {
public:
    /// Unique in the unplaced reads of a genome, yet short enough to fall between errors.
    static constexpr int k = 21;
    /// Longer reads are cut to this.
    static constexpr std::size_t max_read_bp = 511;

    /// One k-mer of one read.
    struct Entry {
        std::uint32_t key = 0;
        /// Where the read's bases lie, two to a byte.
        std::uint32_t read = 0;
        std::uint32_t read_bp : 9 = 0;
        std::uint32_t offset : 9 = 0;
        std::uint32_t is_canonical : 1 = 0;
        /// Of the read's bases, to tell copies of one read.
        std::uint32_t digest : 13 = 0;
    };

    /// Reads that are made ready apart from the others, so that threads can share that work.
    class Batch {
    public:
        /// Keeps the read without its poor tails, unless it is short or of low complexity.
        void add(std::string_view read);
        [[nodiscard]] std::size_t size() const { return size_; }

    private:
        friend PackedReads;
        std::size_t size_ = 0;
        /// A read of odd length loses its last base.
        std::vector<std::uint8_t> packed_;
        std::vector<Entry> entries_;
    };

    /// `max_bases` is at most eight billion.
    explicit PackedReads(std::size_t max_bases) : max_bases_(max_bases) {}

    /// Leaves out the whole batch if there is no room for it.
    void add(const Batch& batch);
    /// Call once, after the last `add` and before the first `find`.
    void build_index();

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] bool is_full() const { return is_full_; }
    /// The entries of the k-mer or its reverse complement, and now and then one of another k-mer. Copies of a read
    /// count once, and a k-mer of a high-copy repeat has none.
    [[nodiscard]] std::vector<Entry> find(const RollingKmer& kmer) const;
    /// Poor bases are in lower case on either strand.
    [[nodiscard]] std::string bases(const Entry& entry, bool reverse_complemented) const;

private:
    /// The first bits of a key choose a shard, which is small enough to sort in memory.
    static constexpr int shard_bits = 8;

    /// Some entries that lie side by side in a scratch file.
    struct Stretch {
        std::uint64_t offset = 0;
        std::size_t entries = 0;
    };

    struct Shard {
        std::vector<Stretch> unsorted;
        /// Of the sorted entries, in `index_`.
        std::uint64_t offset = 0;
        /// The next bits of a key choose a bucket, which one read of the file fetches.
        std::vector<std::uint32_t> bucket_starts;

        [[nodiscard]] std::size_t bucket_of(std::uint32_t key) const;
    };

    void spill_entries();
    void sort_shard(Shard& shard);

    std::size_t max_bases_;
    std::size_t bases_ = 0;
    std::size_t size_ = 0;
    bool is_full_ = false;
    ScratchFile packed_;
    std::vector<Entry> waiting_;
    std::optional<ScratchFile> unsorted_{std::in_place};
    ScratchFile index_;
    std::array<Shard, 1 << shard_bits> shards_;
};

}  // namespace svsignal
