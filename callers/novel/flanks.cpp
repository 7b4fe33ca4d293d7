#include "callers/novel/flanks.hpp"

#include <algorithm>

#include "assembler/local/overlap.hpp"
#include "callers/variant.hpp"
#include "libsignal/sequence/local_aligner.hpp"

namespace svsignal {
namespace {

/// A flank is unique near its place, and closer to the reference than the copies of a repeat are to each other.
constexpr Position min_flank_bp = 30;
constexpr Position bases_per_difference = 50;
/// A long flank may cross a repeat, where the path takes some bases from other copies. Twice the differences pass.
constexpr Position long_flank_bp = 500;
/// A piece inside a supercontig may be a repeat that the insertion holds. Few copies are alike for this long.
constexpr Position min_inner_flank_bp = 200;
/// Reference bases that an insertion may replace.
constexpr Position max_lost_bp = 100;
/// Of the inserted bases, these must match nothing nearby; else it is a rearrangement, for other callers.
constexpr Position min_new_bp = 30;
/// An error this near the end of a supercontig stops an alignment short of it.
constexpr Position end_slack_bp = 10;

/// One strand of a sequence, with its close alignments to a window.
struct Layout {
    std::string bases;
    Region window;
    /// The best first.
    std::vector<LocalAlignment> pieces;

    [[nodiscard]] Layout turned() const {
        Layout other{reverse_complement(bases), window};
        for (const LocalAlignment& piece : pieces) other.pieces.push_back(piece.turned(std::ssize(bases)));
        return other;
    }
    [[nodiscard]] Position unaligned_bp(Interval part) const {
        std::vector<bool> is_aligned(bases.size());
        for (const LocalAlignment& piece : pieces)
            std::fill_n(is_aligned.begin() + piece.query.start, piece.query.length(), true);
        return part.empty() ? 0 : std::count(is_aligned.begin() + part.start, is_aligned.begin() + part.end, false);
    }
    [[nodiscard]] bool is_first(const LocalAlignment& piece) const { return piece.query.start < min_flank_bp; }
    [[nodiscard]] bool is_last(const LocalAlignment& piece) const {
        return std::ssize(bases) - piece.query.end < min_flank_bp;
    }
    /// The cut at which a sequence that is read forwards leaves the piece.
    [[nodiscard]] Breakend exit_of(const LocalAlignment& piece) const {
        if (piece.strand == Strand::forward) return {window.contig, window.start + piece.target.end, Side::left};
        return {window.contig, window.start + piece.target.start, Side::right};
    }
};

Junction insertion_at(const Breakend& left, const Breakend& right, std::string inserted, const Reference& reference) {
    Junction junction{.first = left, .second = right, .inserted = std::move(inserted), .is_precise = true};
    // Where a path jumped, only the two ends are known.
    if (const std::size_t gap = junction.inserted.find('N'); gap != std::string::npos) {
        junction.inserted.erase(gap, junction.inserted.rfind('N') + 1 - gap);
        junction.gap_at = gap;
    }
    return as_insertion(junction, reference);
}

/// The cuts cross where the insertion lies between two copies of a stretch of the reference.
std::optional<Junction> between_two_flanks(const Layout& layout, const Reference& reference) {
    std::optional<Junction> best;
    int best_score = 0;
    for (const LocalAlignment& left : layout.pieces) {
        if (left.strand != Strand::forward || (!layout.is_first(left) && left.query.length() < min_inner_flank_bp))
            continue;
        for (const LocalAlignment& right : layout.pieces) {
            if (right.strand != Strand::forward || left.score + right.score <= best_score) continue;
            if (!layout.is_last(right) && right.query.length() < min_inner_flank_bp) continue;
            const Interval inserted{left.query.end, right.query.start};
            if (right.target.start - left.target.end > max_lost_bp || layout.unaligned_bp(inserted) < min_new_bp)
                continue;
            best = insertion_at(layout.exit_of(left), layout.exit_of(right.turned(std::ssize(layout.bases))),
                                layout.bases.substr(inserted.start, inserted.length()), reference);
            best_score = left.score + right.score;
        }
    }
    return best;
}

/// A piece in the middle of a supercontig is a repeat that the insertion holds, so only one at its start counts.
std::optional<Junction> after_one_flank(const Layout& layout, const Reference& reference) {
    const auto flank =
        std::ranges::find_if(layout.pieces, [&](const LocalAlignment& piece) { return layout.is_first(piece); });
    if (flank == layout.pieces.end()) return std::nullopt;
    const std::size_t end = std::min(layout.bases.find('N', flank->query.end), layout.bases.size());
    const Interval known{flank->query.end, static_cast<Position>(end)};
    if (layout.unaligned_bp(known) < min_variant_bp) return std::nullopt;
    return open_junction(layout.exit_of(*flank), layout.bases.substr(known.start, known.length()), reference);
}

bool is_close(const LocalAlignment& piece) {
    const Position length = piece.query.length();
    return length >= min_flank_bp && piece.is_within(bases_per_difference / (length >= long_flank_bp ? 2 : 1));
}

}  // namespace

std::vector<Junction> junctions_by_flanks(const std::string& bases, const Region& window, const Reference& reference) {
    Layout layout{bases, window, LocalAligner(reference.bases(window)).align(bases)};
    std::erase_if(layout.pieces, [](const LocalAlignment& piece) { return !is_close(piece); });
    if (layout.pieces.empty()) return {};
    if (layout.pieces.front().strand == Strand::reverse) layout = layout.turned();
    if (const auto insertion = between_two_flanks(layout, reference)) return {*insertion};
    std::vector<Junction> ends;
    for (const Layout& strand : {layout, layout.turned()}) {
        if (const auto end = after_one_flank(strand, reference)) ends.push_back(*end);
    }
    return ends;
}

bool is_open(const Junction& junction) { return junction.gap_at == junction.inserted.size(); }

std::optional<Junction> insertion_between(const Junction& left, const Junction& right, const Reference& reference) {
    if (left.first.side != Side::left || right.first.side != Side::right ||
        !left.first.is_near(right.first, max_lost_bp))
        return std::nullopt;
    const std::string& start = left.inserted;
    const std::string end = reverse_complement(right.inserted);
    for (const LocalAlignment& overlap : LocalAligner(start).align(end)) {
        const bool is_end_to_end = overlap.strand == Strand::forward && overlap.query.start <= end_slack_bp &&
                                   overlap.target.end >= std::ssize(start) - end_slack_bp;
        if (is_end_to_end && is_close(overlap) && !has_low_complexity(end.substr(0, overlap.query.end)))
            return insertion_at(left.first, right.first,
                                start.substr(0, overlap.target.end) + end.substr(overlap.query.end), reference);
    }
    return insertion_at(left.first, right.first, start + 'N' + end, reference);
}

}  // namespace svsignal
