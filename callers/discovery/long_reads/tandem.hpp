#pragma once

#include <optional>

#include "callers/discovery/long_reads/signature_index.hpp"

namespace svsignal {

/// The bases of which `insertion` is one or more further copies in tandem, unless they are under `min_unit_bp` or the
/// reference has them in tandem already.
[[nodiscard]] std::optional<Region> copied_unit(const Junction& insertion, const Reference& reference,
                                                Position min_unit_bp = min_duplication_bp);

/// The copies of `unit` that most of the reads have that span a duplication of it.
[[nodiscard]] std::optional<int> tandem_copies(const Region& unit, const SignatureIndex& signatures);

}  // namespace svsignal
