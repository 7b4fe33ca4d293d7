#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "libsignal/sequence/kmers.hpp"

namespace svsignal {

/// Finds which of many sequences share a stretch with another, on either strand, by every few of their k-mers.
class SequenceIndex {
public:
    /// Does not occur by chance in a mammal's genome.
    static constexpr int k = 25;
    /// So a match of 32 bases is always found.
    static constexpr int stride_bp = 8;

    /// A k-mer that a query shares with a sequence.
    struct Hit {
        std::uint32_t sequence = 0;
        int offset = 0;
        int query_offset = 0;
        bool is_reversed = false;
    };

    /// Sequences are numbered as they come.
    void add(std::string_view bases);

    /// In the order of the query. A k-mer of a repeat gives only a few of its places.
    [[nodiscard]] std::vector<Hit> hits(std::string_view query) const;
    /// The middle hit on the sequence and strand that has most.
    [[nodiscard]] std::optional<Hit> best_hit(std::string_view query) const;

private:
    struct Entry {
        std::uint32_t sequence = 0;
        std::uint32_t offset : 31 = 0;
        std::uint32_t is_canonical : 1 = 0;
        /// The entry before it of the same k-mer.
        std::uint32_t previous = KmerTable::absent;
    };

    std::uint32_t sequences_ = 0;
    KmerTable kmers_{0};
    std::vector<std::uint32_t> last_entries_;
    std::vector<Entry> entries_;
};

}  // namespace svsignal
