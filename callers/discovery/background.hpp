#pragma once

#include <span>
#include <vector>

#include "libsignal/store/store.hpp"

namespace svsignal {

/// How thickly one sign, such as a soft clip, is strewn over a stretch of the genome. In a library rich in chimeras, a
/// collapsed repeat or an organelle, chance alone would make every base a locus. A place is judged by the 4 kb to
/// either side, which a window's margin holds.
class Background {
public:
    /// The signs lie at `places`. Where half of the depth bins around have fewer than `min_signs_per_bin`, there is no
    /// background.
    Background(const Store& store, ContigId contig, std::span<const Position> places, int min_signs_per_bin);

    [[nodiscard]] bool is_present_at(Position place) const { return bin_at(place).expected_signs > 0; }
    /// Whether `signs` within `width_bp` at `place` are more than chance gives, by enough for a variant at this depth.
    [[nodiscard]] bool is_exceeded(std::ptrdiff_t signs, Position place, Position width_bp) const;

private:
    struct Bin {
        double depth = 0;
        int signs = 0;
        double expected_signs = 0;
    };

    [[nodiscard]] Bin bin_at(Position place) const;

    Position first_bin_ = 0;
    std::vector<Bin> bins_;
};

}  // namespace svsignal
