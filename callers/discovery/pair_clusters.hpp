#pragma once

#include <span>
#include <vector>

#include "callers/discovery/survey.hpp"
#include "callers/samples/cohort.hpp"

namespace svsignal {

/// The imprecise junctions that groups of one sample's discordant pairs suggest, each with the cut among `reads` first.
[[nodiscard]] std::vector<Sighting> cluster_pairs(std::span<const EvidenceRead> reads, const Cohort& cohort,
                                                  std::size_t sample);

/// The cut that reads keeping `side` lie before, all of them within `reach_bp` of it.
[[nodiscard]] Breakend cut_beyond(std::span<const Region> reads, Side side, Position reach_bp);

}  // namespace svsignal
