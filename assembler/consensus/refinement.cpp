#include "assembler/consensus/refinement.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "libsignal/genome/bases.hpp"

namespace svsignal {
namespace {

/// A read with 4% each of wrong, missing and extra bases; the chances are for one particular base.
constexpr double match_chance = 0.88;
constexpr double mismatch_chance = 0.04 / 3;
constexpr double deletion_chance = 0.04;
constexpr double insertion_chance = 0.04 / 4;
/// Within a window, errors take an alignment no further from the diagonal.
constexpr int band_bp = 8;

/// At each offset: a substitution by each base, an insertion of each base, and the deletion.
constexpr int first_insertion = 4;
constexpr int deletion = 8;
using EditGains = std::array<double, deletion + 1>;

/// The chance that each prefix of the consensus gives each prefix of the reading.
class PrefixTable {
public:
    PrefixTable(std::string_view consensus, std::string_view reading)
        : rows_(static_cast<int>(consensus.size())),
          columns_(static_cast<int>(reading.size())),
          cells_((consensus.size() + 2) * (reading.size() + 2)) {
        for (int row = 0; row <= rows_; ++row) {
            const auto [first, last] = band(row);
            for (int column = first; column <= last; ++column) {
                const bool is_match = row > 0 && column > 0 && consensus[row - 1] == reading[column - 1];
                cells_[index(row, column)] = static_cast<double>(row == 0 && column == 0) +
                                             at(row - 1, column - 1) * (is_match ? match_chance : mismatch_chance) +
                                             at(row - 1, column) * deletion_chance +
                                             at(row, column - 1) * insertion_chance;
            }
        }
    }

    /// 0 outside the band, and in row or column -1.
    [[nodiscard]] double at(int row, int column) const { return cells_[index(row, column)]; }
    /// For a table of the reversed sequences: the chance of the suffixes that start at these offsets.
    [[nodiscard]] double from(int row, int column) const { return at(rows_ - row, columns_ - column); }

    [[nodiscard]] std::pair<int, int> band(int row) const {
        const int surplus = columns_ - rows_;
        return {std::max(0, row + std::min(0, surplus) - band_bp),
                std::min(columns_, row + std::max(0, surplus) + band_bp)};
    }

private:
    [[nodiscard]] std::size_t index(int row, int column) const { return (row + 1) * (columns_ + 2) + column + 1; }

    int rows_;
    int columns_;
    std::vector<double> cells_;
};

/// Multiplies `gains` by how much likelier each edit makes one reading.
void weigh_edits(const std::string& consensus, std::string_view reading, std::vector<EditGains>& gains) {
    const PrefixTable before(consensus, reading);
    const PrefixTable after(std::string(consensus.rbegin(), consensus.rend()),
                            std::string(reading.rbegin(), reading.rend()));
    const double unedited = after.from(0, 0);
    if (!std::isnormal(unedited)) return;
    for (int row = 0; row < std::ssize(gains); ++row) {
        const auto [first, last] = before.band(row);
        // A new base is followed by the next old one if it is a substitution, and by this one if an insertion.
        for (const int resumed : {row + 1, row}) {
            std::array<double, unknown_base + 1> read_as{};
            double missed = 0;
            for (int column = first; column <= last; ++column) {
                const double rest = after.from(resumed, column);
                if (column > 0) read_as[code_of(reading[column - 1])] += before.at(row, column - 1) * rest;
                missed += before.at(row, column) * rest;
            }
            const double read = read_as[0] + read_as[1] + read_as[2] + read_as[3];
            for (int base = 0; base < unknown_base; ++base) {
                const double chance =
                    read_as[base] * match_chance + (read - read_as[base]) * mismatch_chance + missed * deletion_chance;
                gains[row][base + (resumed == row ? first_insertion : 0)] *= chance / unedited;
            }
            // Extra bases at the seam are in both tables, and must count once.
            if (resumed > row) gains[row][deletion] *= (missed - read * insertion_chance) / unedited;
        }
    }
}

}  // namespace

std::string refined(std::string consensus, std::span<const std::string_view> readings) {
    constexpr int max_edits = 8;
    // Above rounding errors, so that an edit that changes nothing is never taken.
    constexpr double min_gain = 1.01;
    for (int round = 0; round < max_edits; ++round) {
        EditGains even;
        even.fill(1);
        std::vector<EditGains> gains(consensus.size() + 1, even);
        for (const std::string_view reading : readings) weigh_edits(consensus, reading, gains);
        const auto best = std::ranges::max_element(gains, {}, std::ranges::max);
        const auto edit = std::ranges::max_element(*best) - best->begin();
        if ((*best)[edit] < min_gain) break;
        const bool is_insertion = edit >= first_insertion && edit != deletion;
        consensus.replace(best - gains.begin(), is_insertion ? 0 : 1, edit == deletion ? 0 : 1,
                          base_of(edit % unknown_base));
    }
    return consensus;
}

}  // namespace svsignal
