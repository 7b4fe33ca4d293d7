#pragma once

#include <cstdint>

namespace svsignal::cohort {

/// The running sums behind a mean and a variance. Either is not a number until there are enough values.
struct Moments {
    double count = 0;
    double sum = 0;
    double squares = 0;

    void add(double value) { *this = {count + 1, sum + value, squares + value * value}; }
    [[nodiscard]] Moments without(const Moments& part) const {
        return {count - part.count, sum - part.sum, squares - part.squares};
    }
    [[nodiscard]] double mean() const { return sum / count; }
    [[nodiscard]] double variance() const { return (squares - sum * mean()) / (count - 1); }
};

/// The two-sided binomial test against a chance of one half. Not a number if there are no trials.
[[nodiscard]] double fair_coin_p(std::int64_t successes, std::int64_t trials);

/// Welch's two-sided test of equal means. Not a number unless both groups have two values and one group varies.
[[nodiscard]] double welch_p(const Moments& first, const Moments& second);

}  // namespace svsignal::cohort
