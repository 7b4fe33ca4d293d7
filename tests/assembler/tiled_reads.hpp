#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "assembler/local/assembler.hpp"

namespace svsignal {

/// Flawless unpaired reads that start every `step` bases, the last of them at the end of `bases`.
[[nodiscard]] inline std::vector<AssemblyRead> tiled_reads(std::string_view bases, std::size_t step,
                                                           std::size_t read_bp = 100) {
    std::vector<AssemblyRead> reads;
    for (std::size_t next = 0; next < bases.size() - read_bp + step; next += step) {
        const std::size_t start = std::min(next, bases.size() - read_bp);
        reads.push_back({std::string(bases.substr(start, read_bp)), std::hash<std::string_view>{}(bases) + start});
    }
    return reads;
}

[[nodiscard]] inline std::string repeated(std::string_view unit, int copies) {
    std::string bases;
    for (int copy = 0; copy < copies; ++copy) bases += unit;
    return bases;
}

/// With another base at `offset`.
[[nodiscard]] inline std::string mutated(std::string bases, std::size_t offset) {
    bases[offset] = bases[offset] == 'A' ? 'C' : 'A';
    return bases;
}

}  // namespace svsignal
