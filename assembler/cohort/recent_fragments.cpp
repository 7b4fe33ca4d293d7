#include "assembler/cohort/recent_fragments.hpp"

#include <algorithm>

namespace svsignal {
namespace {

/// Shares are whole numbers, so that taking one away leaves nothing behind.
constexpr std::int64_t whole_share = std::int64_t{1} << 32;

}  // namespace

std::int64_t RecentFragments::share_in(std::size_t unitig) const {
    return whole_share / std::max<std::int64_t>(1, std::ssize(graph_.unitigs[unitig].holdings));
}

void RecentFragments::count(std::span<const std::size_t> unitigs, std::span<const std::size_t> except, int sign) {
    std::vector<std::size_t> changed;
    std::ranges::set_difference(unitigs, except, std::back_inserter(changed));
    for (const std::size_t unitig : changed) {
        const std::int64_t share = sign * share_in(unitig);
        for (const Holding holding : graph_.unitigs[unitig].holdings) weights_[holding.colour] += share;
    }
}

void RecentFragments::move_to(std::vector<std::size_t> stretch) {
    std::ranges::sort(stretch);
    count(stretch_, stretch, -1);
    count(stretch, stretch_, 1);
    stretch_ = std::move(stretch);
}

double RecentFragments::affinity(std::size_t unitig) const {
    const std::int64_t own_share = std::ranges::count(stretch_, unitig) * share_in(unitig);
    std::int64_t sum = 0;
    for (const Holding holding : graph_.unitigs[unitig].holdings) sum += weights_[holding.colour] - own_share;
    return static_cast<double>(sum) / whole_share;
}

}  // namespace svsignal
