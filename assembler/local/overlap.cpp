#include "assembler/local/overlap.hpp"

#include <array>
#include <cmath>

#include "libsignal/sequence/letter_words.hpp"

namespace svsignal {
namespace {

/// A tail goes when more than one base in three is poor, and ends where there is room for a k-mer of good bases.
constexpr int poor_base_cost = 2;
constexpr int sound_stretch_bp = 25;
/// Good bases are wrong about once in 1,000 and haplotypes differ as often, but both come in clusters.
constexpr int bases_per_mismatch = 40;
constexpr int bases_per_poor_mismatch = 8;
/// Copies of a repeat differ by a few percent, so a mismatch speaks as much for another copy as this many matching
/// bases speak against it.
constexpr int mismatch_cost_bp = 40;
constexpr int poor_mismatch_cost_bp = 5;
/// A vote grows e-fold with this much more overlap: about the distance between the reads of one haplotype.
constexpr double vote_scale_bp = 12;
constexpr int max_vote_score = 400;
constexpr double poor_vote_share = 0.05;

int count_case_bits(std::uint64_t word) { return static_cast<int>((((word & case_bits) >> 5) * each_byte) >> 56); }

/// How many bases to cut off at `outermost`, so that the rest scores best.
template <typename Iterator>
std::size_t poor_tail_bp(Iterator outermost, Iterator end) {
    Iterator cut = outermost;
    int score = 0;
    for (Iterator base = outermost; base != end && score < sound_stretch_bp; ++base) {
        score += is_poor(*base) || *base == 'N' ? -poor_base_cost : 1;
        if (score >= 0) continue;
        score = 0;
        cut = base + 1;
    }
    return cut - outermost;
}

}  // namespace

int count_poor(std::string_view bases) {
    int count = 0;
    for (; bases.size() >= 8; bases.remove_prefix(8)) count += count_case_bits(eight_letters(&bases.front()));
    for (const char base : bases) count += static_cast<int>(is_poor(base));
    return count;
}

std::string turned_read(std::string_view read) {
    std::string bases(read.rbegin(), read.rend());
    for (char& base : bases) base = is_poor(base) ? as_poor(complement(base)) : complement(base);
    return bases;
}

std::string_view without_poor_tails(std::string_view read) {
    read.remove_suffix(poor_tail_bp(read.rbegin(), read.rend()));
    read.remove_prefix(poor_tail_bp(read.begin(), read.end()));
    return read;
}

bool has_low_complexity(std::string_view bases) {
    // Two words of random sequence are equal once in 64, and those of a repeat of period p once in p.
    constexpr std::int64_t max_period = 7;
    std::array<int, 64> counts{};
    std::int64_t equal_pairs = 0;
    unsigned word = 0;
    for (const char base : bases) {
        word = (word * 4 + code_of(base) % 4) % counts.size();
        equal_pairs += counts[word]++;
    }
    return 2 * equal_pairs * max_period >= std::ssize(bases) * (std::ssize(bases) - 1);
}

bool Overlap::is_credible() const {
    return length > 0 && mismatches <= 1 + length / bases_per_mismatch &&
           mismatches + poor_mismatches <= length / bases_per_poor_mismatch;
}

int Overlap::score() const { return length - mismatch_cost_bp * mismatches - poor_mismatch_cost_bp * poor_mismatches; }

Overlap overlap_at(std::string_view contig, std::string_view read, int offset) {
    int i = std::max(0, -offset);
    const int end = static_cast<int>(std::min(std::ssize(read), std::ssize(contig) - offset));
    Overlap overlap{.length = std::max(0, end - i)};
    for (; i + 8 <= end; i += 8) {
        const std::uint64_t letters = eight_letters(&read[i]);
        const std::uint64_t unlike = (letters ^ eight_letters(&contig[offset + i])) & letter_bits;
        if (unlike == 0) continue;
        // The sum carries into the case bit of each byte that differs.
        const std::uint64_t differing = unlike + letter_bits;
        overlap.mismatches += count_case_bits(differing & ~letters);
        overlap.poor_mismatches += count_case_bits(differing & letters);
        if (!overlap.is_credible()) return overlap;
    }
    for (; i < end; ++i) {
        if (code_of(read[i]) == code_of(contig[offset + i])) continue;
        ++(is_poor(read[i]) ? overlap.poor_mismatches : overlap.mismatches);
    }
    return overlap;
}

double vote_weight(int overlap_score, char next_base) {
    static const auto weights = [] {
        std::array<double, max_vote_score + 1> table{};
        for (int score = 0; score <= max_vote_score; ++score) table[score] = std::exp(score / vote_scale_bp);
        return table;
    }();
    return weights[std::clamp(overlap_score, 0, max_vote_score)] * (is_poor(next_base) ? poor_vote_share : 1);
}

}  // namespace svsignal
