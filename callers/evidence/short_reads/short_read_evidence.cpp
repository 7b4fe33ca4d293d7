#include "callers/evidence/short_reads/short_read_evidence.hpp"

#include <algorithm>

#include "callers/evidence/short_reads/fragments.hpp"
#include "callers/evidence/short_reads/realignment.hpp"
#include "callers/samples/pileups.hpp"
#include "callers/samples/read_signs.hpp"
#include "libsignal/store/artefacts.hpp"

namespace svsignal {
namespace {

// The chance that a fragment of the reference allele passes for the variant, where the reads are otherwise clean.
constexpr double false_split_rate = 0.001;
constexpr double false_pair_rate = 0.003;
/// A stray mate names no place that chance would have to hit.
constexpr double false_anchor_rate = 0.02;
constexpr double false_fold_rate = 0.1;
// The shares of the unexplained fragments at a noisy place that would fit any one variant there.
constexpr double split_share_of_noise = 0.05;
constexpr double pair_share_of_noise = 0.25;

/// A length that is rarer than this, relative to the commonest, is explained by neither allele.
constexpr double min_density = 0.001;
/// A read that lies within a shorter insertion still aligns beside it.
constexpr Position min_hiding_insertion_bp = 60;

using Fragment = std::span<const PlacedRead>;

enum class Basis : std::uint8_t { split, pair, anchor };

struct Verdict {
    Basis basis;
    double reference = 0;
    double alternative = 0;
};

/// Whether the variant has so many new bases that the mate of a read beside them may lie within.
bool hides_reads(const Variant& variant) {
    if (variant.type == VariantType::insertion)
        return variant.length().value_or(min_hiding_insertion_bp) >= min_hiding_insertion_bp;
    const Junction& junction = variant.junctions.front();
    return junction.gap_at ||
           (variant.type == VariantType::duplication && std::ssize(junction.inserted) >= min_hiding_insertion_bp);
}

class Judge {
public:
    Judge(const Variant& variant, std::span<const AlleleEnd> ends, const Member& member)
        : variant_(variant), ends_(ends), member_(member) {}

    [[nodiscard]] std::optional<Verdict> judge(Fragment fragment) const {
        for (const PlacedRead& read : fragment) {
            if (read.evidence != nullptr && realigns_to_variant(*read.evidence, ends_))
                return Verdict{Basis::split, 0, 1};
        }
        if (fragment.size() == 2 && member_.fragments[fragment[0].span.library].is_paired()) {
            if (const auto verdict = judge_pair(fragment[0], fragment[1])) return verdict;
        }
        for (const PlacedRead& read : fragment) {
            if (anchors_insertion(read)) return Verdict{Basis::anchor, 0, 1};
            if (shows_reference(read) && !is_stray(read)) return Verdict{Basis::split, 1, 0};
        }
        return std::nullopt;
    }

    /// Whether a fragment without a verdict is one that the reference does not explain either.
    [[nodiscard]] bool is_noise(Fragment fragment) const {
        constexpr int min_clip_bp = 20;
        return std::ranges::any_of(fragment, [&](const PlacedRead& read) {
            if (read.evidence == nullptr) return false;
            const int clip_bp =
                std::max(good_clip_bp(*read.evidence, Side::left), good_clip_bp(*read.evidence, Side::right));
            return (is_stray(read) || clip_bp >= min_clip_bp) &&
                   std::ranges::any_of(ends_, [&](const AlleleEnd& end) { return end.window.overlaps(read.region); });
        });
    }

    /// The share of stray mates among the reads that the variant cannot have given one.
    [[nodiscard]] double stray_share(std::span<const PlacedRead> reads) const {
        double stray = 0;
        double all = 1;
        for (const PlacedRead& read : reads) {
            if (faces_a_cut(read, ends_)) continue;
            ++all;
            stray += read.evidence != nullptr && anchors_stray_mate(*read.evidence, member_) &&
                     !is_folded(*read.evidence, member_);
        }
        return stray / all;
    }

private:
    [[nodiscard]] bool is_stray(const PlacedRead& read) const {
        return read.evidence != nullptr && has_stray_mate(*read.evidence, member_);
    }

    [[nodiscard]] static bool is_foreign(const PlacedRead& read) {
        return read.evidence != nullptr && !fits_its_place(*read.evidence);
    }

    [[nodiscard]] static bool holds(const AlleleEnd& end, const PlacedRead& read) {
        // An indel counts in the NM tag by its length, and cannot be a base of the variant.
        constexpr int max_telling_edits = 4;
        return end.could_hold(read.region, std::min(read.span.edits, max_telling_edits));
    }

    /// From the read's outer end to the cut, if it lies on the kept side and points at it.
    [[nodiscard]] std::optional<Position> distance_bp(const PlacedRead& read, const AlleleEnd& end) const {
        if (member_.fragments[read.span.library].side_of(read.span.strand) != end.cut.side || !holds(end, read))
            return std::nullopt;
        return (end.cut.position - cut_of(read.region, opposite(end.cut.side))) * end.cut.outward();
    }

    [[nodiscard]] bool covers_a_cut(const Region& region) const {
        return std::ranges::any_of(ends_, [&](const AlleleEnd& end) {
            return region.contig == end.cut.contig && region.start <= end.decisive.start &&
                   region.end >= end.decisive.end;
        });
    }

    [[nodiscard]] bool shows_reference(const PlacedRead& read) const {
        return covers_a_cut(read.region) &&
               std::ranges::none_of(ends_, [&](const AlleleEnd& end) { return holds(end, read); });
    }

    [[nodiscard]] bool anchors_insertion(const PlacedRead& read) const {
        if (!hides_reads(variant_) || read.evidence == nullptr || !anchors_stray_mate(*read.evidence, member_) ||
            is_folded(*read.evidence, member_))
            return false;
        // A single breakend says nothing of the other side of its cut.
        return faces_a_cut(read, variant_.is_single_breakend() ? ends_.first(1) : ends_);
    }

    [[nodiscard]] bool faces_a_cut(const PlacedRead& read, std::span<const AlleleEnd> ends) const {
        const Position longest_bp = member_.sample().libraries[read.span.library].max_fragment_bp;
        return std::ranges::any_of(ends, [&](const AlleleEnd& end) {
            const auto to_cut_bp = distance_bp(read, end);
            return to_cut_bp && *to_cut_bp > 0 && *to_cut_bp < longest_bp - read.region.length() / 2;
        });
    }

    /// The density of the length that the pair has if a junction lies between its reads.
    [[nodiscard]] double density_across(const PlacedRead& one, const PlacedRead& other) const {
        double density = 0;
        for (std::size_t end = 0; end < ends_.size(); ++end) {
            const auto before_bp = distance_bp(one, ends_[end]);
            const auto after_bp = distance_bp(other, ends_[end ^ 1]);
            if (!before_bp || !after_bp) continue;
            const Position length_bp = *before_bp + std::ssize(variant_.junctions[end / 2].inserted) + *after_bp;
            density = std::max(density, member_.fragments[one.span.library].density(length_bp));
        }
        return density;
    }

    [[nodiscard]] bool share_a_frame(const PlacedRead& one, const PlacedRead& other) const {
        return std::ranges::any_of(ends_, [&](const AlleleEnd& a) {
            return holds(a, one) && std::ranges::any_of(ends_, [&](const AlleleEnd& b) {
                       return a.frame == b.frame && holds(b, other);
                   });
        });
    }

    [[nodiscard]] std::optional<Verdict> judge_pair(const PlacedRead& left, const PlacedRead& right) const {
        const Region outline{left.region.contig, left.region.start, right.region.end};
        const bool is_ordinary = left.span.pairing == Pairing::ordinary && left.region.contig == right.region.contig;
        Verdict verdict{Basis::pair, is_ordinary ? member_.fragments[left.span.library].density(outline.length()) : 0,
                        density_across(left, right)};
        if (verdict.reference >= min_density) {
            if (!covers_a_cut(outline)) return std::nullopt;
            if (share_a_frame(left, right)) {
                // A duplication keeps the reference's joins, so its allele gives such pairs too, and they count as the
                // background that its junction is measured against.
                if (variant_.type != VariantType::duplication) return std::nullopt;
                verdict.alternative += verdict.reference;
            } else if (shows_reference(left) || shows_reference(right)) {
                return Verdict{Basis::split, 1, 0};
            }
        }
        if (std::max(verdict.reference, verdict.alternative) < min_density) return std::nullopt;
        if (verdict.alternative > verdict.reference && (is_foreign(left) || is_foreign(right))) return std::nullopt;
        return verdict;
    }

    const Variant& variant_;
    std::span<const AlleleEnd> ends_;
    const Member& member_;
};

/// See `Evidence::exposure`. Two cuts that are closer than a fragment share some of their fragments.
double exposure_of(const Variant& variant, const AlleleEnd& end, const Sample& sample) {
    const Library& library = *std::ranges::max_element(sample.libraries, {}, &Library::reads);
    const Position fragment_bp = std::max(library.median_fragment_bp, library.read_length_bp);
    const auto one_cut =
        static_cast<double>(std::max(fragment_bp - end.decisive.length(), library.read_length_bp / 2 + 1));
    const auto own_share = [&](Position apart_bp) { return std::min(static_cast<double>(apart_bp) / one_cut, 1.0); };
    const double second_cut = own_share(variant.length().value_or(fragment_bp));
    const Junction& junction = variant.junctions.front();
    // Many new bases part one junction into two.
    const double second_join =
        hides_reads(variant) ? own_share(junction.gap_at ? fragment_bp : std::ssize(junction.inserted)) : 0;
    if (variant.is_single_breakend()) return 1;
    switch (variant.type) {
        case VariantType::insertion:
            return 1 + second_cut;
        case VariantType::duplication:
            return (1 + 2 * second_cut + second_join) / (1 + second_cut);
        case VariantType::inversion:
            return 1;
        default:
            return 1 / (1 + second_cut);
    }
}

/// Looks at the reads just inside the kept side of each cut.
void measure_flanks(const Fragments& fragments, std::span<const AlleleEnd> ends, const Member& member,
                    Evidence& evidence) {
    const Position flank_bp = 2 * member.read_length_bp;
    for (const AlleleEnd& end : ends) {
        const Position start = end.cut.position - (end.cut.side == Side::left ? flank_bp : 0);
        const Interval flank{start, start + flank_bp};
        double bases = 0;
        double uncertain = 0;
        for (const PlacedRead& read : fragments.reads()) {
            if (read.region.contig != end.cut.contig) continue;
            const auto shared_bp = static_cast<double>(flank.shared_length(read.region.interval()));
            bases += shared_bp;
            if (read.span.mapping != MappingClass::confident) uncertain += shared_bp;
        }
        if (bases == 0) continue;
        evidence.most_uncertain_share = std::max(evidence.most_uncertain_share, uncertain / bases);
        evidence.least_uncertain_share = std::min(evidence.least_uncertain_share.value_or(1), uncertain / bases);
        evidence.flank_depth_ratio =
            std::max(evidence.flank_depth_ratio,
                     bases / evidence.examined_share / static_cast<double>(flank_bp) / member.sample().depth);
    }
}

/// The chances that a fragment of the reference passes for the variant by folding back on itself.
struct FoldRates {
    double split = 0;
    double pair = 0;
};

FoldRates fold_rates(const Variant& variant, const Member& member) {
    const Junction& junction = variant.junctions.front();
    if (junction.shape() != JunctionShape::strand_switch || junction.span().length() >= member.reach_bp) return {};
    // Short inverted repeats make the same fold recur, so a lone junction is suspect in any library.
    const double recurring = variant.type == VariantType::breakend ? false_fold_rate : 0;
    // Any other fold misses the junction's bases, but its pair fits if it turns the right way.
    return {recurring, recurring + artefact_rate(member.sample(), &Artefacts::fold_backs) / 2};
}

/// By `Basis`.
std::array<double, 3> false_support_rates(double noise, double stray_share, FoldRates folds) {
    return {false_split_rate + folds.split + split_share_of_noise * noise,
            false_pair_rate + folds.pair + pair_share_of_noise * noise,
            false_anchor_rate + pair_share_of_noise * noise + 2 * stray_share};
}

}  // namespace

Evidence short_read_evidence(const Variant& variant, std::span<const AlleleEnd> ends, const Member& member) {
    Evidence evidence;
    if (ends.empty() || member.sample().libraries.empty()) return evidence;
    std::vector<Region> regions;
    for (const AlleleEnd& end : ends) regions.push_back(end.cut.range().padded(member.reach_bp));
    double deepest = 0;
    for (const AlleleEnd& end : ends) deepest = std::max(deepest, reads_over(member.store, end.cut));
    evidence.examined_share = examined_share(member.sample(), deepest);
    const Fragments fragments(member, std::move(regions), evidence.examined_share);
    const Judge judge(variant, ends, member);

    std::vector<std::pair<std::uint64_t, Verdict>> verdicts;
    double unexplained = 0;
    for (const Fragment fragment : fragments.all()) {
        if (const auto verdict = judge.judge(fragment)) {
            verdicts.emplace_back(fragment.front().fragment, *verdict);
        } else {
            unexplained += judge.is_noise(fragment);
        }
    }
    const double noise = unexplained / (unexplained + static_cast<double>(verdicts.size()) + 1);
    const double stray_share = hides_reads(variant) ? judge.stray_share(fragments.reads()) : 0;
    const std::array<double, 3> rates = false_support_rates(noise, stray_share, fold_rates(variant, member));
    for (const auto& [fragment, verdict] : verdicts) {
        evidence.observations.push_back({fragment, verdict.reference, verdict.alternative,
                                         rates[static_cast<std::size_t>(verdict.basis)],
                                         verdict.basis == Basis::split});
    }
    evidence.exposure = exposure_of(variant, ends.front(), member.sample());
    measure_flanks(fragments, ends, member, evidence);
    return evidence;
}

}  // namespace svsignal
