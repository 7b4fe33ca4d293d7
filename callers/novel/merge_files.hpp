#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "callers/novel/merge.hpp"

namespace svsignal {

inline constexpr std::string_view supercontigs_name = "supercontigs.fa";

/// Writes each sample's contigs to `SAMPLE.fa` in `folder`.
void write_sample_contigs(const Cohort& cohort, const StrayReadOptions& options, const std::filesystem::path& folder,
                          const Observer& observer);

/// Writes `supercontigs.fa`, `graph.gfa`, `colours.csv` and `presence.tsv`.
void write_merge(const Merge& merge, const std::filesystem::path& folder);

/// Writes `placements.tsv`: every place of each supercontig, or that it has none.
void write_placements(const Merge& merge, const Cohort& cohort, const std::filesystem::path& folder);

/// Those that `write_merge` left in `folder`.
[[nodiscard]] std::vector<std::string> read_supercontigs(const std::filesystem::path& folder);

}  // namespace svsignal
