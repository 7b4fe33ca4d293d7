#pragma once

#include <vector>

#include "libsignal/extraction/alignment.hpp"
#include "libsignal/genome/reference.hpp"

namespace svsignal {

/// Whether SEQ has `=` for bases that are the reference's, as `samtools calmd -e` writes it.
[[nodiscard]] bool refers_to_reference(const Alignment& alignment);

/// A view of the record with those bases spelled out, in `room`. `contig` is its own in `reference`.
[[nodiscard]] Alignment with_reference_bases(Alignment alignment, const Reference& reference, ContigId contig,
                                             std::vector<std::uint8_t>& room);

}  // namespace svsignal
