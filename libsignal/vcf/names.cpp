#include "libsignal/vcf/names.hpp"

#include <algorithm>

#include "libsignal/error.hpp"

namespace svsignal::vcf {
namespace {

constexpr std::string_view reserved_in_info = " %,;=";
/// As in `%3B`.
constexpr std::size_t code_characters = 3;

std::string percent_code(char letter) { return fmt::format("%{:02X}", static_cast<int>(letter)); }

}  // namespace

bool can_name_contig(std::string_view name) {
    return !name.starts_with('#') && !name.starts_with('"') && name.find_first_of(",<>") == std::string_view::npos;
}

void check_contig_name(std::string_view source, std::string_view name) {
    if (can_name_contig(name)) return;
    throw Error(
        "{}: VCF cannot hold the contig name '{}'; rename it, without , < > or a leading # or quote, in every input",
        source, name);
}

std::string contig_line(std::string_view name, Position length) {
    if (can_name_contig(name)) return fmt::format("##contig=<ID={},length={}>", name, length);
    // Such a contig does no harm as long as no record lies on it.
    return fmt::format("##svsignal_unlisted_contig=name {}", info_value(name));
}

std::string info_value(std::string_view text) {
    std::string value;
    for (const char letter : text) {
        value +=
            reserved_in_info.find(letter) == std::string_view::npos ? std::string(1, letter) : percent_code(letter);
    }
    return value;
}

std::string text_of_info(std::string_view value) {
    std::string text;
    while (!value.empty()) {
        const auto coded = std::ranges::find(reserved_in_info, value.substr(0, code_characters), percent_code);
        const bool is_code = coded != reserved_in_info.end();
        text += is_code ? *coded : value.front();
        value.remove_prefix(is_code ? code_characters : 1);
    }
    return text;
}

}  // namespace svsignal::vcf
