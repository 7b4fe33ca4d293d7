#include "assembler/edit_distance.hpp"

#include <array>

#include <edlib.h>

namespace svsignal {
namespace {

/// Most words of this length are absent from a target of a few reads' length.
constexpr int word_bp = 6;
constexpr unsigned word_count = 1U << 2 * word_bp;

/// These two bits tell A, C, G and T apart. N passes for G, which can only make two words seem equal.
constexpr unsigned with_base(unsigned word, char base) { return (4 * word + (base >> 1 & 3)) % word_count; }

/// Each word of the read that the target lacks holds an edit, and words that do not overlap cannot share one.
int fewest_edits(std::string_view read, std::string_view target) {
    std::array<bool, word_count> is_present{};
    unsigned word = 0;
    for (const char base : target) {
        word = with_base(word, base);
        is_present[word] = true;
    }
    int edits = 0;
    int fresh_bp = 0;
    for (const char base : read) {
        word = with_base(word, base);
        if (++fresh_bp < word_bp || is_present[word]) continue;
        ++edits;
        fresh_bp = 0;
    }
    return edits;
}

}  // namespace

std::optional<int> edits_within(std::string_view read, std::string_view target, int max_edits) {
    // Most reads fit either perfectly or not at all, which takes a tenth of an alignment's time to see.
    const int least = fewest_edits(read, target);
    if (least > max_edits) return std::nullopt;
    if (least == 0 && target.find(read) != std::string_view::npos) return 0;

    const EdlibAlignResult result =
        edlibAlign(read.data(), static_cast<int>(read.size()), target.data(), static_cast<int>(target.size()),
                   edlibNewAlignConfig(max_edits, EDLIB_MODE_HW, EDLIB_TASK_DISTANCE, nullptr, 0));
    const int edits = result.editDistance;
    edlibFreeAlignResult(result);
    if (edits < 0 || edits > max_edits) return std::nullopt;
    return edits;
}

}  // namespace svsignal
