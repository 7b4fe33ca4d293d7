#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "assembler/local/contig_alignment.hpp"
#include "libsignal/genome/bases.hpp"

namespace svsignal {

/// A stretch of a contig that equals a stretch of a target, and cannot be made longer.
struct ExactMatch {
    int start = 0;
    int end = 0;
    /// Base q of the contig lies at q + diagonal on an axis that runs along the target's strand: the position on the
    /// forward strand, and -1 - position on the reverse one.
    Position diagonal = 0;
    int target = 0;

    [[nodiscard]] int length() const { return end - start; }
    [[nodiscard]] Position axis_start() const { return start + diagonal; }
    [[nodiscard]] Position axis_end() const { return end + diagonal; }
};

/// The matches that an alignment may be made of, by their end on the contig: those of 14 bases or more, and the
/// shorter ones that carry them on beyond a mismatch. Where repeats give too many, each part of the contig keeps its
/// best.
[[nodiscard]] std::vector<ExactMatch> find_exact_matches(std::string_view contig,
                                                         std::span<const AlignmentTarget> targets);

[[nodiscard]] constexpr bool bases_match(char first, char second) {
    return code_of(first) == code_of(second) && code_of(first) != unknown_base;
}

/// The scores of an alignment, in matching bases. A jump costs as much as the longest match that chance gives.
inline constexpr int mismatch_cost = 4;
inline constexpr int jump_cost = 20;

}  // namespace svsignal
