#include "libsignal/plot/text.hpp"

#include <algorithm>
#include <bit>
#include <cctype>

#include <fmt/core.h>

namespace svsignal::plot {
namespace {

/// The bytes of the first character of `text`, or 0 if XML does not allow it.
std::size_t character_bytes(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    const std::size_t bytes = std::countl_one(lead);
    if (bytes == 0) return std::iscntrl(lead) != 0 ? 0 : 1;
    if (bytes == 1 || bytes > 4 || bytes > text.size()) return 0;
    char32_t code = lead & (0x7FU >> bytes);
    for (const unsigned char next : text.substr(1, bytes - 1)) {
        if (std::countl_one(next) != 1) return 0;
        code = code << 6U | (next & 0x3FU);
    }
    constexpr char32_t least_code[] = {0, 0, 0xA0, 0x800, 0x10000};
    const bool is_reserved = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF;
    return code < least_code[bytes] || is_reserved ? 0 : bytes;
}

}  // namespace

std::string printable(std::string_view text) { return abridged(text, text.size()); }

std::string abridged(std::string_view text, std::size_t max_bytes) {
    std::string shown;
    while (!text.empty() && shown.size() < max_bytes) {
        const std::size_t bytes = character_bytes(text);
        shown += bytes == 0 ? "?" : text.substr(0, bytes);
        text.remove_prefix(std::max<std::size_t>(bytes, 1));
    }
    return text.empty() ? shown : shown + "…";
}

std::string escape(std::string_view text) {
    std::string escaped;
    for (const char letter : printable(text)) {
        if (std::string_view("&<>\"'").find(letter) == std::string_view::npos) {
            escaped += letter;
        } else {
            escaped += fmt::format("&#{};", static_cast<int>(letter));
        }
    }
    return escaped;
}

}  // namespace svsignal::plot
