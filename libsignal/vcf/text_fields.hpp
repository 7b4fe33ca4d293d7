#pragma once

#include <charconv>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace svsignal::vcf {

/// The text up to the next `separator`, which is removed from `rest` with it.
inline std::string_view take_field(std::string_view& rest, char separator) {
    const std::string_view field = rest.substr(0, rest.find(separator));
    rest.remove_prefix(std::min(rest.size(), field.size() + 1));
    return field;
}

[[nodiscard]] inline std::string_view first_field(std::string_view text, char separator) {
    return take_field(text, separator);
}

/// Empty fields count, except at the very end.
[[nodiscard]] inline std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> fields;
    while (!text.empty()) fields.push_back(take_field(text, separator));
    return fields;
}

template <typename Texts>
[[nodiscard]] std::string join(const Texts& fields, std::string_view separator) {
    std::string text;
    std::string_view gap;
    for (const auto& field : fields) {
        text.append(gap).append(field);
        gap = separator;
    }
    return text;
}

/// Nothing unless all of `text` is the number.
template <typename Number>
[[nodiscard]] std::optional<Number> to_number(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
    Number number{};
    const auto [stop, error] = std::from_chars(text.begin(), text.end(), number);
    return error == std::errc() && stop == text.end() ? std::optional(number) : std::nullopt;
}

[[nodiscard]] inline std::string upper_case(std::string_view text) {
    std::string upper(text);
    for (char& letter : upper) letter -= letter >= 'a' && letter <= 'z' ? 'a' - 'A' : 0;
    return upper;
}

}  // namespace svsignal::vcf
