#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "libsignal/store/store.hpp"
#include "tools/report/call_list.hpp"

namespace svsignal::report {

/// The contigs worth a place in a picture of the whole genome, laid end to end: the longer ones among those with calls
/// or reads.
class GenomeAxis {
public:
    /// Of the whole axis, between two contigs.
    static constexpr double gap_share = 0.005;

    GenomeAxis(const CallList& list, std::span<const Store> stores);

    struct Part {
        Region region;
        std::string label;
        /// From 0 to 1 along the axis, which leaves small gaps between contigs.
        double from = 0;
        double to = 0;
    };

    [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
    [[nodiscard]] Position total_bp() const { return total_bp_; }
    /// Nothing on a contig that is left out.
    [[nodiscard]] std::optional<double> share(Place place) const;

private:
    std::vector<Part> parts_;
    Position total_bp_ = 0;
};

}  // namespace svsignal::report
