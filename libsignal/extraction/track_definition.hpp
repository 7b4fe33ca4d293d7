#pragma once

#include <functional>
#include <string>

#include "libsignal/extraction/alignment.hpp"

namespace svsignal {

/// Is called from several threads at once.
using ReadFilter = std::function<bool(const Alignment&)>;

/// A track of one's own: each alignment that counts towards `coverage` and passes `filter` adds its `value` to its
/// aligned bases.
struct TrackDefinition {
    std::string name;
    ReadFilter filter = [](const Alignment&) { return true; };
    /// Is called from several threads at once, and rounded to a multiple of 2^-20 so that sums are exact.
    std::function<double(const Alignment&)> value = [](const Alignment&) { return 1.0; };
    /// Stands for the two functions when a store is checked for being up to date.
    std::string description;
};

}  // namespace svsignal
