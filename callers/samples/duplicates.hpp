#pragma once

#include <span>
#include <vector>

#include "libsignal/store/records.hpp"
#include "libsignal/store/sample.hpp"

namespace svsignal {

/// The sorted `fragment`s of those `reads` that repeat another's molecule, in libraries with unmarked duplicates. The
/// same copy is kept at both ends of a pair.
[[nodiscard]] std::vector<std::uint64_t> find_duplicates(std::span<const EvidenceRead> reads, const Sample& sample);

void drop_duplicates(std::vector<EvidenceRead>& reads, const Sample& sample);

}  // namespace svsignal
