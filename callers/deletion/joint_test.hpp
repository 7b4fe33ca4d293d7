#pragma once

#include <optional>
#include <span>
#include <vector>

#include "callers/samples/cohort.hpp"

// The joint deletion test of PopDel (Niehus, dissertation, FU Berlin, 2022), for one small window.

namespace svsignal {

/// The window's width.
inline constexpr Position test_window_bp = 30;

/// A library as the test sees it.
struct PairLibrary {
    const Library* library;
    const FragmentModel* fragments;

    /// The density of a pair's excess over the median length, among the pairs that touch a window.
    [[nodiscard]] double density(double excess_bp) const;
};

/// A pair whose unread middle touches the window.
struct ActivePair {
    Region left_read;
    /// Its length less the library's median.
    Position excess_bp = 0;
    std::uint16_t library = 0;
};

struct SamplePairs {
    std::vector<PairLibrary> libraries;
    std::vector<ActivePair> pairs;
};

struct DeletionFit {
    double length_bp = 0;
    double allele_frequency = 0;
    double log_likelihood_ratio = 0;
    /// By sample.
    std::vector<double> carrier_probabilities;
};

/// The deletion length that one sample's pairs suggest, if they are enough on their own to make it worth a test.
[[nodiscard]] std::optional<Position> suggest_length(const SamplePairs& sample);

/// Fits the length and frequency of a deletion and each library's local shift by expectation-maximisation, starting
/// from `length_bp`. Nothing unless the likelihood ratio over all samples is significant.
[[nodiscard]] std::optional<DeletionFit> test_deletion(std::span<const SamplePairs> samples, Position length_bp);

/// Whether `pair` has the length that a deletion of `length_bp` gives.
[[nodiscard]] bool supports_deletion(const ActivePair& pair, const SamplePairs& sample, double length_bp);

}  // namespace svsignal
