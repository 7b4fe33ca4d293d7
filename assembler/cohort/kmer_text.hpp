#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "libsignal/sequence/kmers.hpp"

namespace svsignal {

/// The distinct k-mers of many sequences, on either strand. Each is spelled once in one text and known by its offset
/// there. A sequence is kept as the few runs of that text that it follows, so sequence that was seen before costs one
/// look-up and a comparison of strings, and next to no memory.
class KmerText {
public:
    /// The k-mers at offsets [start, start + kmers) of the text.
    struct Run {
        std::uint32_t start = 0;
        std::uint32_t kmers : 30 = 0;
        std::uint32_t is_reversed : 1 = 0;
        /// Whether it follows the run before it in one sequence.
        std::uint32_t is_joined : 1 = 0;

        [[nodiscard]] std::uint32_t end() const { return start + kmers; }
    };

    /// `k` must be odd, so that no k-mer is its own reverse complement.
    explicit KmerText(int k);

    /// Adds sequences that share the next colour, be they a sample's contigs or a fragment's reads.
    void add_colour(std::span<const std::string> sequences);
    /// Frees most of the memory. Nothing can be added afterwards.
    void drop_index() { slots_ = std::vector<std::uint32_t>(); }

    [[nodiscard]] int k() const { return k_; }
    [[nodiscard]] const std::string& text() const { return text_; }
    /// False for the last k - 1 offsets of each piece of the text.
    [[nodiscard]] bool is_kmer(std::size_t offset) const { return is_kmer_[offset]; }
    [[nodiscard]] std::size_t colours() const { return runs_.size(); }
    [[nodiscard]] std::span<const Run> runs_of(std::size_t colour) const { return runs_[colour]; }

private:
    void thread(std::string_view bases, std::vector<Run>& runs);
    [[nodiscard]] Run add_new_kmers(std::string_view bases);
    [[nodiscard]] Run follow(std::uint32_t offset, std::string_view bases) const;
    [[nodiscard]] std::size_t slot_of(const RollingKmer& kmer, std::string_view spelling) const;
    void prefetch_slots(std::string_view bases) const;
    void spread_over(std::size_t slots);

    int k_;
    std::string text_;
    std::vector<bool> is_kmer_;
    std::size_t kmers_ = 0;
    /// A hash table of offsets. Unlike a `KmerTable` it keeps no hashes, which would treble its size.
    std::vector<std::uint32_t> slots_;
    int shift_ = 0;
    std::vector<std::vector<Run>> runs_;
};

}  // namespace svsignal
