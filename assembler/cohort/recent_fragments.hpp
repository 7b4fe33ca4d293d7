#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "assembler/cohort/coloured_graph.hpp"

namespace svsignal {

/// The fragments of a path's last stretch, in a graph whose colours are fragments. From one fork to the next the
/// stretch changes by a unitig or two, so only those are counted anew.
class RecentFragments {
public:
    explicit RecentFragments(const ColouredGraph& graph) : graph_(graph), weights_(graph.colours) {}

    void move_to(std::vector<std::size_t> stretch);
    /// The shares of their fragments that the stretch's other unitigs have on `unitig`, added up.
    [[nodiscard]] double affinity(std::size_t unitig) const;

private:
    /// What each fragment of `unitig` adds to its weight.
    [[nodiscard]] std::int64_t share_in(std::size_t unitig) const;
    void count(std::span<const std::size_t> unitigs, std::span<const std::size_t> except, int sign);

    const ColouredGraph& graph_;
    /// Sorted.
    std::vector<std::size_t> stretch_;
    /// By fragment.
    std::vector<std::int64_t> weights_;
};

}  // namespace svsignal
