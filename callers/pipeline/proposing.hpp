#pragma once

#include <vector>

#include "callers/pipeline/pipeline.hpp"

namespace svsignal {

/// What the callers propose, window by window: in and around the wanted regions, and at the distant ends of what they
/// find there, since those can change what it is.
[[nodiscard]] std::vector<Variant> discover(const Cohort& cohort, const CallOptions& options, const Observer& observer);

}  // namespace svsignal
