#pragma once

#include <span>
#include <vector>

#include "tools/callsets/cohort/dosage_matrix.hpp"

namespace svsignal::cohort {

struct Component {
    /// Of the founders' total variance.
    double variance_share = 0;
    /// One for each sample. The farthest from zero is positive.
    std::vector<double> scores;
};

/// Up to `count` components of the standardised dosages, the greatest first. They are fitted to the founders, lest each
/// family make one of its own, and the other samples are projected. Time is linear in both samples and markers.
[[nodiscard]] std::vector<Component> principal_components(std::span<const Marker> markers, const Samples& samples,
                                                          int count);

}  // namespace svsignal::cohort
