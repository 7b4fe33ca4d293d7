#pragma once

#include <span>
#include <vector>

#include "callers/samples/cohort.hpp"

namespace svsignal {

/// A span with its contig, and with its bases where the store has them.
struct PlacedRead {
    Region region;
    Span span;
    const EvidenceRead* evidence = nullptr;
    /// Shared with its mate.
    std::uint64_t fragment = 0;
};

/// The primary reads of one short-read sample in a few regions, grouped by the molecule that they came from.
class Fragments {
public:
    /// Takes the `share` of the molecules that `is_examined` draws.
    Fragments(const Member& member, std::vector<Region> regions, double share = 1);
    Fragments(const Fragments&) = delete;
    Fragments& operator=(const Fragments&) = delete;

    /// One read or two each, the left one first.
    [[nodiscard]] const std::vector<std::span<const PlacedRead>>& all() const { return fragments_; }
    [[nodiscard]] const std::vector<PlacedRead>& reads() const { return reads_; }

private:
    void load(const Member& member, const Region& region, double share);

    std::vector<std::vector<EvidenceRead>> evidence_;
    std::vector<PlacedRead> reads_;
    std::vector<std::span<const PlacedRead>> fragments_;
};

}  // namespace svsignal
