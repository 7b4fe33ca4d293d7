#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "libsignal/genome/coordinates.hpp"
#include "libsignal/plot/text.hpp"

namespace svsignal::report {

using plot::abridged;
using plot::escape;

/// `1,234,567`.
[[nodiscard]] std::string with_commas(std::int64_t number);
/// `1 call`, `1,200 calls`.
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);
/// `312 bp`, `4.25 kb` or `12.1 Mb`.
[[nodiscard]] std::string length_text(Position length_bp);

/// A part of a file name that leads out of no folder, and that no shell or IGV reads anything into.
[[nodiscard]] std::string file_name_part(std::string_view text);

}  // namespace svsignal::report
