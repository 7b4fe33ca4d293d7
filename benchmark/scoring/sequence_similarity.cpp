#include "benchmark/scoring/sequence_similarity.hpp"

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "libsignal/sequence/edit_distance.hpp"

namespace svsignal::bench {
namespace {

/// Truvari's limit for comparing first rotations.
constexpr std::size_t short_sequence_bp = 500;
/// Most alleles that match differ by no more edits than this, beyond their lengths.
constexpr int first_extra_edits = 8;
/// `doubled` is a sequence twice over, so that every rotation is a view of it.
std::string_view rotation(std::string_view doubled, Position start) {
    const Position length = std::ssize(doubled) / 2;
    return doubled.substr((start % length + length) % length, length);
}

std::string_view first_rotation(std::string_view doubled) {
    const std::size_t length = doubled.size() / 2;
    std::string_view first = doubled.substr(0, length);
    for (std::size_t start = 1; start < length; ++start) {
        if (doubled[start] <= first.front()) first = std::min(first, doubled.substr(start, length));
    }
    return first;
}

/// The band widens for all pairs together, so that one close pair spares aligning the distant ones in full.
int least_edit_distance(const std::vector<std::pair<std::string_view, std::string_view>>& pairs) {
    const auto floor = static_cast<int>(std::abs(std::ssize(pairs[0].first) - std::ssize(pairs[0].second)));
    for (int extra = first_extra_edits;; extra = 4 * extra + floor) {
        std::optional<int> least;
        for (const auto& [first, second] : pairs) {
            const int limit = least ? *least - 1 : floor + extra;
            if (const auto distance = edit_distance(first, second, limit)) least = static_cast<int>(*distance);
            if (least == floor) break;
        }
        if (least) return *least;
    }
}

}  // namespace

double sequence_similarity(std::string_view first, std::string_view second, Position shift) {
    if (first == second) return 1;
    if (first.empty() || second.empty()) return 0;
    const std::string first_twice = std::string(first).append(first);
    const std::string second_twice = std::string(second).append(second);
    std::vector<std::pair<std::string_view, std::string_view>> pairs{{first, second}};
    if (shift != 0) {
        for (const Position start : {shift, -shift}) {
            pairs.emplace_back(first, rotation(second_twice, start));
            pairs.emplace_back(rotation(first_twice, start), second);
        }
        if (std::max(first.size(), second.size()) < short_sequence_bp) {
            pairs.emplace_back(first_rotation(first_twice), first_rotation(second_twice));
        }
    }
    const auto total = static_cast<double>(first.size() + second.size());
    return (total - least_edit_distance(pairs)) / total;
}

}  // namespace svsignal::bench
