#include "callers/discovery/contig_reading.hpp"

#include <algorithm>

#include "libsignal/genome/bases.hpp"
#include "libsignal/sequence/tandem_repeat.hpp"
#include "libsignal/store/artefacts.hpp"

namespace svsignal {
namespace {

/// The evidence reads of a locus reach about this far from it.
constexpr Position locus_reach_bp = 150;
/// A shorter unaligned end could be a small indel or a run of errors.
constexpr Position min_departure_bp = 20;
/// Two jumps with less than this between them are one event that the aligner happened to cut in two.
constexpr Position min_separator_bp = 50;
/// A piece elsewhere with more differences is a related repeat, not the place that the bases came from.
constexpr double max_source_divergence = 0.03;
/// Leaves room for a poly-A tail and a target-site duplication.
constexpr double min_source_share = 0.75;

Breakend exit_of(const AlignedPiece& piece) {
    const Region& region = piece.region;
    return piece.strand == Strand::forward ? Breakend{region.contig, region.end, Side::left}
                                           : Breakend{region.contig, region.start, Side::right};
}

Breakend entry_of(AlignedPiece piece) {
    piece.strand = opposite(piece.strand);
    return exit_of(piece);
}

bool diverges_at_most(const AlignedPiece& piece, double share) {
    return piece.differences <= 1 + share * static_cast<double>(piece.query.length());
}

Junction junction_between(const AlignedPiece& from, const AlignedPiece& to, const std::string& bases) {
    return {.first = exit_of(from),
            .second = entry_of(to),
            .inserted = bases.substr(from.query.end, to.query.start - from.query.end),
            .is_precise = true};
}

/// Whether `middle` is the inverted part of an inversion between the other two.
bool is_inverted_in_place(const AlignedPiece& before, const AlignedPiece& middle, const AlignedPiece& after) {
    const Region between{before.region.contig, before.region.end, after.region.start};
    if (is_inversion_with_copied_flank(exit_of(before), entry_of(middle), exit_of(middle))) return true;
    return middle.strand == Strand::reverse && middle.region.contig == between.contig &&
           2 * middle.region.interval().shared_length(between.interval()) >= middle.region.length();
}

/// Whether a junction along one strand of one contig is better told as an insertion than as a deletion or duplication.
bool adds_bases(const Junction& junction, const Reference& reference) {
    const Position jump_bp = junction.second.position - junction.first.position;
    const Position inserted_bp = std::ssize(junction.inserted);
    if (jump_bp >= 0) return inserted_bp > jump_bp;
    if (-jump_bp < min_variant_bp || inserted_bp > -jump_bp / 2) return true;
    // One more copy of what is a tandem repeat already is an expansion.
    return find_tandem_repeat({junction.first.contig, junction.second.position, junction.first.position}, reference)
        .has_value();
}

/// `pieces` begin and end on the locus's strand, with any others between them.
void read_detour(const AssembledContig& contig, std::span<const AlignedPiece> pieces, const Reference& reference,
                 std::vector<Detour>& detours) {
    const int reads = static_cast<int>(contig.reads.size());
    if (pieces.size() == 3 && is_inverted_in_place(pieces[0], pieces[1], pieces[2])) {
        for (const std::size_t from : {0, 1}) {
            const Junction junction = junction_between(pieces[from], pieces[from + 1], contig.bases);
            detours.push_back({.junction = normalised(junction, reference), .reads = reads});
        }
        return;
    }
    const Junction junction = junction_between(pieces.front(), pieces.back(), contig.bases);
    if (!adds_bases(junction, reference)) {
        detours.push_back({.junction = normalised(junction, reference), .reads = reads});
        return;
    }
    Detour& detour = detours.emplace_back(Detour{.junction = as_insertion(junction, reference),
                                                 .is_insertion = true,
                                                 .has_estimated_length = contig.has_estimated_repeat,
                                                 .reads = reads});
    for (const AlignedPiece& piece : pieces.subspan(1, pieces.size() - 2)) {
        const bool fills_it =
            static_cast<double>(piece.query.length()) >=
            min_source_share * static_cast<double>(std::max(junction.inserted.size(), detour.junction.inserted.size()));
        const bool is_local =
            piece.region.overlaps(pieces.front().region) || piece.region.overlaps(pieces.back().region);
        if (fills_it && !is_local && diverges_at_most(piece, max_source_divergence))
            detour.source = Source{piece.region, piece.strand};
    }
}

/// A stretch of a contig that reads hold together.
struct Stretch {
    Interval query;
    std::span<const AlignedPiece> pieces;
};

/// Folding turns a strand or steps it back, which may leave bases unaligned, but makes no plain forward jump. In a
/// tandem repeat, a step back or new bases are its units.
bool could_be_fold(const AssembledContig& contig, const AlignedPiece& from, const AlignedPiece& to,
                   const Reference& reference) {
    if (!from.region.padded(fold_reach_bp).overlaps(to.region)) return false;
    if (from.strand != to.strand) return true;
    const Junction join{exit_of(from), entry_of(to)};
    if (join.shape() == JunctionShape::forward_jump && from.query.end >= to.query.start) return false;
    return !contig.has_estimated_repeat &&
           !find_tandem_repeat(in_order(join).span().padded(min_separator_bp), reference);
}

/// Whether enough reads hold the contig together between two of its pieces.
bool is_proven_join(const AssembledContig& contig, const AlignedPiece& from, const AlignedPiece& to,
                    int min_local_reads, const Reference& reference) {
    constexpr Position overhang_bp = 5;
    // Among many reads, a single one can span the join by way of a few mismatches.
    constexpr std::ptrdiff_t reads_per_spanning_read = 12;
    const bool abuts = from.query.end >= to.query.start;
    std::ptrdiff_t needed = std::ssize(contig.reads) < reads_per_spanning_read ? 1 : 2;
    if (!abuts || contig.has_estimated_repeat) needed = 0;
    if (min_local_reads > needed && could_be_fold(contig, from, to, reference)) needed = min_local_reads;
    if (needed == 0) return true;

    const Position homology_bp =
        abuts ? normalised(junction_between(from, to, contig.bases), reference).homology_bp : 0;
    const auto is_spanned = [&](Position at) {
        return std::ranges::count_if(contig.places, [&](const Interval& read) {
                   return read.start + overhang_bp <= at - homology_bp && read.end >= at + overhang_bp;
               }) >= needed;
    };
    return is_spanned(to.query.start) && (abuts || is_spanned(from.query.end));
}

/// Cuts the contig where it passes from one place to another and too few reads follow it: a repeat has joined two
/// unrelated groups of reads there, or a chimera has.
std::vector<Stretch> proven_stretches(const AssembledContig& contig, std::span<const AlignedPiece> pieces,
                                      int min_local_reads, const Reference& reference) {
    std::vector<Stretch> stretches;
    Position start = 0;
    std::size_t first = 0;
    for (std::size_t next = 1; next < pieces.size(); ++next) {
        if (is_proven_join(contig, pieces[next - 1], pieces[next], min_local_reads, reference)) continue;
        const Position at = pieces[next].query.start;
        stretches.push_back({{start, std::min(at, pieces[next - 1].query.end)}, pieces.subspan(first, next - first)});
        start = at;
        first = next;
    }
    stretches.push_back({{start, std::ssize(contig.bases)}, pieces.subspan(first)});
    return stretches;
}

/// Whether a piece on the locus shows that the contig is the sample's own sequence there. One that has nothing beyond
/// it may be short and hold a few variants. One with other sequence on both sides could be any repeat in it.
bool is_anchor(const AlignedPiece& piece, const Interval& trusted) {
    constexpr double max_outer_divergence = 0.025;
    constexpr double max_inner_divergence = 0.01;
    constexpr Position min_inner_bp = 80;
    const bool is_outer =
        piece.query.start < trusted.start + min_departure_bp || piece.query.end > trusted.end - min_departure_bp;
    if (is_outer) return diverges_at_most(piece, max_outer_divergence);
    return piece.query.length() >= min_inner_bp && diverges_at_most(piece, max_inner_divergence);
}

/// The indices of the pieces that hold a stretch on the locus.
std::vector<std::size_t> anchors_of(const Stretch& stretch, const Interval& core, const Region& locus) {
    const std::span<const AlignedPiece> pieces = stretch.pieces;
    const Interval trusted{std::max(core.start, stretch.query.start), std::min(core.end, stretch.query.end)};
    std::vector<std::size_t> anchors;
    for (std::size_t index = 0; index < pieces.size(); ++index) {
        const AlignedPiece& piece = pieces[index];
        if (piece.strand == Strand::forward && piece.region.overlaps(locus.padded(locus_reach_bp)) &&
            is_anchor(piece, trusted)) {
            anchors.push_back(index);
        }
    }
    return anchors;
}

/// The indices of the pieces between which a stretch has one event each.
std::vector<std::size_t> separators_of(const Stretch& stretch, const Interval& core, const Region& locus,
                                       const Reference& reference) {
    const std::span<const AlignedPiece> pieces = stretch.pieces;
    std::vector<std::size_t> anchors = anchors_of(stretch, core, locus);
    // All jumps within one tandem repeat are one change in its length, so the locus takes in the whole repeat.
    if (anchors.size() > 1 && anchors.size() < pieces.size()) {
        const auto repeat = find_tandem_repeat(locus.padded(min_separator_bp), reference);
        if (repeat) anchors = anchors_of(stretch, core, repeat->region);
    }
    // A piece between two others is inserted sequence if it is short, if the contig steps back to it or from it, or if
    // it is part of a tandem repeat, which an aligner cuts up at will.
    for (std::size_t index = 1; index + 1 < anchors.size();) {
        const AlignedPiece& piece = pieces[anchors[index]];
        const Position own_bp = std::min(piece.region.end, pieces[anchors[index + 1]].region.start) -
                                std::max(piece.region.start, pieces[anchors[index - 1]].region.end);
        if (own_bp < min_separator_bp || find_tandem_repeat(piece.region, reference)) {
            anchors.erase(anchors.begin() + static_cast<std::ptrdiff_t>(index));
        } else {
            ++index;
        }
    }
    return anchors;
}

void read_stretch(const AssembledContig& contig, const Stretch& stretch, const Region& locus,
                  const Reference& reference, ContigReading& reading) {
    const std::span<const AlignedPiece> pieces = stretch.pieces;
    const std::vector<std::size_t> anchors = separators_of(stretch, contig.core, locus, reference);
    if (anchors.empty()) return;
    for (std::size_t index = 1; index < anchors.size(); ++index) {
        const auto between = pieces.subspan(anchors[index - 1], anchors[index] - anchors[index - 1] + 1);
        read_detour(contig, between, reference, reading.detours);
    }

    // Bases that one read alone spells and that align nowhere may be its poor tail or adapter.
    const auto depart = [&](const Breakend& cut, std::string bases, Position trusted_bp,
                            const std::optional<Junction>& junction) {
        if (!junction && trusted_bp < min_departure_bp) return;
        if (!locus.padded(locus_reach_bp).contains(cut.contig, cut.position)) return;
        if (!junction) bases.resize(std::min(trusted_bp, std::ssize(bases)));
        if (std::ssize(bases) < min_departure_bp) return;
        reading.departures.push_back({cut, std::move(bases), junction, static_cast<int>(contig.reads.size())});
    };
    const auto bases_in = [&](Position start, Position end) { return contig.bases.substr(start, end - start); };
    const std::size_t first = anchors.front();
    const std::size_t last = anchors.back();
    std::optional<Junction> backward;
    if (first > 0 && diverges_at_most(pieces[first - 1], max_source_divergence)) {
        backward = junction_between(pieces[first - 1], pieces[first], contig.bases).reversed();
    }
    depart(entry_of(pieces[first]), reverse_complement(bases_in(stretch.query.start, pieces[first].query.start)),
           pieces[first].query.start - contig.core.start, backward);
    std::optional<Junction> onward;
    if (last + 1 < pieces.size() && diverges_at_most(pieces[last + 1], max_source_divergence)) {
        onward = junction_between(pieces[last], pieces[last + 1], contig.bases);
    }
    depart(exit_of(pieces[last]), bases_in(pieces[last].query.end, stretch.query.end),
           contig.core.end - pieces[last].query.end, onward);
}

}  // namespace

bool is_inversion_with_copied_flank(const Breakend& cut, const Breakend& entry, const Breakend& exit) {
    if (cut.contig != entry.contig || cut.side != entry.side) return false;
    const Position copied_bp = std::abs(exit.position - entry.position);
    const Position between_bp =
        std::min(std::abs(entry.position - cut.position), std::abs(exit.position - cut.position));
    return between_bp >= copied_bp / 2 && between_bp <= 2 * copied_bp;
}

void read_contig(const AssembledContig& contig, std::span<const AlignedPiece> pieces, const Region& locus,
                 int min_local_reads, const Reference& reference, ContigReading& reading) {
    for (const Stretch& stretch : proven_stretches(contig, pieces, min_local_reads, reference))
        read_stretch(contig, stretch, locus, reference, reading);
}

}  // namespace svsignal
