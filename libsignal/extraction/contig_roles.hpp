#pragma once

#include <optional>
#include <span>
#include <vector>

#include "libsignal/extraction/alignment_file.hpp"
#include "libsignal/store/records.hpp"
#include "libsignal/store/sample.hpp"

namespace svsignal {

/// For each contig, what the header's `TP` and `AH` fields or else its name say.
[[nodiscard]] std::vector<ContigRole> declared_roles(const AlignmentFile& file);

/// The stretch over which `read` or its pair steps back, if that is most of its contig.
[[nodiscard]] std::optional<Region> wrap_of(const EvidenceRead& read, const Contig& contig);

/// Makes circular each linear contig whose reads run from the end of their extent on into its start.
void close_circles(std::span<const Region> wraps, std::span<const Region> extents, InputKind kind,
                   std::span<ContigRole> roles);

}  // namespace svsignal
