#pragma once

#include <optional>

#include "callers/evidence/evidence.hpp"
#include "callers/samples/cohort.hpp"
#include "callers/variant.hpp"

namespace svsignal {

/// The depth of what a deletion or duplication changes, if it tells more than the sample's `reads` at the junction do.
[[nodiscard]] std::optional<DepthRatio> depth_evidence(const Variant& variant, const Member& member,
                                                       const Evidence& reads);

}  // namespace svsignal
