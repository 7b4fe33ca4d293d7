#pragma once

#include <optional>

#include "callers/junction.hpp"
#include "libsignal/store/store.hpp"

// Depth where the sample's own is no guide: in slices and targeted data, and on organelles and plasmids.

namespace svsignal {

/// The median over the bins of `region`; 0 off the contig.
[[nodiscard]] double median_depth(const Store& store, const Region& region);

/// The greater of the depths over some kilobases on each side of `region`.
[[nodiscard]] double depth_around(const Store& store, const Region& region);

/// The part of `region` whose depth counts copies in a slice. That is all of it if it has reads throughout, or if they
/// stop at one end and resume at the other. Otherwise it is the longer stretch with reads at either end, if any.
[[nodiscard]] std::optional<Region> sequenced_part(const Store& store, const Region& region);

/// Whether a target or slice ends at `cut`, so that no reads can be expected of the other side.
[[nodiscard]] bool is_edge_of_coverage(const Store& store, const Breakend& cut);

}  // namespace svsignal
