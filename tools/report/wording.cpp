#include "tools/report/wording.hpp"

#include <cctype>

#include <fmt/core.h>

namespace svsignal::report {

std::string with_commas(std::int64_t number) {
    std::string digits = std::to_string(number);
    for (auto place = std::ssize(digits) - 3; place > (number < 0 ? 1 : 0); place -= 3) digits.insert(place, 1, ',');
    return digits;
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

std::string length_text(Position length_bp) {
    if (length_bp < 1000) return fmt::format("{} bp", length_bp);
    if (length_bp < 999'500) return fmt::format("{:.3g} kb", length_bp / 1e3);
    return length_bp < 100'000'000 ? fmt::format("{:.3g} Mb", length_bp / 1e6)
                                   : fmt::format("{:.0f} Mb", length_bp / 1e6);
}

std::string file_name_part(std::string_view text) {
    constexpr std::size_t max_letters = 80;
    std::string name(text.substr(0, max_letters));
    for (char& letter : name) {
        if (std::isalnum(static_cast<unsigned char>(letter)) == 0 && letter != '-') letter = '_';
    }
    return name;
}

}  // namespace svsignal::report
