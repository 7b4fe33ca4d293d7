#include "callers/evidence/long_reads/realignment.hpp"

#include <algorithm>
#include <bitset>
#include <vector>

#include "callers/evidence/long_reads/signature.hpp"
#include "libsignal/genome/bases.hpp"
#include "libsignal/sequence/edit_distance.hpp"
#include "libsignal/sequence/gapped_extension.hpp"

namespace svsignal {
namespace {

/// The length from which the score falls furthest.
Position before_deepest_fall(const std::vector<GappedExtension>& by_length) {
    Position peak = 0;
    Position best = 0;
    int deepest = 0;
    for (Position length = 0; length < std::ssize(by_length); ++length) {
        if (by_length[length].score > by_length[peak].score) peak = length;
        if (by_length[peak].score - by_length[length].score <= deepest) continue;
        deepest = by_length[peak].score - by_length[length].score;
        best = peak;
    }
    return best;
}

/// Far cheaper than an alignment, and seldom true by chance in a few hundred bases.
bool share_words(std::string_view a, std::string_view b) {
    constexpr unsigned word_count = 1U << 16;
    constexpr int min_shared_words = 8;
    std::bitset<word_count> is_in_a;
    unsigned word = 0;
    const auto next_word = [&word](char base) { return word = (4 * word + code_of(base)) % word_count; };
    for (const char base : a) is_in_a[next_word(base)] = true;
    return std::ranges::count_if(b, [&](char base) -> bool { return is_in_a[next_word(base)]; }) >= min_shared_words;
}

/// Whether `bases` are the reverse complement of `replaced`, and clearly not `replaced` itself, as in a palindrome.
bool is_inverted(std::string_view bases, std::string_view replaced) {
    constexpr Position min_lead_edits = 10;
    const Position length = std::max(std::ssize(bases), std::ssize(replaced));
    const auto max_edits = static_cast<Position>(max_reading_divergence * static_cast<double>(length));
    const auto edits = edit_distance(reverse_complement(bases), replaced, max_edits);
    return edits && !edit_distance(bases, replaced, *edits + std::max(min_lead_edits, length / 10));
}

Junction with_first_cut_extended(Junction junction, const Reference& reference) {
    // More than chance gives, and than exact matches are left to do.
    constexpr int min_score = 20;
    if (std::ssize(junction.inserted) < min_score || junction.inserted.front() == 'N') return junction;
    const Breakend beyond{junction.first.contig, junction.first.position, opposite(junction.first.side)};
    const auto by_length =
        extensions(junction.inserted, kept_bases(beyond, std::ssize(junction.inserted) + extension_band_bp, reference));
    const auto best = std::ranges::max_element(by_length, {}, &GappedExtension::score);
    if (best->score < min_score) return junction;
    junction.first.position += junction.first.outward() * best->other_bp;
    junction.inserted.erase(0, best - by_length.begin());
    return junction;
}

}  // namespace

GapFit fit_one_gap(const Junction& replacement, const Reference& reference) {
    // Repair may leave a few new bases in a deletion.
    constexpr Position max_scar_bp = 20;
    constexpr int scar_cost = 4;
    const Region window = replacement.span();
    const std::string replaced = reference.bases(window);
    const bool is_gain = replacement.inserted.size() > replaced.size();
    const std::string& shorter = is_gain ? replaced : replacement.inserted;
    const std::string& longer = is_gain ? replacement.inserted : replaced;
    const auto ahead = extensions(shorter, longer);
    const auto behind = backward_extensions(shorter, longer);
    const Position length = std::ssize(shorter);
    Interval scar;
    int best = behind.back().score;
    for (Position start = 0; start <= length; ++start) {
        for (Position end = start; end <= std::min(length, start + (is_gain ? 0 : max_scar_bp)); ++end) {
            const int score = ahead[start].score + behind[length - end].score - (end > start ? scar_cost : 0);
            if (score <= best) continue;
            best = score;
            scar = {start, end};
        }
    }
    Interval gap{ahead[scar.start].other_bp, std::ssize(longer) - behind[length - scar.end].other_bp};
    const bool is_close = 2 * best >= length && !gap.empty();
    if (!is_close) gap = {scar.start, scar.end + std::ssize(longer) - length};
    const auto [lost, gained] = is_gain ? std::pair(scar, gap) : std::pair(gap, scar);
    return {replacing({window.contig, window.start + lost.start, window.start + lost.end},
                      replacement.inserted.substr(gained.start, gained.length())),
            is_close};
}

std::optional<Region> inversion_in(const Junction& replacement, const Reference& reference) {
    const Region window = replacement.span();
    const std::string_view bases = replacement.inserted;
    const auto [shorter, longer] = std::minmax({window.length(), std::ssize(bases)});
    if (shorter < min_signature_bp || 3 * shorter < 2 * longer) return std::nullopt;
    const std::string replaced = reference.bases(window);
    if (!share_words(replaced, reverse_complement(bases))) return std::nullopt;
    const auto ahead = extensions(replaced, bases);
    const auto behind = backward_extensions(replaced, bases);
    const Position left_bp = before_deepest_fall(ahead);
    const Position right_bp = before_deepest_fall(behind);
    const Interval inside{left_bp, window.length() - right_bp};
    const Interval in_bases{ahead[left_bp].other_bp, std::ssize(bases) - behind[right_bp].other_bp};
    if (std::min(inside.length(), in_bases.length()) < min_signature_bp ||
        !is_inverted(bases.substr(in_bases.start, in_bases.length()), replaced.substr(inside.start, inside.length()))) {
        return std::nullopt;
    }
    return Region{window.contig, window.start + inside.start, window.start + inside.end};
}

Junction with_cuts_extended(const Junction& junction, const Reference& reference) {
    return with_first_cut_extended(with_first_cut_extended(junction, reference).reversed(), reference).reversed();
}

}  // namespace svsignal
