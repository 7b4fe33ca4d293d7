#pragma once

#include "callers/discovery/survey.hpp"
#include "callers/samples/cohort.hpp"

namespace svsignal {

/// Whether the depth between the cuts of a forward or backward jump allows the deletion or duplication that the jump
/// suggests. If not, the sample moved or copied something else there, and the junction is a pair of breakends.
[[nodiscard]] bool depth_allows_copy_change(const Sighting& sighting, const Cohort& cohort);

}  // namespace svsignal
