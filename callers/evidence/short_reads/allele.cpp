#include "callers/evidence/short_reads/allele.hpp"

#include <algorithm>
#include <limits>

#include "libsignal/genome/bases.hpp"
#include "libsignal/sequence/seed_index.hpp"

namespace svsignal {
namespace {

/// In a repeat, a read across the junction may be aligned this far from it.
constexpr Position stray_read_bp = 80;
constexpr Position max_spelled_homology_bp = 400;
constexpr Position endless = std::numeric_limits<Position>::max() / 4;
/// Most fragments that reach a shorter flank span it, and so still show the reference.
constexpr Position min_duplicated_flank_bp = 100;

/// Whether `added` has many words of `flank`, as in a repeat that has grown by imperfect units.
bool is_tandem_repeat(std::string_view added, std::string_view flank) {
    const SeedIndex words(flank);
    std::size_t shared = 0;
    for (std::size_t offset = 0; offset + SeedIndex::seed_bp <= added.size(); ++offset)
        shared += !words.find(added, offset).empty();
    return 4 * shared > added.size();
}

bool is_inner_end(const Breakend& cut, const Variant& variant) {
    const Position middle = (variant.region.start + variant.region.end) / 2;
    return variant.type == VariantType::inversion && (cut.position < middle) == (cut.side == Side::right);
}

/// The sample's bases on the kept side of `cut`, read away from it. Those of a short inversion run on through its
/// other junction.
std::string bases_behind(const Breakend& cut, Position length, const Variant& variant, const Reference& reference) {
    const Region& inverted = variant.region;
    if (!is_inner_end(cut, variant)) return kept_bases(cut, length, reference);
    const Position inside_bp = std::clamp<Position>(
        cut.side == Side::right ? inverted.end - cut.position : cut.position - inverted.start, 0, length);
    const Breakend outer{cut.contig, cut.side == Side::right ? inverted.start : inverted.end, opposite(cut.side)};
    return kept_bases(cut, inside_bp, reference) + kept_bases(outer, length - inside_bp, reference);
}

/// The variant's bases from `flank_bp` before the first cut of `junction` to `flank_bp` after it.
std::string spell_around_first(const Junction& junction, Position flank_bp, const Variant& variant,
                               const Reference& reference) {
    std::string beyond = junction.gap_at ? junction.inserted.substr(0, *junction.gap_at)
                                         : junction.inserted.substr(0, flank_bp) +
                                               bases_behind(junction.second, flank_bp, variant, reference);
    beyond.resize(flank_bp, 'N');
    const std::string bases = reverse_complement(bases_behind(junction.first, flank_bp, variant, reference)) + beyond;
    return junction.first.side == Side::left ? bases : reverse_complement(bases);
}

/// For a base `beyond_bp` past the cut. Unknown bases differ, but for the first few: those may be a target-site
/// duplication, which reads of the variant share with the reference.
bool bases_differ(char reference, char alternative, Position beyond_bp) {
    constexpr Position target_site_bp = 25;
    if (alternative == 'N') return beyond_bp >= target_site_bp;
    return reference != alternative;
}

AlleleEnd first_end(const Junction& junction, Position read_length_bp, const Variant& variant,
                    const Reference& reference) {
    const Breakend& cut = junction.first;
    // With all of a wide doubt allowed for, no fragment could ever speak for the reference.
    const Position doubt_bp =
        std::min(cut.side == Side::left ? cut.right_doubt_bp : cut.left_doubt_bp, read_length_bp / 2);
    const Position flank_bp =
        read_length_bp + stray_read_bp + std::min(junction.homology_bp, max_spelled_homology_bp) + doubt_bp;
    AlleleEnd end{.cut = cut, .window = Region{cut.contig, cut.position, cut.position}.padded(flank_bp)};
    end.reference = reference.bases(end.window);
    if (junction.is_precise) end.alternative = spell_around_first(junction, flank_bp, variant, reference);
    end.differences_before.push_back(0);
    for (Position offset = 0; offset < 2 * flank_bp; ++offset) {
        const Position beyond_bp = cut.side == Side::left ? offset - flank_bp : flank_bp - 1 - offset;
        const bool differs = junction.is_precise
                                 ? bases_differ(end.reference[offset], end.alternative[offset], beyond_bp)
                                 : beyond_bp >= doubt_bp;
        end.differences_before.push_back(end.differences_before.back() + differs);
    }
    end.kept = cut.side == Side::left ? Interval{-endless, end.window.end} : Interval{end.window.start, endless};
    // Across an origin, a duplication's copy lies on the lost side of both cuts, and the kept side of a deletion's cut
    // leads round to its other one.
    if (variant.type == VariantType::duplication && junction.shape() == JunctionShape::forward_jump) {
        end.kept = {-endless, endless};
    } else if (variant.type != VariantType::duplication && variant.type != VariantType::breakend &&
               junction.shape() == JunctionShape::backward_jump) {
        (cut.side == Side::left ? end.kept.start : end.kept.end) = (cut.position + junction.second.position) / 2;
    }
    if (is_inner_end(cut, variant)) {
        const Region inside = variant.region.padded(decisive_edits + junction.homology_bp + doubt_bp);
        end.kept = {std::max(end.kept.start, inside.start), std::min(end.kept.end, inside.end)};
    }
    return end;
}

/// How far beyond its cut a read must reach to show that it is not from the variant.
Position overhang_bp(const AlleleEnd& end) {
    const Position flank_bp = end.window.length() / 2;
    Position length = 1;
    while (length < flank_bp && std::abs(end.differences_before[flank_bp + length * end.cut.outward()] -
                                         end.differences_before[flank_bp]) < decisive_edits) {
        ++length;
    }
    return length;
}

}  // namespace

bool AlleleEnd::could_hold(const Region& aligned, int edits) const {
    if (aligned.contig != cut.contig || aligned.start < kept.start || aligned.end > kept.end) return false;
    const auto before = [&](Position position) {
        return differences_before[std::clamp(position, window.start, window.end) - window.start];
    };
    // Each of the read's own edits may be a base of the variant, which counts for it and against the reference.
    return before(aligned.end) - before(aligned.start) < decisive_edits + 2 * edits;
}

std::optional<Variant> as_flanking_duplication(const Variant& variant, const Reference& reference) {
    if (variant.type != VariantType::insertion || variant.has_estimated_length) return std::nullopt;
    const Junction& junction = variant.junctions.front();
    if (junction.homology_bp < min_duplicated_flank_bp) return std::nullopt;
    // The measured homology has a limit, which a flank may exceed.
    const auto [contig, start, end] = variant.region;
    const std::string_view inserted = junction.inserted;
    const std::string onward = reference.bases({contig, start, start + std::ssize(inserted)});
    const Position flank_bp =
        std::ranges::mismatch(inserted.substr(0, junction.gap_at.value_or(inserted.size())), onward).in2 -
        onward.begin();
    const std::string_view added = inserted.substr(flank_bp);
    if (std::ssize(added) < min_variant_bp || is_tandem_repeat(added, inserted.substr(0, flank_bp)))
        return std::nullopt;

    Junction join{.first = {contig, start + flank_bp, Side::left},
                  .second = {contig, start, Side::right},
                  .inserted = std::string(added),
                  .is_precise = true};
    if (junction.gap_at) join.gap_at = *junction.gap_at - flank_bp;
    return variant_of(VariantType::duplication, in_order(join), {});
}

std::vector<AlleleEnd> spell_allele(const Variant& variant, Position read_length_bp, const Reference& reference) {
    std::vector<AlleleEnd> ends;
    for (const Junction& junction : variant.junctions) {
        std::array pair{first_end(junction, read_length_bp, variant, reference),
                        first_end(junction.reversed(), read_length_bp, variant, reference)};
        const std::array overhangs_bp{overhang_bp(pair[0]), overhang_bp(pair[1])};
        for (const std::size_t which : {0, 1}) {
            AlleleEnd& end = pair[which];
            const Position lost = end.cut.position + end.cut.outward() * overhangs_bp[which];
            const Position kept = end.cut.position - end.cut.outward() * overhangs_bp[1 - which];
            end.decisive = {std::min(lost, kept), std::max(lost, kept)};
            end.frame =
                variant.type == VariantType::inversion ? is_inner_end(end.cut, variant) : static_cast<int>(which);
            ends.push_back(std::move(end));
        }
    }
    return ends;
}

}  // namespace svsignal
