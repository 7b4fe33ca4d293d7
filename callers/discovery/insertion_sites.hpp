#pragma once

#include <functional>
#include <span>

#include "callers/discovery/contig_reading.hpp"

namespace svsignal {

/// A confidently placed read whose mate lies beyond a cut that keeps `side`.
struct Anchor {
    Region region;
    Side side = Side::left;
};

struct Anchors {
    std::span<const Anchor> reads;
    /// How many must face a cut to stand in for a contig.
    int min_reads = 0;
    Position reach_bp = 0;
    /// Whether nothing was sequenced beyond a cut, so that none can face it from there.
    std::function<bool(const Breakend&)> ends_coverage = [](const Breakend&) { return false; };
};

/// Turns two departures that face each other into one insertion, unless they are the two junctions of an inversion or
/// of a reciprocal translocation. Where they lead to the two ends of one stretch of the reference, that is its source
/// and fills it; otherwise its middle stays unknown. `anchors` stand in for an end without a contig. A
/// lone departure at the edge of the coverage is also proposed as an insertion, whose other end is not seen.
void join_departures(ContigReading& reading, const Anchors& anchors, const Reference& reference);

}  // namespace svsignal
