#include "libsignal/sequence/gapped_extension.hpp"

#include <algorithm>
#include <array>
#include <string>

namespace svsignal {
namespace {

/// In matching bases: the noisiest reads still gain along the reference, and unrelated bases lose.
constexpr int edit_cost = 3;
constexpr Position band_bp = extension_band_bp;

}  // namespace

std::vector<GappedExtension> extensions(std::string_view bases, std::string_view other) {
    constexpr int impossible = -1'000'000'000;
    // More than a gap as long as the band costs.
    constexpr int max_fall = edit_cost * (band_bp + 4);
    std::vector<GappedExtension> best(bases.size() + 1, {impossible});
    const Position same_bp = std::ranges::mismatch(bases, other).in1 - bases.begin();
    for (Position length = 0; length <= same_bp; ++length) best[length] = {static_cast<int>(length), length};
    // Cell c of a row stands for the prefix of `other` that is c - band_bp longer. A last one stays impossible.
    std::array<int, 2 * band_bp + 2> row{};
    row.fill(impossible);
    for (Position extra = std::max(-band_bp, -same_bp); extra <= band_bp; ++extra) {
        row[band_bp + extra] = static_cast<int>(same_bp + std::min<Position>(extra, 0) - edit_cost * std::abs(extra));
    }
    int peak = best[same_bp].score;
    for (Position length = same_bp + 1; length <= std::ssize(bases); ++length) {
        const Position last = std::min(2 * band_bp, std::ssize(other) - length + band_bp);
        if (const GappedExtension& before = best[length - 1]; before.score < peak - max_fall || last < 0) {
            best[length] = {before.score - 1, std::min(before.other_bp + 1, std::ssize(other))};
            continue;
        }
        int left = impossible;
        for (Position cell = std::max<Position>(0, band_bp - length); cell <= last; ++cell) {
            const Position other_bp = length + cell - band_bp;
            const int diagonal =
                row[cell] + (other_bp > 0 && other[other_bp - 1] == bases[length - 1] ? 1 : -edit_cost);
            left = row[cell] = std::max(diagonal, std::max(row[cell + 1], left) - edit_cost);
            if (left > best[length].score) best[length] = {left, other_bp};
        }
        peak = std::max(peak, best[length].score);
    }
    return best;
}

std::vector<GappedExtension> backward_extensions(std::string_view bases, std::string_view other) {
    return extensions(std::string(bases.rbegin(), bases.rend()), std::string(other.rbegin(), other.rend()));
}

}  // namespace svsignal
