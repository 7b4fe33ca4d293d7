#pragma once

#include "callers/variant.hpp"

namespace svsignal {

/// Whether `variant` only says what fills a run of N in the reference, or how long that is.
[[nodiscard]] bool fills_reference_gap(const Variant& variant, const Reference& reference);

}  // namespace svsignal
