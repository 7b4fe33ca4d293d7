#pragma once

#include "benchmark/scoring/bench.hpp"

namespace svsignal::bench {

/// Writes the tables, and `params.json`, `log.txt` and `summary.json` with Truvari's keys, into `folder`, which
/// stands in for the request's and has a folder for each of several callers.
void write_summaries(const Request& request, const Result& result, const std::filesystem::path& folder);

}  // namespace svsignal::bench
