#include "callers/long_read/long_read_evidence.hpp"

#include <algorithm>
#include <map>

#include "callers/long_read/collection.hpp"
#include "callers/long_read/edits.hpp"
#include "callers/long_read/trust.hpp"
#include "libsignal/genome/bases.hpp"

namespace svsignal {
namespace {

/// With less beyond a cut, an aligner would rather force a read onto the reference than open a long gap.
constexpr Position flank_bp = 250;
/// A noisy read is clipped within this of the cut.
constexpr Position clip_slack_bp = 50;
/// Reads are clipped at an event only if it is too long to bridge with what is left of them.
constexpr Position min_clipping_event_bp = 500;
/// The chances that a read of the reference shows a given long event, or is clipped at a given place.
constexpr double false_signature_rate = 0.0002;
constexpr double false_clip_rate = 0.01;
/// Errors add up to a gap of the smallest variant's length in this share of the reads, per unit of error rate.
constexpr double false_gaps_per_error_rate = 0.1;
constexpr double false_reference_rate = 0.03;

/// In rising order of what it tells.
enum class Verdict : std::uint8_t { none, either_allele, reference, clipped, variant };

using ReadKey = std::pair<std::uint16_t, std::uint64_t>;

/// What the alignments around a variant would look like with and without it.
class Expectation {
public:
    Expectation(const Variant& variant, const Reference& reference) : variant_(variant), reference_(reference) {
        for (const Junction& junction : variant.junctions) signatures_.push_back(signature_of(junction));
        const Junction& junction = variant.junctions.front();
        for (const Breakend& cut : {junction.first, junction.second}) {
            crossings_.push_back(cut.range().padded(flank_bp));
            crossings_.back().end += junction.homology_bp;
        }
    }

    /// The one or two regions in which the reads that bear on the variant have their signatures.
    [[nodiscard]] std::vector<Region> regions() const {
        // The longest copy that an aligner writes as an insertion, anywhere along its original.
        constexpr Position max_inserted_copy_bp = 30'000;
        const Region first = crossings_.front().padded(signature_reach_bp);
        const Region second = crossings_.back().padded(signature_reach_bp);
        if (!first.padded(max_inserted_copy_bp).overlaps(second)) return {first, second};
        return {{first.contig, std::min(first.start, second.start), std::max(first.end, second.end)}};
    }

    [[nodiscard]] const std::vector<Region>& crossings() const { return crossings_; }

    [[nodiscard]] std::optional<double> distance_to(const Signature& seen) const {
        const Junction& junction = variant_.junctions.front();
        if (seen.kind == SignatureKind::tail) return is_continued_by(seen.junction) ? std::optional(2.0) : std::nullopt;
        if (junction.gap_at) {
            const bool fits = seen.kind == SignatureKind::gain && seen.length() >= min_variant_bp &&
                              2 * seen.length() >= std::ssize(junction.inserted) &&
                              seen.junction.first.is_near(junction.first, flank_bp);
            return fits ? std::optional(0.0) : std::nullopt;
        }
        for (const Signature& own : signatures_) {
            if (const auto apart = distance(own, seen)) return apart;
        }
        const bool is_more_copies = variant_.type == VariantType::duplication && added_copies(seen, variant_.region);
        return is_more_copies ? std::optional(1.0) : std::nullopt;
    }

    /// For an alignment without a fitting signature.
    [[nodiscard]] Verdict judge(const Region& aligned) const {
        const auto crossed = std::ranges::count_if(crossings_, [&](const Region& crossing) {
            return aligned.contig == crossing.contig && aligned.start <= crossing.start && aligned.end >= crossing.end;
        });
        if (crossed == 0) return Verdict::none;
        // The duplicated allele has each end of the original too, but not both around a single copy.
        return variant_.type == VariantType::duplication && crossed == 1 ? Verdict::either_allele : Verdict::reference;
    }

    [[nodiscard]] bool is_clipped_here(const EvidenceRead& read) const {
        if (length_bp() < min_clipping_event_bp) return false;
        const Position slack_bp = clip_slack_bp + variant_.junctions.front().homology_bp;
        const auto is_clipped_at = [&](const Breakend& cut) {
            const bool keeps_left = cut.side == Side::left;
            const Breakend edge{read.region.contig, keeps_left ? read.region.end : read.region.start};
            return (keeps_left ? read.right_clip_bp() : read.left_clip_bp()) >= min_tail_bp &&
                   edge.is_near(cut, slack_bp);
        };
        return std::ranges::any_of(variant_.junctions, [&](const Junction& junction) {
            return is_clipped_at(junction.first) || is_clipped_at(junction.second);
        });
    }

    /// Whether a signature that does not fit leads from one of the variant's cuts to another place. From an insertion
    /// that may be its source.
    [[nodiscard]] bool is_diverted_by(const Signature& seen) const {
        if (!seen.is_split || variant_.type == VariantType::insertion) return false;
        return std::ranges::any_of(crossings_, [&](const Region& crossing) {
            return crossing.overlaps(seen.junction.first.range()) || crossing.overlaps(seen.junction.second.range());
        });
    }

    /// A read bears on an allele if it starts within a read's length of one of that allele's telling places.
    [[nodiscard]] double exposure(Position read_bp) const {
        const auto apart = [&](Position length) {
            return static_cast<double>(std::min(length, read_bp)) / static_cast<double>(read_bp);
        };
        const Junction& junction = variant_.junctions.front();
        if (variant_.type == VariantType::inversion) return 1;
        if (variant_.type == VariantType::insertion) return 1 + apart(length_bp());
        const double cuts =
            1 + (junction.shape() == JunctionShape::between_contigs ? 1 : apart(std::abs(junction.span().length())));
        return variant_.type == VariantType::duplication ? (2 * cuts - 1) / cuts : 1 / cuts;
    }

private:
    /// Whether the bases of a tail go on like the variant, and not like the reference.
    [[nodiscard]] bool is_continued_by(const Junction& tail) const {
        constexpr double max_divergence = 0.25;
        const Breakend& cut = tail.first;
        const std::string_view start = std::string_view(tail.inserted).substr(0, min_tail_bp);
        const auto is_in = [&](const std::string& bases) { return locate(start, bases, max_divergence).has_value(); };
        return std::ranges::any_of(variant_.junctions, [&](const Junction& junction) {
            const Position slack_bp = flank_bp + junction.homology_bp;
            const auto leaves_at = [&](const Breakend& own) {
                return own.side == cut.side && own.is_near(cut, slack_bp);
            };
            if (!leaves_at(junction.first) && !leaves_at(junction.second)) return false;
            const Junction onward = leaves_at(junction.first) ? junction : junction.reversed();
            const Position reach_bp = slack_bp + 2 * min_tail_bp;
            const std::string allele = reverse_complement(kept_bases(onward.first, slack_bp, reference_)) +
                                       onward.inserted.substr(0, reach_bp) +
                                       kept_bases(onward.second, reach_bp, reference_);
            const Breakend beyond{cut.contig, cut.position, opposite(cut.side)};
            return is_in(allele) && !is_in(kept_bases(beyond, 2 * min_tail_bp, reference_));
        });
    }

    [[nodiscard]] Position length_bp() const {
        constexpr Position beyond_any_read_bp = 1'000'000;
        return variant_.length().value_or(beyond_any_read_bp);
    }

    const Variant& variant_;
    const Reference& reference_;
    std::vector<Signature> signatures_;
    std::vector<Region> crossings_;
};

struct JudgedRead {
    Verdict verdict = Verdict::none;
    /// The one that fits best, and how far it is off.
    Signature signature;
    double distance = 0;
};

void judge_region(const Region& region, const Expectation& expected, const Cohort& cohort, std::size_t sample,
                  std::map<ReadKey, JudgedRead>& judged) {
    const Store& store = cohort[sample].store;
    const bool is_assembly = store.sample().kind == InputKind::assembly;
    const auto raise = [&](const ReadKey& key, Verdict verdict) {
        if (verdict != Verdict::none) judged[key].verdict = std::max(judged[key].verdict, verdict);
    };
    const std::vector<EvidenceRead> reads = store.evidence(region);
    for (const EvidenceRead& read : reads) {
        if (!is_trusted(read, store.sample())) continue;
        const bool is_clipped = !is_assembly && expected.is_clipped_here(read);
        raise({read.library, read.fragment}, is_clipped ? Verdict::clipped : expected.judge(read.region));
    }
    for (Signature& signature : collect_signatures(reads, region, cohort, sample)) {
        const std::optional<double> apart = expected.distance_to(signature);
        const ReadKey key{signature.library, signature.fragment};
        if (!apart) {
            const auto known = judged.find(key);
            const bool is_clipped = known != judged.end() && known->second.verdict == Verdict::clipped;
            if (is_clipped && expected.is_diverted_by(signature)) judged.erase(known);
            continue;
        }
        JudgedRead& read = judged[key];
        if (read.verdict != Verdict::variant || *apart < read.distance) {
            read = {Verdict::variant, std::move(signature), *apart};
        }
    }
    // The other reads have no names, so their places stand in, with a count for those that share one.
    std::map<std::uint64_t, std::uint64_t> seen;
    for (const Span& span : store.spans(region)) {
        if (span.is_evidence || !is_placed(span.mapping, span.end - span.start, store.sample().kind)) continue;
        const auto place = static_cast<std::uint64_t>(span.start << 32 | span.end);
        raise({span.library, place + (seen[place]++ << 48)}, expected.judge({region.contig, span.start, span.end}));
    }
}

Observation observation_of(std::uint64_t fragment, const JudgedRead& read) {
    Observation seen{.fragment = fragment,
                     .reference = read.verdict <= Verdict::reference ? 1.0 : 0.0,
                     .alternative = read.verdict == Verdict::reference ? 0.0 : 1.0,
                     .is_split = true};
    if (read.verdict == Verdict::clipped) seen.false_support = false_clip_rate;
    if (read.verdict != Verdict::variant) return seen;
    const Signature& signature = read.signature;
    // One long read may carry several variants, but each of its signatures only one.
    seen.fragment += static_cast<std::uint64_t>(signature.ordinal);
    seen.false_support = false_signature_rate;
    if (signature.length() > 0) {
        seen.false_support +=
            false_gaps_per_error_rate * signature.error_rate * min_variant_bp / static_cast<double>(signature.length());
    }
    return seen;
}

/// Phases the variant if nearly all of its tagged reads are of one haplotype in one phase set.
void add_phase(const std::map<ReadKey, JudgedRead>& judged, Evidence& evidence) {
    constexpr double min_agreement = 0.8;
    std::map<std::pair<std::int32_t, std::int32_t>, int> votes;
    int tagged = 0;
    for (const auto& [key, read] : judged) {
        if (read.signature.haplotype != 1 && read.signature.haplotype != 2) continue;
        ++votes[{read.signature.phase_set, read.signature.haplotype}];
        ++tagged;
    }
    for (const auto& [phase, reads] : votes) {
        if (reads < 2 || reads < min_agreement * tagged) continue;
        evidence.phase_set = phase.first;
        evidence.haplotypes = phase.second == 1 ? "10" : "01";
    }
}

std::string assembled_alleles(const std::map<ReadKey, JudgedRead>& judged, const Sample& sample) {
    std::string alleles(std::min<std::size_t>(sample.libraries.size(), 2), '.');
    for (const auto& [key, read] : judged) {
        if (key.first >= alleles.size() || read.verdict < Verdict::reference) continue;
        alleles[key.first] = std::max(alleles[key.first], read.verdict == Verdict::variant ? '1' : '0');
    }
    return alleles;
}

/// The depth at the variant's deepest end, over the sample's.
double flank_depth_ratio(const Expectation& expected, const Store& store) {
    double deepest = 0;
    for (const Region& crossing : expected.crossings()) {
        Position bases = 0;
        for (const Span& span : store.spans(crossing))
            bases += crossing.interval().shared_length({span.start, span.end});
        deepest = std::max(deepest, static_cast<double>(bases) / static_cast<double>(crossing.length()));
    }
    return deepest / store.sample().depth;
}

}  // namespace

Evidence long_read_evidence(const Variant& variant, const Cohort& cohort, std::size_t sample) {
    const Member& member = cohort[sample];
    Evidence evidence{.false_reference = false_reference_rate};
    if (variant.junctions.empty() || member.read_length_bp == 0) return evidence;
    const Expectation expected(variant, cohort.reference());
    std::map<ReadKey, JudgedRead> judged;
    for (const Region& region : expected.regions()) judge_region(region, expected, cohort, sample, judged);
    for (const auto& [key, read] : judged) {
        evidence.observations.push_back(observation_of(key.second, read));
        if (read.verdict == Verdict::variant) evidence.read_names.push_back(read.signature.read_name);
    }
    evidence.exposure = expected.exposure(member.read_length_bp);
    evidence.is_assembly = member.sample().kind == InputKind::assembly;
    if (evidence.is_assembly) {
        evidence.haplotypes = assembled_alleles(judged, member.sample());
    } else {
        add_phase(judged, evidence);
        evidence.flank_depth_ratio = flank_depth_ratio(expected, member.store);
    }
    return evidence;
}

}  // namespace svsignal
