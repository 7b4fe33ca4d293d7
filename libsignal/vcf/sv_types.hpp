#pragma once

#include <array>

#include "libsignal/vcf/sv_record.hpp"

namespace svsignal::vcf {

/// Every type, in the order of the enumeration.
inline constexpr std::array sv_types{SvType::deletion,    SvType::insertion, SvType::duplication, SvType::inversion,
                                     SvType::copy_number, SvType::breakend,  SvType::other};

}  // namespace svsignal::vcf
