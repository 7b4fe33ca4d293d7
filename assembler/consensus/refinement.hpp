#pragma once

#include <span>
#include <string>
#include <string_view>

namespace svsignal {

/// Edits a short `consensus` base by base for as long as that makes its noisy `readings` likelier, summed over all
/// their alignments, as in Quiver (Chin et al. 2013). A vote goes by one alignment, and so loses bases in runs.
[[nodiscard]] std::string refined(std::string consensus, std::span<const std::string_view> readings);

}  // namespace svsignal
