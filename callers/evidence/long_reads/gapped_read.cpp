#include "callers/evidence/long_reads/gapped_read.hpp"

#include <algorithm>
#include <functional>
#include <span>

#include "callers/evidence/long_reads/realignment.hpp"
#include "libsignal/sequence/edit_distance.hpp"

namespace svsignal {
namespace {

/// Reference bases for which the store has the read's own: a long gap, or a match near one.
struct Piece {
    Region region;
    std::string_view bases;
    bool is_gap = false;

    [[nodiscard]] Position gained_bp() const { return is_gap ? std::ssize(bases) - region.length() : 0; }
};

using Pieces = std::span<const Piece>;

std::vector<Piece> pieces_of(const EvidenceRead& read) {
    std::vector<Piece> pieces;
    Position at = read.region.start;
    std::string_view rest = read.bases;
    std::string_view kept;
    for (const auto [kind, length] : read.cigar) {
        if (kind == CigarKind::insertion || kind == CigarKind::soft_clip) {
            kept = rest.substr(0, length);
            rest.remove_prefix(kept.size());
        }
        if (kind >= CigarKind::soft_clip) continue;
        const Region region{read.region.contig, at, kind == CigarKind::insertion ? at : at + length};
        if (kind != CigarKind::match || !kept.empty()) pieces.push_back({region, kept, kind != CigarKind::match});
        at = region.end;
        kept = {};
    }
    return pieces;
}

Region extent_of(Pieces pieces) { return {pieces[0].region.contig, pieces[0].region.start, pieces.back().region.end}; }

Position gained_bp(Pieces pieces) {
    Position sum = 0;
    for (const Piece& piece : pieces) sum += piece.gained_bp();
    return sum;
}

/// The read's bases in place of the pieces, with the reference's between them.
Junction replacement(Pieces pieces, const Reference& reference) {
    Junction junction = replacing(extent_of(pieces), {});
    Position done = junction.first.position;
    for (const auto& [region, bases, is_gap] : pieces) {
        if (region.start > done) junction.inserted += reference.bases({region.contig, done, region.start});
        junction.inserted += bases;
        done = region.end;
    }
    return junction;
}

/// The gaps as one, at the place of the first.
Junction joined_gaps(Pieces pieces) {
    Junction junction = replacing({pieces[0].region.contig, pieces[0].region.start, pieces[0].region.start}, {});
    for (const Piece& piece : pieces) {
        if (!piece.is_gap) continue;
        junction.second.position += piece.region.length();
        junction.inserted += piece.bases;
    }
    return junction;
}

/// Whether `gap` would spell much the same if it lay before the bases `between`, as it does in a tandem repeat.
bool slides_over(const Piece& gap, const Region& between, const Reference& reference) {
    constexpr double max_unit_divergence = 0.2;
    const std::string passed = reference.bases(between);
    const std::string with_gap = passed + (gap.bases.empty() ? reference.bases(gap.region) : std::string(gap.bases));
    return are_alike(passed, std::string_view(with_gap).substr(with_gap.size() - passed.size()), max_unit_divergence);
}

/// An aligner breaks one event up where stray bases match, the more readily the longer the event is, and anywhere in a
/// tandem repeat.
bool continues(Pieces run, const Piece& gap, const Reference& reference) {
    constexpr Position always_joined_bp = 50;
    constexpr Position max_stray_bp = 500;
    constexpr Position reach_per_longer_bp = 3;
    // A small variant nearby is no part of the event.
    constexpr Position reach_per_shorter_bp = 15;
    const Region between{gap.region.contig, run.back().region.end, gap.region.start};
    const Position apart_bp = between.length();
    if (apart_bp <= always_joined_bp) return true;
    if (apart_bp > min_duplication_bp || (gained_bp(run) > 0) != (gap.gained_bp() > 0)) return false;
    const auto [shorter, longer] = std::minmax({std::abs(gained_bp(run)), std::abs(gap.gained_bp())});
    if (apart_bp > always_joined_bp + reach_per_shorter_bp * shorter) return false;
    return apart_bp <= std::min(max_stray_bp, always_joined_bp + reach_per_longer_bp * longer) ||
           slides_over(gap, between, reference);
}

/// An aligner runs on a little past a breakpoint, with whatever gaps that takes.
bool is_beside_clip(const Region& gaps, const EvidenceRead& read) {
    constexpr Position overrun_bp = 250;
    return (read.left_clip_bp() >= min_tail_bp && gaps.start - read.region.start < overrun_bp) ||
           (read.right_clip_bp() >= min_tail_bp && read.region.end - gaps.end < overrun_bp);
}

/// Those of split reads count up from 0.
Position ordinal_at(const Region& place) { return -1 - place.start; }

/// Adds the stretches that are inversions to `found`, and gives the pieces of the others.
std::vector<Piece> without_inversions(Pieces pieces, const Region& region, const Reference& reference,
                                      std::vector<Signature>& found) {
    std::vector<Piece> others;
    for (auto first = pieces.begin(), last = first; first != pieces.end(); first = last) {
        for (++last; last != pieces.end() && last->region.start == last[-1].region.end;) ++last;
        const Pieces stretch(first, last);
        if (!extent_of(stretch).overlaps(region.padded(signature_reach_bp))) continue;
        Position gaps_bp = 0;
        for (const Piece& piece : stretch) gaps_bp += std::abs(piece.gained_bp());
        // An inversion keeps most of the length, so its gaps cancel out.
        const bool is_even = std::abs(gained_bp(stretch)) < min_signature_bp + gaps_bp / 5;
        if (const auto inverted = is_even ? inversion_in(replacement(stretch, reference), reference) : std::nullopt) {
            if (inverted->overlaps(region)) add_inversion(*inverted, ordinal_at(*inverted), found);
        } else {
            others.insert(others.end(), first, last);
        }
    }
    return others;
}

/// `run` begins and ends with a gap, and lies within `all`.
Signature signature_of_run(Pieces run, Pieces all, const Reference& reference) {
    Signature signature = signature_of(joined_gaps(run));
    signature.ordinal = ordinal_at(extent_of(run));
    const Piece* first = run.data();
    const Piece* last = &run.back();
    if (first != all.data() && !first[-1].is_gap) --first;
    if (last != &all.back() && !last[1].is_gap) ++last;
    signature.with_flanks = replacement({first, last + 1}, reference);
    return signature;
}

}  // namespace

std::vector<Signature> gap_signatures(const EvidenceRead& read, const Region& region, const Reference& reference) {
    std::vector<Signature> found;
    const std::vector<Piece> pieces = without_inversions(pieces_of(read), region, reference, found);
    const auto next_gap = [&](auto from) { return std::find_if(from, pieces.end(), std::mem_fn(&Piece::is_gap)); };
    for (auto first = next_gap(pieces.begin()), last = first; first != pieces.end(); first = next_gap(last)) {
        last = first + 1;
        for (auto gap = next_gap(last); gap != pieces.end() && continues({first, last}, *gap, reference);) {
            last = gap + 1;
            gap = next_gap(last);
        }
        const Pieces run(first, last);
        if (std::abs(gained_bp(run)) < min_signature_bp || !extent_of(run).padded(1).overlaps(region)) continue;
        if (is_beside_clip(extent_of(run), read)) continue;
        Signature signature = signature_of_run(run, pieces, reference);
        signature.aligned = read.region.interval();
        if (!is_scaffold_gap(signature, signature.with_flanks.inserted)) found.push_back(std::move(signature));
    }
    return found;
}

}  // namespace svsignal
