#pragma once

#include <array>
#include <vector>

#include "libsignal/store/store.hpp"
#include "predictors/gc_content.hpp"

namespace svsignal {

/// The upper one of an even number; 0 of none.
[[nodiscard]] double median_of(std::vector<double> values);

/// Exact to the base, and so dearer than the depth bins.
[[nodiscard]] double mean_coverage(const Store& store, const Region& region);

/// Whether reads map uniquely enough in `bin` for its depth to count copies. An empty bin passes.
[[nodiscard]] bool is_mappable(const DepthBin& bin, double sample_depth);

/// What depth to expect of a sample, and how far it strays where nothing is amiss.
class DepthCalibration {
public:
    /// Looks at a bounded number of evenly spaced places. Where those are too few, as in a slice, it assumes no GC bias
    /// and the noise of a poor library.
    DepthCalibration(const Store& store, const GcContent& gc_content);

    [[nodiscard]] double expected_depth(int gc_percent) const { return levels_.at(gc_percent).depth; }
    /// False for a GC content too rare to measure, or one at which the library all but fails.
    [[nodiscard]] bool is_reliable(int gc_percent) const { return levels_.at(gc_percent).is_reliable; }
    /// The standard deviation of observed over expected depth, across `length_bp` bases with the usual copies.
    [[nodiscard]] double ratio_error(Position length_bp) const;

private:
    struct Level {
        double depth = 0;
        bool is_reliable = false;
    };
    struct Observation {
        int gc_percent = 0;
        double depth = 0;
    };
    using Window = std::vector<Observation>;

    static std::vector<Window> observe(const Store& store, const GcContent& gc_content);
    void fit_levels(const std::vector<Window>& windows);
    void fit_noise(const std::vector<Window>& windows);
    /// The variance that independent fragments alone would give a ratio.
    [[nodiscard]] double counting_variance(Position length_bp) const;

    double depth_;
    /// The sequenced bases of one fragment, which come and go together.
    double fragment_bases_;
    std::array<Level, 101> levels_;
    /// The variance of one bin over its counting variance.
    double overdispersion_ = 2;
    /// The standard deviation that no length averages away.
    double waviness_ = 0.08;
};

}  // namespace svsignal
