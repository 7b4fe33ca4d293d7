#pragma once

#include <optional>

#include "libsignal/genome/reference.hpp"

namespace svsignal {

struct TandemRepeat {
    Region region;
    /// The usual distance between two copies of a word.
    Position period_bp = 0;
};

/// The tandem repeat, with units of up to 2 kb that may differ, that holds most of `region`.
[[nodiscard]] std::optional<TandemRepeat> find_tandem_repeat(const Region& region, const Reference& reference);

}  // namespace svsignal
