#pragma once

#include <string_view>
#include <vector>

#include "libsignal/genome/coordinates.hpp"

namespace svsignal {

/// Errors and small variants take an alignment no further from the diagonal.
inline constexpr Position extension_band_bp = 24;

/// The best alignment of a prefix of one sequence to any prefix of another.
struct GappedExtension {
    int score = 0;
    Position other_bp = 0;
};

/// For each length of a prefix of `bases`. Once the two have clearly parted, the score just goes on falling.
[[nodiscard]] std::vector<GappedExtension> extensions(std::string_view bases, std::string_view other);
/// For each length of a suffix of `bases`.
[[nodiscard]] std::vector<GappedExtension> backward_extensions(std::string_view bases, std::string_view other);

}  // namespace svsignal
