#pragma once

#include <cstdint>
#include <cstring>

// Eight ASCII bases in one machine word, to compare them at once.

namespace svsignal {

inline constexpr std::uint64_t each_byte = 0x0101010101010101;
/// Of each letter, the bits that tell which it is and the one that tells its case.
inline constexpr std::uint64_t letter_bits = 0x1F * each_byte;
inline constexpr std::uint64_t case_bits = 0x20 * each_byte;

[[nodiscard]] inline std::uint64_t eight_letters(const char* first) {
    std::uint64_t word = 0;
    std::memcpy(&word, first, sizeof word);
    return word;
}

}  // namespace svsignal
