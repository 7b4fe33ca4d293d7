#include "callers/samples/fragment_model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace svsignal {
namespace {

/// PopDel's kernel, exp(-j^2 / 40).
constexpr double min_bandwidth_bp = 4.5;
/// Beyond this many deviations a pair is more likely a chimera or a variant than a long fragment.
constexpr double reach_deviations = 5;

/// Silverman's rule, so that a few hundred pairs give a smooth curve too.
double bandwidth_bp(const Library& library) {
    const double pairs = std::accumulate(library.fragment_counts.begin(), library.fragment_counts.end(), 1.0);
    return std::max(min_bandwidth_bp, 1.06 * library.fragment_deviation_bp * std::pow(pairs, -0.2));
}

}  // namespace

FragmentModel::FragmentModel(const Library& library)
    : reach_bp_(library.read_length_bp), faces_outward_(library.orientation == PairOrientation::outward) {
    if (library.orientation != PairOrientation::inward && !faces_outward_) return;
    const auto spread_bp = static_cast<Position>(reach_deviations * library.fragment_deviation_bp);
    reach_bp_ = std::max({reach_bp_, library.max_fragment_bp, library.median_fragment_bp + spread_bp});

    const double bandwidth = bandwidth_bp(library);
    const auto radius_bp = static_cast<Position>(4 * bandwidth);
    std::vector<double> kernel;
    for (Position offset = 0; offset <= radius_bp; ++offset) {
        kernel.push_back(std::exp(-0.5 * std::pow(static_cast<double>(offset) / bandwidth, 2)));
    }
    density_.resize(reach_bp_ + 1);
    for (Position length = 0; length < std::min(std::ssize(library.fragment_counts), reach_bp_ + 1); ++length) {
        const auto count = static_cast<double>(library.fragment_counts[length]);
        for (Position at = std::max<Position>(0, length - radius_bp); at <= std::min(reach_bp_, length + radius_bp);
             ++at) {
            density_[at] += static_cast<float>(count * kernel[std::abs(at - length)]);
        }
    }
    const float peak = *std::ranges::max_element(density_);
    if (peak == 0) density_.clear();
    for (float& value : density_) value /= peak;
}

}  // namespace svsignal
