#pragma once

#include <vector>

#include "libsignal/vcf/header.hpp"

namespace svsignal {

/// Rewrites each junction within a contig as one symbolic DEL, DUP, INV or INS, and declares the fields that this
/// adds. The two junctions of an inversion give one record; a lone one is flagged INV3 or INV5. The order is not kept.
[[nodiscard]] std::vector<vcf::SvRecord> join_breakends(std::vector<vcf::SvRecord> records, vcf::Header& header);

}  // namespace svsignal
