#include "assembler/local/contig_alignment.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <optional>

#include "assembler/local/exact_matches.hpp"

namespace svsignal {
namespace {

/// Chains are scored in fractions of a matching base, so that preferences can break ties and nothing more.
using Score = std::int64_t;
constexpr Score per_base = 10'000;
constexpr Score per_target_rank = 64;
constexpr Score distant_jump = 40;
constexpr Score unreachable = std::numeric_limits<Score>::min() / 2;

/// A gap of 20 bases costs as much as a jump.
constexpr Score gap_opening = 6 * per_base;
constexpr Score gap_extension = 7 * per_base / 10;
/// In a repeat, a plain insertion or deletion is likelier than a jump that skips bases of both sequences.
constexpr Score replacement_cost = 5 * per_base;
/// Of the matches that end before another starts, it may follow this many and the end of the best chain.
constexpr int max_look_back = 50;

Score gap_cost(Position length) { return length == 0 ? 0 : gap_opening + gap_extension * length; }

/// A match as part of a chain.
struct Step {
    ExactMatch match;
    /// The first base that is used, since the match before may have taken some.
    int entry = 0;
    bool starts_piece = true;
    int previous = -1;
    /// Of the best chain that ends with this match.
    Score score = unreachable;
};

using Chain = std::vector<Step>;

class Chainer {
public:
    explicit Chainer(std::span<const AlignmentTarget> targets) : targets_(targets) {}

    /// The best chain of `matches`, with jumps to anywhere.
    [[nodiscard]] Chain best_chain(std::span<const ExactMatch> matches) const {
        std::vector<Step> steps;
        steps.reserve(matches.size());
        // For each number of steps, the one among them that ends the best chain.
        std::vector<int> best_of_first{-1};
        for (const ExactMatch& match : matches) {
            const int index = static_cast<int>(steps.size());
            const auto ended = std::ranges::lower_bound(matches, match.start, {}, &ExactMatch::end) - matches.begin();
            const int first = std::max(0, static_cast<int>(ended) - max_look_back);
            Step step{.match = match, .entry = match.start, .score = match.length() * per_base - piece_cost(match)};
            if (best_of_first[first] >= 0) follow(steps, best_of_first[first], false, step);
            for (int previous = first; previous < index; ++previous) {
                if (matches[previous].start < match.start) follow(steps, previous, false, step);
            }
            const int best = best_of_first.back();
            best_of_first.push_back(step.score > (best < 0 ? 0 : steps[best].score) ? index : best);
            steps.push_back(step);
        }
        return trace_back(steps, best_of_first.back());
    }

    /// An expanded tandem repeat can be spelled from scraps of the reference's copies, with many jumps and gaps. This
    /// chains such a stretch again with credit for each base of the reference only once, which leaves one insertion.
    [[nodiscard]] Chain without_scraps(const Chain& chain) const {
        Chain result;
        for (auto first = chain.begin(); first != chain.end();) {
            const auto last = std::find_if(first, chain.end(),
                                           [&](const Step& step) { return !share_axis(first->match, step.match); });
            const std::span<const Step> stretch(first, last);
            const Chain tidy = doubles_back(stretch) ? forward_chain(stretch) : Chain(first, last);
            result.insert(result.end(), tidy.begin(), tidy.end());
            first = last;
        }
        return result;
    }

private:
    [[nodiscard]] bool share_axis(const ExactMatch& first, const ExactMatch& second) const {
        const AlignmentTarget& one = targets_[first.target];
        const AlignmentTarget& other = targets_[second.target];
        return one.strand == other.strand && one.region.contig == other.region.contig;
    }

    static Score piece_cost(const ExactMatch& match) { return jump_cost * per_base + match.target * per_target_rank; }

    /// Improves `step` if it does better after `steps[previous]`.
    void follow(std::span<const Step> steps, int previous, bool only_forwards, Step& step) const {
        const ExactMatch& from = steps[previous].match;
        const ExactMatch& to = step.match;
        const int entry = std::max(to.start, from.end);
        if (steps[previous].score + (to.end - entry) * per_base <= step.score) return;
        const auto offer = [&](Position credited, int used, Score cost, bool is_jump) {
            const Score score = steps[previous].score + (to.end - credited) * per_base - cost;
            if (credited < to.end && score > step.score) step = {to, used, is_jump, previous, score};
        };
        if (!share_axis(from, to)) {
            offer(entry, entry, piece_cost(to) + distant_jump, true);
            return;
        }

        const Position shift = to.diagonal - from.diagonal;
        const Position inserted = std::max<Position>(0, -shift);
        const Position onward_entry = std::max<Position>(to.start, from.end + inserted);
        const auto distance = static_cast<Score>(std::bit_width(static_cast<std::uint64_t>(std::abs(shift))));
        const bool is_replacement = onward_entry > from.end + inserted;
        offer(only_forwards ? onward_entry : entry, entry,
              piece_cost(to) + distance + (is_replacement ? replacement_cost : 0), true);
        if (from.target != to.target) return;
        const Score cost = (onward_entry - from.end - inserted) * mismatch_cost * per_base + gap_cost(std::abs(shift));
        if (cost <= jump_cost * per_base) offer(onward_entry, static_cast<int>(onward_entry), cost, false);
    }

    /// Whether the stretch runs from its first place on the reference to its last, but covers some of it twice.
    static bool doubles_back(std::span<const Step> stretch) {
        bool goes_back = false;
        for (std::size_t i = 1; i < stretch.size(); ++i) {
            const ExactMatch& match = stretch[i].match;
            const ExactMatch& before = stretch[i - 1].match;
            if (match.axis_start() <= stretch.front().match.axis_start()) return false;
            if (before.axis_end() >= stretch.back().match.axis_end()) return false;
            goes_back = goes_back || stretch[i].entry + match.diagonal < before.axis_end();
        }
        return goes_back;
    }

    [[nodiscard]] Chain forward_chain(std::span<const Step> stretch) const {
        std::vector<Step> steps{{.match = stretch.front().match, .entry = stretch.front().entry, .score = 0}};
        for (const Step& original : stretch.subspan(1)) {
            Step step{.match = original.match};
            for (int previous = 0; previous < std::ssize(steps); ++previous) follow(steps, previous, true, step);
            steps.push_back(step);
        }
        return trace_back(steps, static_cast<int>(steps.size()) - 1);
    }

    static Chain trace_back(std::span<const Step> steps, int last) {
        Chain chain;
        for (int index = last; index >= 0; index = steps[index].previous) chain.push_back(steps[index]);
        std::ranges::reverse(chain);
        return chain;
    }

    std::span<const AlignmentTarget> targets_;
};

/// `steps` are the matches of one piece.
AlignedPiece piece_of(std::span<const Step> steps, std::string_view contig, const AlignmentTarget& target) {
    const bool is_forward = target.strand == Strand::forward;
    const auto base_at = [&](Position axis) {
        const char base = target.bases[(is_forward ? axis : -1 - axis) - target.region.start];
        return is_forward ? base : complement(base);
    };

    AlignedPiece piece{.query = {steps.front().entry, steps.back().match.end}, .strand = target.strand};
    int at = steps.front().entry;
    Position diagonal = steps.front().match.diagonal;
    const auto align_up_to = [&](int end) {
        if (piece.cigar.empty() || piece.cigar.back().kind != CigarKind::match) piece.cigar.emplace_back();
        piece.cigar.back().length += end - at;
        for (; at < end; ++at) {
            const bool is_match = bases_match(contig[at], base_at(at + diagonal));
            piece.score += is_match ? 1 : -mismatch_cost;
            piece.differences += is_match ? 0 : 1;
        }
    };
    for (const Step& step : steps) {
        if (const auto shift = static_cast<int>(step.match.diagonal - diagonal); shift != 0) {
            piece.cigar.push_back({shift > 0 ? CigarKind::deletion : CigarKind::insertion, std::abs(shift)});
            piece.score -= static_cast<int>(gap_cost(std::abs(shift)) / per_base);
            ++piece.differences;
            at += std::max(0, -shift);
            diagonal += shift;
        }
        align_up_to(step.match.end);
    }

    const Interval axis{piece.query.start + steps.front().match.diagonal, steps.back().match.axis_end()};
    piece.region = is_forward ? Region{target.region.contig, axis.start, axis.end}
                              : Region{target.region.contig, -axis.end, -axis.start};
    if (!is_forward) std::ranges::reverse(piece.cigar);
    return piece;
}

}  // namespace

std::vector<AlignedPiece> align_contig(std::string_view contig, std::span<const AlignmentTarget> targets) {
    const Chainer chainer(targets);
    const Chain chain = chainer.without_scraps(chainer.best_chain(find_exact_matches(contig, targets)));
    std::vector<AlignedPiece> pieces;
    for (auto first = chain.begin(); first != chain.end();) {
        const auto last = std::find_if(first + 1, chain.end(), [](const Step& step) { return step.starts_piece; });
        pieces.push_back(piece_of({first, last}, contig, targets[first->match.target]));
        first = last;
    }
    return pieces;
}

}  // namespace svsignal
