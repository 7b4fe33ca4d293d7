#pragma once

#include <array>
#include <string_view>

#include "libsignal/store/store.hpp"
#include "libsignal/track/region_set.hpp"
#include "tools/callsets/adjacency/adjacency.hpp"

namespace svsignal {

/// In the order in which they are applied.
inline constexpr std::array<std::string_view, 5> adjacency_filter_names{"depth", "gaps", "segmental-duplications",
                                                                        "score", "cohort"};

struct AdjacencyFilterOptions {
    /// The samples' stores, which the depth and score filters need.
    std::span<const Store> stores;
    std::optional<RegionSet> segmental_duplications;
    std::vector<std::string> skipped;
};

/// How many adjacencies each filter removed; nothing for one that was skipped or lacked its input.
using AdjacencyFilterCounts = std::array<std::optional<std::size_t>, adjacency_filter_names.size()>;

/// Removes the likely artefacts and common variants from sorted `adjacencies`, as in Heller's dissertation (2020).
/// One bad end is enough.
AdjacencyFilterCounts filter_adjacencies(std::vector<Adjacency>& adjacencies, const Reference& reference,
                                         const AdjacencyFilterOptions& options);

}  // namespace svsignal
