#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "libsignal/genome/coordinates.hpp"

namespace svsignal {

/// Two noisy reads of one sequence differ by less, and unrelated ones by more.
inline constexpr double max_reading_divergence = 0.35;

/// The Levenshtein distance, if it is at most `max_edits`.
[[nodiscard]] std::optional<Position> edit_distance(std::string_view a, std::string_view b, Position max_edits);

/// The edits of the best alignment of all of `read` to any part of `target`, if there are at most `max_edits`. Both are
/// in upper case.
[[nodiscard]] std::optional<int> edits_within(std::string_view read, std::string_view target, int max_edits);

/// Whether the edits between the two are at most `divergence` of the longer one's length.
[[nodiscard]] bool are_alike(std::string_view a, std::string_view b, double divergence);

/// Where `query` lies in `target`, with edits in at most `divergence` of its bases.
[[nodiscard]] std::optional<Interval> locate(std::string_view query, std::string_view target, double divergence);

/// How much of the target a query stands for.
enum class Reach : std::uint8_t { whole, start };

/// For each offset of `target`, the one in `query` that is aligned to it; -1 beyond the query's end, and from where
/// it has edits in over `divergence` of its bases.
[[nodiscard]] std::vector<Position> query_offsets(std::string_view query, std::string_view target, Reach reach,
                                                  double divergence);

}  // namespace svsignal
