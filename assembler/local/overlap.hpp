#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "libsignal/sequence/kmers.hpp"

namespace svsignal {

/// Whether a read's base is of poor quality, which lower case marks.
[[nodiscard]] constexpr bool is_poor(char base) { return base >= 'a'; }
[[nodiscard]] constexpr char as_poor(char base) { return "acgtn"[code_of(base)]; }
[[nodiscard]] int count_poor(std::string_view bases);
/// The reverse complement, which keeps the case and with it the quality.
[[nodiscard]] std::string turned_read(std::string_view read);

/// The part of a read that is left without its tails of mostly poor or unknown bases.
[[nodiscard]] std::string_view without_poor_tails(std::string_view read);

/// Whether a few words of three bases make up most of `bases`, as in poly-G and short tandem repeats.
[[nodiscard]] bool has_low_complexity(std::string_view bases);

/// How a read agrees with a contig where the two lie side by side, without gaps.
struct Overlap {
    int length = 0;
    /// At the read's good bases and at its poor ones.
    int mismatches = 0;
    int poor_mismatches = 0;

    /// Whether sequencing errors and a SNP or two explain the mismatches.
    [[nodiscard]] bool is_credible() const;
    /// The length of a flawless overlap that would be as convincing.
    [[nodiscard]] int score() const;
};

/// Lays `read` on the upper-case `contig` from `offset`, which may lie outside it. Stops counting once the overlap is
/// not credible.
[[nodiscard]] Overlap overlap_at(std::string_view contig, std::string_view read, int offset);

/// The weight of a read's vote on how a contig goes on. It grows so fast with the overlap's score that a read which
/// reaches back beyond a repeat outvotes the many that start inside it.
[[nodiscard]] double vote_weight(int overlap_score, char next_base);
/// What is left of a vote that no other read shares, since it may be an error's or a chimera's.
inline constexpr double lone_vote_share = 0.2;

}  // namespace svsignal
