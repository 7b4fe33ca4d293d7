#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace svsignal {

/// The code of every character that is not A, C, G or T.
inline constexpr std::uint8_t unknown_base = 4;

inline constexpr std::array<std::uint8_t, 256> base_codes = [] {
    std::array<std::uint8_t, 256> codes{};
    codes.fill(unknown_base);
    for (std::uint8_t code = 0; code < unknown_base; ++code) {
        codes[static_cast<unsigned char>("ACGT"[code])] = code;
        codes[static_cast<unsigned char>("acgt"[code])] = code;
    }
    return codes;
}();

/// 0 to 3 for A, C, G and T in either case.
[[nodiscard]] constexpr std::uint8_t code_of(char base) { return base_codes[static_cast<unsigned char>(base)]; }
[[nodiscard]] constexpr char base_of(std::uint8_t code) { return "ACGTN"[code]; }
[[nodiscard]] constexpr char complement(char base) { return "TGCAN"[code_of(base)]; }

[[nodiscard]] inline std::string reverse_complement(std::string_view bases) {
    std::string result(bases.rbegin(), bases.rend());
    for (char& base : result) base = complement(base);
    return result;
}

/// In upper case, with N for whatever is not A, C, G or T.
[[nodiscard]] inline std::string plain_bases(std::string_view text) {
    std::string bases(text);
    for (char& base : bases) base = base_of(code_of(base));
    return bases;
}

/// Scaffolders join contigs with at least this many N, whatever lies between them.
inline constexpr std::ptrdiff_t min_scaffold_gap_bp = 10;

[[nodiscard]] inline bool has_scaffold_gap(std::string_view bases) {
    return bases.find(std::string(min_scaffold_gap_bp, 'N')) != std::string_view::npos;
}

}  // namespace svsignal
