#include "callers/junction.hpp"

#include <algorithm>

#include "libsignal/genome/bases.hpp"

namespace svsignal {
namespace {

/// Longer homology is reported as this much. No read spans it, so nothing depends on its true length.
constexpr Position max_homology_bp = 1000;

Position common_prefix_bp(std::string_view a, std::string_view b) {
    const auto same = [](char x, char y) { return x == y && x != 'N'; };
    return std::mismatch(a.begin(), a.end(), b.begin(), b.end(), same).first - a.begin();
}

/// The bases that the reference goes on with beyond a cut, read away from it.
std::string lost_bases(Breakend breakend, Position length, const Reference& reference) {
    breakend.side = opposite(breakend.side);
    return kept_bases(breakend, length, reference);
}

/// The known bases that follow the first cut in the sample, with up to `length` of the reference's.
std::string bases_after_first(const Junction& junction, Position length, const Reference& reference) {
    if (junction.gap_at) return junction.inserted.substr(0, *junction.gap_at);
    return junction.inserted + kept_bases(junction.second, length, reference);
}

/// How far the sample goes on like the reference beyond the first cut.
Position agreement_bp(const Junction& junction, const Reference& reference) {
    // Nearly all junctions part from the reference sooner, and are spared the long look.
    constexpr Position first_look_bp = 50;
    const auto within = [&](Position length) {
        return common_prefix_bp(bases_after_first(junction, length, reference),
                                lost_bases(junction.first, length, reference));
    };
    const Position near_bp = within(first_look_bp);
    return near_bp < first_look_bp ? near_bp : within(max_homology_bp);
}

/// Moves the first cut over the inserted bases that the reference has there too.
Junction with_first_extended(Junction junction, const Reference& reference) {
    const Position explained_bp = std::min(agreement_bp(junction, reference), std::ssize(junction.inserted));
    junction.first.position += junction.first.outward() * explained_bp;
    junction.inserted.erase(0, explained_bp);
    if (junction.gap_at) *junction.gap_at -= explained_bp;
    return junction;
}

Junction with_both_extended(const Junction& junction, const Reference& reference) {
    return with_first_extended(with_first_extended(junction, reference).reversed(), reference).reversed();
}

}  // namespace

JunctionShape Junction::shape() const {
    if (first.contig != second.contig) return JunctionShape::between_contigs;
    if (first.side == second.side) return JunctionShape::strand_switch;
    const Position jump_bp = (second.position - first.position) * first.outward();
    return jump_bp >= 0 ? JunctionShape::forward_jump : JunctionShape::backward_jump;
}

Junction Junction::reversed() const {
    Junction other = *this;
    std::swap(other.first, other.second);
    other.inserted = reverse_complement(inserted);
    if (gap_at) other.gap_at = inserted.size() - *gap_at;
    return other;
}

bool Junction::matches(const Junction& other, Position slack_bp) const {
    slack_bp += std::max(homology_bp, other.homology_bp);
    return first.side == other.first.side && second.side == other.second.side && first.is_near(other.first, slack_bp) &&
           second.is_near(other.second, slack_bp);
}

std::string kept_bases(const Breakend& breakend, Position length, const Reference& reference) {
    const Position cut = breakend.position;
    if (breakend.side == Side::right) return reference.bases({breakend.contig, cut, cut + length});
    return reverse_complement(reference.bases({breakend.contig, cut - length, cut}));
}

Junction in_order(const Junction& junction) {
    return junction.second < junction.first ? junction.reversed() : junction;
}

Junction normalised(Junction junction, const Reference& reference) {
    junction = in_order(with_both_extended(in_order(junction), reference));
    junction.homology_bp = 0;
    if (!junction.inserted.empty()) return junction;

    const Position onward_bp = agreement_bp(junction, reference);
    const Position backward_bp = agreement_bp(junction.reversed(), reference);
    const Position slide_bp = junction.first.side == Side::left ? -backward_bp : onward_bp;
    junction.first.position += junction.first.outward() * slide_bp;
    junction.second.position -= junction.second.outward() * slide_bp;
    junction.homology_bp = std::min(onward_bp + backward_bp, max_homology_bp);
    return in_order(junction);
}

Junction open_junction(const Breakend& cut, std::string bases, const Reference& reference) {
    const std::size_t known_bp = bases.size();
    Junction junction = with_first_extended(
        {.first = cut, .inserted = std::move(bases), .gap_at = known_bp, .is_precise = true}, reference);
    junction.second = {cut.contig, junction.first.position, opposite(cut.side)};
    return junction;
}

Junction as_insertion(Junction junction, const Reference& reference) {
    if (junction.first.side == Side::right) junction = junction.reversed();
    junction = with_both_extended(junction, reference);
    const ContigId contig = junction.first.contig;
    junction.homology_bp = 0;
    if (junction.second.position > junction.first.position) return junction;

    // Both cuts have gone as far into the insertion as they can, so what lies between them is in the sample twice.
    const std::string repeated = reference.bases({contig, junction.second.position, junction.first.position});
    junction.inserted.insert(0, repeated);
    if (junction.gap_at) *junction.gap_at += repeated.size();
    junction.first.position = junction.second.position;

    // A repeat unit shorter than the insertion lets it rotate further left.
    if (!junction.gap_at && !junction.inserted.empty()) {
        const Position shift_bp = agreement_bp(junction.reversed(), reference);
        const Position start = junction.first.position - shift_bp;
        const std::size_t length = junction.inserted.size();
        junction.inserted = (reference.bases({contig, start, start + shift_bp}) + junction.inserted).substr(0, length);
        junction.first.position = junction.second.position = start;
    }
    junction.homology_bp = agreement_bp(junction, reference);
    return junction;
}

}  // namespace svsignal
