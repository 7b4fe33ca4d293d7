#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "assembler/local/assembler.hpp"

namespace svsignal {

struct LaidRead {
    std::uint32_t read = 0;
    /// On the contig. It may overhang an end by a few bases.
    Interval place;
    /// At good bases.
    int mismatches = 0;
};

/// A contig with the reads that lie on it from end to end.
struct Layout {
    std::string bases;
    /// By read.
    std::vector<LaidRead> reads;
    bool has_estimated_repeat = false;
};

/// Lays the reads on a path, cuts it to the shortest part that holds them all, and corrects it to their consensus.
[[nodiscard]] Layout lay_out(std::string_view path, std::span<const AssemblyRead> reads);

/// From the first base that two reads cover to the last.
[[nodiscard]] Interval core_of(const Layout& layout);

/// Finds the tandem repeats that no read spans, which a path goes round only as often as single reads demand. Marks
/// the layout, and adds the copies that the weight of the reads inside calls for.
void estimate_repeat_copies(Layout& layout);

}  // namespace svsignal
