#include "callers/discovery/background.hpp"

#include <algorithm>
#include <cmath>

#include "predictors/depth_calibration.hpp"

namespace svsignal {
namespace {

constexpr Position reach_bins = 7;
/// The reads of one variant reach into three bins, so it takes more to show a background.
constexpr std::ptrdiff_t min_noisy_bins = 4;
/// Of the sample's depth. A bin with less is a gap in the coverage.
constexpr double min_covered_share = 0.2;
/// The log-likelihood ratio that a Poisson count passes by chance about once in 10,000 times.
constexpr double min_log_ratio = 7;
/// Artefacts recur where the sequence favours them, so they pass that test far more often. A heterozygous junction
/// gives each sign to about three times this share of the depth.
constexpr double min_excess_per_depth = 1.0 / 8;

}  // namespace

Background::Background(const Store& store, ContigId contig, std::span<const Position> places, int min_signs_per_bin) {
    if (places.empty()) return;
    const auto [first, last] = std::ranges::minmax(places);
    const Region region = Region{contig, first, last + 1}.padded(2 * reach_bins * depth_bin_bp);
    first_bin_ = std::max<Position>(region.start, 0) / depth_bin_bp;
    for (const DepthBin& bin : store.depth_bins(region)) bins_.push_back({.depth = bin.confident + bin.uncertain});
    for (const Position place : places) {
        if (const Position bin = place / depth_bin_bp - first_bin_; bin < std::ssize(bins_)) ++bins_[bin].signs;
    }
    const double min_depth = min_covered_share * store.sample().depth;
    std::vector<double> rates;
    for (Position own = 0; own < std::ssize(bins_); ++own) {
        rates.clear();
        std::ptrdiff_t noisy = 0;
        const Position end = std::min(own + reach_bins + 1, std::ssize(bins_));
        for (Position bin = std::max<Position>(0, own - reach_bins); bin < end; ++bin) {
            if (bins_[bin].depth <= min_depth) continue;
            noisy += bins_[bin].signs >= min_signs_per_bin;
            rates.push_back(bins_[bin].signs / bins_[bin].depth);
        }
        if (noisy >= min_noisy_bins && 2 * noisy > std::ssize(rates))
            bins_[own].expected_signs = median_of(rates) * bins_[own].depth;
    }
}

Background::Bin Background::bin_at(Position place) const {
    const Position bin = place / depth_bin_bp - first_bin_;
    return bin >= 0 && bin < std::ssize(bins_) ? bins_[bin] : Bin();
}

bool Background::is_exceeded(std::ptrdiff_t signs, Position place, Position width_bp) const {
    const Bin bin = bin_at(place);
    if (bin.expected_signs == 0) return true;
    const auto seen = static_cast<double>(signs);
    const double expected = bin.expected_signs * static_cast<double>(width_bp) / depth_bin_bp;
    const double excess = seen - expected;
    return excess >= min_excess_per_depth * bin.depth && seen * std::log(seen / expected) - excess >= min_log_ratio;
}

}  // namespace svsignal
