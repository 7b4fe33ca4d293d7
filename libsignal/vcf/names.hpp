#pragma once

#include <string>
#include <string_view>

#include "libsignal/genome/coordinates.hpp"

// How names from the user's files are spelled in VCF.

namespace svsignal::vcf {

/// False for a name that would break a header line or a record. The specification forbids a few more characters, but
/// readers take those.
[[nodiscard]] bool can_name_contig(std::string_view name);
/// Throws unless `can_name_contig`, naming `source`.
void check_contig_name(std::string_view source, std::string_view name);

/// The header line for a contig, without its end: a mere comment unless `can_name_contig`.
[[nodiscard]] std::string contig_line(std::string_view name, Position length);

/// With the characters that mean something in INFO percent-encoded.
[[nodiscard]] std::string info_value(std::string_view text);
/// The text that `info_value` was given.
[[nodiscard]] std::string text_of_info(std::string_view value);

}  // namespace svsignal::vcf
