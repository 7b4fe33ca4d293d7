#pragma once

#include <optional>
#include <vector>

#include "callers/samples/cohort.hpp"
#include "callers/variant.hpp"

// A circle is cut open at its origin to be a contig. A junction on it changes either of two arcs, and the one across
// the origin is written as a region that runs past the contig's end.

namespace svsignal {

/// Drops the proposals that only join a contig's last base to its first. On a circular contig, restates a jump over
/// more than half of it as the deletion, duplication or insertion across the origin.
void restate_across_origins(std::vector<Variant>& proposals, const Cohort& cohort);

/// The same for an inversion, whose two arcs give the same sample. Nothing if it has the shorter one already.
[[nodiscard]] std::optional<Variant> inversion_across_origin(const Variant& variant, const Cohort& cohort);

}  // namespace svsignal
