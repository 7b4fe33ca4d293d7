#pragma once

#include <optional>
#include <string_view>

#include "callers/junction.hpp"

// Finds the event in a read or consensus anew, by following the reference inwards from both ends. Each function takes
// a `replacement`: a junction that has the sample's bases, flanks included, in place of a stretch of the reference.

namespace svsignal {

struct GapFit {
    Junction junction;
    /// Whether the bases on both sides of the gap are the reference's, but for errors and small variants.
    bool is_close = false;
};

/// The one deletion or insertion that explains `replacement` best, as far left as it fits.
[[nodiscard]] GapFit fit_one_gap(const Junction& replacement, const Reference& reference);

/// The bases that `replacement` has on the other strand.
[[nodiscard]] std::optional<Region> inversion_in(const Junction& replacement, const Reference& reference);

/// Moves each cut of any junction over the inserted bases that go on like the reference, through errors and small
/// variants.
[[nodiscard]] Junction with_cuts_extended(const Junction& junction, const Reference& reference);

}  // namespace svsignal
