#pragma once

#include <string>
#include <vector>

#include "callers/junction.hpp"

namespace svsignal {

/// Where `bases` leave the reference within `window`, by the alignment of their flanks on either strand. Two flanks
/// that face each other give one insertion, which has a gap where `bases` have Ns. Else each flank at an end of `bases`
/// gives an `open_junction`.
[[nodiscard]] std::vector<Junction> junctions_by_flanks(const std::string& bases, const Region& window,
                                                        const Reference& reference);

/// Whether `junction`, from `junctions_by_flanks`, is an open one.
[[nodiscard]] bool is_open(const Junction& junction);

/// The insertion that two open junctions make if they face each other, and `left` keeps the left of its cut. It has a
/// gap unless their bases overlap.
[[nodiscard]] std::optional<Junction> insertion_between(const Junction& left, const Junction& right,
                                                        const Reference& reference);

}  // namespace svsignal
