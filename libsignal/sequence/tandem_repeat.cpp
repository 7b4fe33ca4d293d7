#include "libsignal/sequence/tandem_repeat.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "libsignal/sequence/kmers.hpp"

namespace svsignal {
namespace {

/// Long enough not to recur within a period by chance, and short enough to fit between the differences of two units.
constexpr int word_bp = 13;
constexpr Position max_period_bp = 2000;
/// A stretch this long without a recurring word ends the repeat.
constexpr Position max_interruption_bp = 40;
/// Of the period. Two copies with other sequence between them, such as two Alus, fall short of it.
constexpr double min_copies = 1.8;

/// For each offset, the distance to the nearest other copy of the word that starts there; 0 without one.
std::vector<Position> recurrence_distances(std::string_view bases) {
    std::vector<Position> distances(bases.size());
    KmerTable words(bases.size());
    std::vector<Position> last_offsets;
    for_each_kmer(bases, word_bp, [&](Position offset, const RollingKmer& kmer) {
        const std::uint32_t word = words.insert(kmer.forward());
        if (word == last_offsets.size()) last_offsets.push_back(offset);
        const Position before = std::exchange(last_offsets[word], offset);
        if (before == offset || offset - before > max_period_bp) return;
        distances[offset] = offset - before;
        if (distances[before] == 0 || distances[before] > offset - before) distances[before] = offset - before;
    });
    return distances;
}

}  // namespace

std::optional<TandemRepeat> find_tandem_repeat(const Region& region, const Reference& reference) {
    if (region.length() > 2 * max_period_bp) return std::nullopt;
    const Region window =
        reference.contigs().clamp(region.padded(std::clamp(4 * region.length(), max_period_bp / 2, max_period_bp)));
    const std::vector<Position> distances = recurrence_distances(reference.bases(window));
    for (Position at = 0; at < window.length();) {
        std::vector<Position> periods;
        Region run{region.contig, window.start + at, window.start + at};
        for (; at < window.length() && window.start + at - run.end < (periods.empty() ? 1 : max_interruption_bp);
             ++at) {
            if (distances[at] == 0) continue;
            periods.push_back(distances[at]);
            run.end = window.start + at + word_bp;
        }
        if (periods.empty() || 2 * run.interval().shared_length(region.interval()) <= region.length()) continue;
        const auto median = periods.begin() + std::ssize(periods) / 2;
        std::ranges::nth_element(periods, median);
        if (static_cast<double>(run.length()) >= min_copies * static_cast<double>(*median))
            return TandemRepeat{run, *median};
    }
    return std::nullopt;
}

}  // namespace svsignal
