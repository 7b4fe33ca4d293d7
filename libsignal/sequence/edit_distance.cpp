#include "libsignal/sequence/edit_distance.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <climits>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

#include <edlib.h>

#include "libsignal/sequence/letter_words.hpp"

namespace svsignal {
namespace {

class EditAlignment {
public:
    EditAlignment(std::string_view query, std::string_view target, Position max_edits, EdlibAlignMode mode,
                  EdlibAlignTask task)
        : result_(edlibAlign(query.data(), static_cast<int>(query.size()), target.data(),
                             static_cast<int>(target.size()),
                             edlibNewAlignConfig(static_cast<int>(max_edits), mode, task, nullptr, 0))) {}
    EditAlignment(const EditAlignment&) = delete;
    EditAlignment& operator=(const EditAlignment&) = delete;
    ~EditAlignment() { edlibFreeAlignResult(result_); }

    [[nodiscard]] bool exists() const { return result_.editDistance >= 0; }
    const EdlibAlignResult* operator->() const { return &result_; }

private:
    EdlibAlignResult result_;
};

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

/// For each base, edlib takes about as long as this many steps along diagonals.
constexpr Position edlib_steps_per_base = 16;

/// How many of the first `length` letters agree, compared a machine word at a time.
int common_prefix(const char* first, const char* second, int length) {
    constexpr int word_bytes = sizeof(std::uint64_t);
    int common = 0;
    for (; std::endian::native == std::endian::little && common + word_bytes <= length; common += word_bytes) {
        const std::uint64_t first_word = eight_letters(first + common);
        const std::uint64_t second_word = eight_letters(second + common);
        if (first_word != second_word) return common + std::countr_zero(first_word ^ second_word) / CHAR_BIT;
    }
    while (common < length && first[common] == second[common]) ++common;
    return common;
}

/// Ukkonen's method (1985): for each number of edits, how far each diagonal gets. Only those diagonals are followed
/// from which the end can be reached within `limit`.
std::optional<int> distance_by_diagonals(std::string_view first, std::string_view second, int limit) {
    const auto rows = static_cast<int>(first.size());
    const auto columns = static_cast<int>(second.size());
    const int goal = columns - rows;
    std::vector<int> storage(2 * limit + 3, std::numeric_limits<int>::min() / 2);
    int* const furthest_row = &storage[limit + 1];
    furthest_row[0] = -1;
    for (int edits = 0; edits <= limit; ++edits) {
        const int lowest = std::max({-edits, goal - (limit - edits), -rows});
        const int highest = std::min({edits, goal + (limit - edits), columns});
        int lower_row = furthest_row[lowest - 1];
        for (int diagonal = lowest; diagonal <= highest; ++diagonal) {
            const int last_row = std::min(rows, columns - diagonal);
            int row =
                std::min(last_row, std::max({lower_row, furthest_row[diagonal] + 1, furthest_row[diagonal + 1] + 1}));
            row += common_prefix(first.data() + row, second.data() + row + diagonal, last_row - row);
            lower_row = std::exchange(furthest_row[diagonal], row);
        }
        if (furthest_row[goal] == rows) return edits;
    }
    return std::nullopt;
}

Position share_of(std::size_t length, double share) { return std::llround(share * static_cast<double>(length)); }

/// Adds the offsets of the next bases of `target` that `query` is aligned to, unless it takes too many edits.
bool add_offsets(std::string_view query, std::string_view target, EdlibAlignMode mode, double divergence,
                 std::vector<Position>& offsets) {
    // What is left at a reading's end may be a few bases.
    constexpr Position min_allowed_edits = 20;
    if (query.empty() || target.empty()) return false;
    // Without a bound edlib widens its band step by step, which is far quicker for accurate reads.
    const EditAlignment alignment(query, target, -1, mode, EDLIB_TASK_PATH);
    if (alignment->editDistance > std::max(min_allowed_edits, share_of(query.size(), divergence))) return false;
    Position in_query = offsets.back();
    for (const unsigned char step : std::span(alignment->alignment, alignment->alignmentLength)) {
        in_query += static_cast<Position>(step != EDLIB_EDOP_DELETE);
        if (step != EDLIB_EDOP_INSERT) offsets.push_back(in_query);
    }
    return true;
}

/// As `add_offsets`, for as long as runs of equal bases follow each other with an edit or two between. For an accurate
/// read that is nearly all the way, at a small part of an alignment's cost.
void add_plain_offsets(std::string_view query, std::string_view target, std::vector<Position>& offsets) {
    constexpr std::size_t min_run_bp = 16;
    constexpr std::array<std::pair<std::size_t, std::size_t>, 9> skips{
        {{0, 0}, {1, 0}, {0, 1}, {1, 1}, {2, 0}, {0, 2}, {2, 1}, {1, 2}, {2, 2}}};
    while (std::min(query.size(), target.size()) > 2 * min_run_bp) {
        const auto* const skip = std::ranges::find_if(skips, [&](const auto& bases) {
            return query.substr(bases.first, min_run_bp) == target.substr(bases.second, min_run_bp);
        });
        if (skip == skips.end()) return;
        query.remove_prefix(skip->first);
        target.remove_prefix(skip->second);
        Position in_query = offsets.back() + static_cast<Position>(skip->first);
        offsets.insert(offsets.end(), skip->second, in_query);
        const auto run_bp = std::ranges::mismatch(query, target).in1 - query.begin();
        for (Position base = 0; base < run_bp; ++base) offsets.push_back(++in_query);
        query.remove_prefix(run_bp);
        target.remove_prefix(run_bp);
    }
}

}  // namespace

std::optional<Position> edit_distance(std::string_view a, std::string_view b, Position max_edits) {
    // The cost grows with the bound, so small ones are tried first.
    constexpr Position first_bound = 256;
    constexpr Position growth = 8;
    const Position least = std::abs(std::ssize(a) - std::ssize(b));
    if (least > max_edits) return std::nullopt;
    if (max_edits * (max_edits - least + 1) <= edlib_steps_per_base * std::ssize(a)) {
        return distance_by_diagonals(a, b, static_cast<int>(max_edits));
    }
    for (Position bound = first_bound;; bound *= growth) {
        const EditAlignment alignment(a, b, std::min(bound, max_edits), EDLIB_MODE_NW, EDLIB_TASK_DISTANCE);
        if (alignment.exists() && alignment->editDistance <= max_edits) return alignment->editDistance;
        if (bound >= max_edits) return std::nullopt;
    }
}

std::optional<int> edits_within(std::string_view read, std::string_view target, int max_edits) {
    // Most reads fit either perfectly or not at all, which takes a tenth of an alignment's time to see.
    const int least = fewest_edits(read, target);
    if (least > max_edits) return std::nullopt;
    if (least == 0 && target.find(read) != std::string_view::npos) return 0;
    const EditAlignment alignment(read, target, max_edits, EDLIB_MODE_HW, EDLIB_TASK_DISTANCE);
    if (!alignment.exists() || alignment->editDistance > max_edits) return std::nullopt;
    return alignment->editDistance;
}

bool are_alike(std::string_view a, std::string_view b, double divergence) {
    return edit_distance(a, b, share_of(std::max(a.size(), b.size()), divergence)).has_value();
}

std::optional<Interval> locate(std::string_view query, std::string_view target, double divergence) {
    if (query.empty() || target.empty()) return std::nullopt;
    const EditAlignment alignment(query, target, share_of(query.size(), divergence), EDLIB_MODE_HW, EDLIB_TASK_LOC);
    if (!alignment.exists()) return std::nullopt;
    return Interval{alignment->startLocations[0], alignment->endLocations[0] + 1};
}

std::vector<Position> query_offsets(std::string_view query, std::string_view target, Reach reach, double divergence) {
    // Piece by piece, the cost is linear. The end of each is aligned again with the next, which knows what follows.
    constexpr std::size_t piece_bp = 250;
    constexpr std::size_t redone_bp = 30;
    std::vector<Position> offsets{0};
    const auto query_left = [&] { return query.substr(offsets.back()); };
    const auto target_left = [&] { return target.substr(offsets.size() - 1); };
    while (true) {
        add_plain_offsets(query_left(), target_left(), offsets);
        if (std::min(query_left().size(), target_left().size()) < piece_bp + piece_bp / 2 ||
            !add_offsets(query_left().substr(0, piece_bp), target_left().substr(0, piece_bp + piece_bp / 4),
                         EDLIB_MODE_SHW, divergence, offsets)) {
            break;
        }
        offsets.resize(offsets.size() - redone_bp);
    }
    const bool is_whole = reach == Reach::whole;
    const std::string_view rest = is_whole ? target_left() : target_left().substr(0, 2 * query_left().size());
    if (add_offsets(query_left(), rest, is_whole ? EDLIB_MODE_NW : EDLIB_MODE_SHW, divergence, offsets) && is_whole) {
        offsets.back() = std::ssize(query);
    }
    offsets.resize(target.size() + 1, -1);
    return offsets;
}

}  // namespace svsignal
