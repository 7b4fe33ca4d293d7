#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <string_view>
#include <vector>

#include "libsignal/genome/bases.hpp"

namespace svsignal {

/// Stands for a k-mer of any size and either case. Two k-mers of one assembly share a hash too rarely to matter.
using KmerHash = std::uint64_t;

/// The hashes of a window of k bases and of its reverse complement: polynomials that slide in constant time.
class RollingKmer {
public:
    explicit RollingKmer(int k) {
        std::uint64_t square = radix;
        for (int exponent = k - 1; exponent > 0; exponent /= 2, square *= square) {
            if (exponent % 2 == 1) top_power_ *= square;
        }
    }

    /// Adds a base on the right, to a window that is short of one.
    void push(std::uint8_t code) {
        forward_ = forward_ * radix + digit(code);
        reverse_ = reverse_ * inverse_radix + digit(3 - code) * top_power_;
    }
    /// Drops the leftmost base of a full window.
    void pop(std::uint8_t code) {
        forward_ -= digit(code) * top_power_;
        reverse_ -= digit(3 - code);
    }
    void clear() { forward_ = reverse_ = 0; }

    [[nodiscard]] KmerHash forward() const { return forward_; }
    /// The same for a k-mer and its reverse complement.
    [[nodiscard]] KmerHash canonical() const { return std::min(forward_, reverse_); }
    [[nodiscard]] bool is_canonical() const { return forward_ <= reverse_; }

private:
    static constexpr std::uint64_t radix = 0x9E3779B97F4A7C15;
    static constexpr std::uint64_t inverse_radix = 0xF1DE83E19937733D;
    static_assert(radix * inverse_radix == 1);

    static constexpr std::uint64_t digit(int code) { return code + 1; }

    std::uint64_t top_power_ = 1;
    KmerHash forward_ = 0;
    KmerHash reverse_ = 0;
};

/// Calls `visit(offset, const RollingKmer&)` for each k-mer without an N, from left to right.
template <typename Visit>
void for_each_kmer(std::string_view bases, int k, const Visit& visit) {
    RollingKmer kmer(k);
    int filled = 0;
    for (int last = 0; last < std::ssize(bases); ++last) {
        const std::uint8_t code = code_of(bases[last]);
        if (code == unknown_base) {
            kmer.clear();
            filled = 0;
            continue;
        }
        kmer.push(code);
        if (++filled < k) continue;
        visit(last + 1 - k, kmer);
        kmer.pop(code_of(bases[last + 1 - k]));
    }
}

/// Spreads every bit of `hash` over the high bits of the result.
[[nodiscard]] constexpr std::uint64_t scramble(KmerHash hash) { return (hash ^ (hash >> 29)) * 0xBF58476D1CE4E5B9; }

/// Numbers distinct k-mers 0, 1, 2... as they come, so that whatever is known of them can lie in plain vectors.
class KmerTable {
public:
    static constexpr std::uint32_t absent = std::numeric_limits<std::uint32_t>::max();

    /// Grows beyond `expected` if it must.
    explicit KmerTable(std::size_t expected) {
        hashes_.reserve(expected);
        spread_over(std::bit_ceil(slots_per_kmer * (expected + 1)));
    }

    [[nodiscard]] std::size_t size() const { return hashes_.size(); }
    [[nodiscard]] std::uint32_t find(KmerHash hash) const { return slots_[slot_of(hash)]; }

    /// The k-mer's number, new or old.
    std::uint32_t insert(KmerHash hash) {
        std::uint32_t& slot = slots_[slot_of(hash)];
        if (slot != absent) return slot;
        const auto number = slot = static_cast<std::uint32_t>(size());
        hashes_.push_back(hash);
        if (slots_per_kmer * size() > slots_.size()) spread_over(2 * slots_.size());
        return number;
    }

private:
    static constexpr std::size_t slots_per_kmer = 2;

    [[nodiscard]] std::size_t slot_of(KmerHash hash) const {
        std::size_t slot = scramble(hash) >> shift_;
        while (slots_[slot] != absent && hashes_[slots_[slot]] != hash) slot = (slot + 1) & (slots_.size() - 1);
        return slot;
    }

    void spread_over(std::size_t slots) {
        slots_.assign(slots, absent);
        shift_ = std::countl_zero(std::uint64_t{slots}) + 1;
        for (std::uint32_t number = 0; number < size(); ++number) slots_[slot_of(hashes_[number])] = number;
    }

    std::vector<KmerHash> hashes_;
    std::vector<std::uint32_t> slots_;
    int shift_ = 0;
};

}  // namespace svsignal
