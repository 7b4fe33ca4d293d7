#include "libsignal/extraction/platform.hpp"

#include <array>

#include "libsignal/vcf/text_fields.hpp"

namespace svsignal {

Platform platform_named(std::string_view name) {
    const std::string stated = vcf::upper_case(name);
    if (stated == "ONT" || stated.find("NANOPORE") != std::string::npos) return Platform::nanopore;
    if (stated.starts_with("PACBIO")) return Platform::pacbio;
    if (stated == "IONTORRENT" || stated == "LS454" || stated == "ULTIMA") return Platform::flow;
    return stated.empty() ? Platform::unknown : Platform::other;
}

std::string_view sam_name(Platform platform) {
    return std::array{"", "ONT", "PACBIO", "", ""}[static_cast<std::size_t>(platform)];
}

}  // namespace svsignal
