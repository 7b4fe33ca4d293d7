#include "tools/callsets/cohort/statistics.hpp"

#include <algorithm>
#include <cmath>

#include <boost/math/special_functions/beta.hpp>

namespace svsignal::cohort {

double fair_coin_p(std::int64_t successes, std::int64_t trials) {
    if (trials == 0) return NAN;
    const auto fewer = static_cast<double>(std::min(successes, trials - successes));
    return std::min(1.0, 2 * boost::math::ibeta(trials - fewer, fewer + 1, 0.5));
}

double welch_p(const Moments& first, const Moments& second) {
    if (first.count < 2 || second.count < 2) return NAN;
    const double first_error = first.variance() / first.count;
    const double second_error = second.variance() / second.count;
    const double error = first_error + second_error;
    if (error <= 0) return NAN;
    const double t_squared = std::pow(first.mean() - second.mean(), 2) / error;
    const double freedom =
        error * error / (std::pow(first_error, 2) / (first.count - 1) + std::pow(second_error, 2) / (second.count - 1));
    return boost::math::ibeta(freedom / 2, 0.5, freedom / (freedom + t_squared));
}

}  // namespace svsignal::cohort
