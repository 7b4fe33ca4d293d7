#pragma once

#include <span>

#include "callers/samples/cohort.hpp"
#include "callers/variant.hpp"

namespace svsignal {

/// Names the source of each insertion whose bases the reference has in just one place, and says whether the best
/// witness has lost them there. Reads the reference once, as far as the cohort has reads.
void trace_sources(std::span<Variant* const> variants, const Cohort& cohort);

}  // namespace svsignal
