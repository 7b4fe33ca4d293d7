#include "callers/evidence/long_reads/long_read_evidence.hpp"

#include <algorithm>
#include <map>

#include "callers/evidence/long_reads/collection.hpp"
#include "callers/evidence/long_reads/expectation.hpp"
#include "callers/evidence/long_reads/trust.hpp"
#include "callers/samples/pileups.hpp"
#include "libsignal/store/artefacts.hpp"

namespace svsignal {
namespace {

/// The chances that a read of the reference shows a given long event, or is clipped at a given place.
constexpr double false_signature_rate = 0.0002;
constexpr double false_clip_rate = 0.01;
/// Errors add up to a gap of the smallest variant's length in this share of the reads, per unit of error rate.
constexpr double false_gaps_per_error_rate = 0.1;
constexpr double false_reference_rate = 0.03;

using ReadKey = std::pair<std::uint16_t, std::uint64_t>;

struct JudgedRead {
    Verdict verdict = Verdict::none;
    /// The one that fits best, and how far it is off.
    Signature signature;
    double distance = 0;
    /// Those of a duplication that all its fitting signatures add.
    int extra_copies = 0;
};

void judge_region(const Region& region, const Expectation& expected, const Cohort& cohort, std::size_t sample,
                  double share, std::map<ReadKey, JudgedRead>& judged) {
    const Store& store = cohort[sample].store;
    const bool is_assembly = store.sample().kind == InputKind::assembly;
    const auto raise = [&](const ReadKey& key, Verdict verdict) {
        if (verdict != Verdict::none) judged[key].verdict = std::max(judged[key].verdict, verdict);
    };
    const std::vector<EvidenceRead> reads = store.evidence(region);
    std::vector<const EvidenceRead*> examined;
    for (const EvidenceRead& read : reads) {
        if (!is_examined(read.fragment, share) || !is_trusted(read, store.sample())) continue;
        examined.push_back(&read);
        const bool is_clipped = !is_assembly && expected.is_clipped_here(read);
        raise({read.library, read.fragment}, is_clipped ? Verdict::clipped : expected.judge(read.region));
    }
    const std::vector<Region> tail_places = expected.tail_places();
    for (Signature& signature : collect_signatures(examined, reads, region, cohort, sample,
                                                   {.has_links = false, .tail_places = tail_places})) {
        const std::optional<double> apart = expected.distance_to(signature);
        const ReadKey key{signature.library, signature.fragment};
        if (!apart) {
            const auto known = judged.find(key);
            if (known == judged.end() || known->second.verdict == Verdict::variant) continue;
            const bool is_clipped = known->second.verdict == Verdict::clipped;
            if (is_clipped ? expected.is_diverted_by(signature) : expected.is_begun_by(signature)) judged.erase(known);
            continue;
        }
        JudgedRead& read = judged[key];
        // A long duplication's signatures are found from both of its ends.
        if (region.overlaps(signature.junction.first.range())) {
            read.extra_copies += added_copies(signature, expected.variant().region).value_or(0);
        }
        if (read.verdict != Verdict::variant || *apart < read.distance) {
            read = {Verdict::variant, std::move(signature), *apart, read.extra_copies};
        }
    }
    // The other reads have no names, so their places stand in, with a count for those that share one.
    std::map<std::uint64_t, std::uint64_t> seen;
    for (const Span& span : store.spans(region)) {
        if (span.is_evidence || !is_placed(span.mapping, span.end - span.start, store.sample().kind)) continue;
        const auto place = static_cast<std::uint64_t>(span.start << 32 | span.end);
        const std::uint64_t name = place + (seen[place]++ << 48);
        if (is_examined(name, share))
            raise({span.library, name}, expected.judge({region.contig, span.start, span.end}));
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

/// The chance that a read of the reference folds back on itself near enough to pass for the variant's junction.
double false_fold_rate(const Variant& variant, const Member& member) {
    // Signatures this far apart are taken for one.
    constexpr double matching_bp = 1000;
    const Junction& junction = variant.junctions.front();
    if (junction.shape() != JunctionShape::strand_switch || static_cast<double>(junction.span().length()) > matching_bp)
        return 0;
    const double near_share = std::min(1.0, matching_bp / static_cast<double>(member.read_length_bp));
    return near_share * artefact_rate(member.sample(), &Artefacts::fold_backs);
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

/// A haplotype carries the variant only if its caller says so: a similar signature is another allele.
void settle_haplotypes(const Variant& variant, std::size_t sample, Evidence& evidence) {
    std::ranges::replace(evidence.haplotypes, '1', '0');
    evidence.read_names.clear();
    for (const Carrier& carrier : std::ranges::equal_range(variant.carriers, sample, {}, &Carrier::sample)) {
        if (carrier.haplotype >= evidence.haplotypes.size()) continue;
        evidence.haplotypes[carrier.haplotype] = '1';
        if (std::ranges::count(evidence.read_names, carrier.contig_name) == 0)
            evidence.read_names.push_back(carrier.contig_name);
    }
}

/// The depth at the variant's deepest end, over the sample's.
double flank_depth_ratio(const Expectation& expected, const Store& store) {
    double deepest = 0;
    for (const Region& crossing : expected.crossings()) deepest = std::max(deepest, spanned_depth(store, crossing));
    return deepest / store.sample().depth;
}

}  // namespace

double spanned_depth(const Store& store, const Region& region, std::optional<std::uint16_t> library) {
    Position bases = 0;
    for (const Span& span : store.spans(region)) {
        if (span.library == library.value_or(span.library))
            bases += region.interval().shared_length({span.start, span.end});
    }
    return static_cast<double>(bases) / static_cast<double>(region.length());
}

Evidence long_read_evidence(const Variant& variant, const Cohort& cohort, std::size_t sample) {
    const Member& member = cohort[sample];
    Evidence evidence{.false_reference = false_reference_rate};
    if (variant.junctions.empty() || member.read_length_bp == 0) return evidence;
    const Expectation expected(variant, cohort.reference());
    std::map<ReadKey, JudgedRead> judged;
    const Junction& junction = variant.junctions.front();
    const double deepest =
        std::max(reads_over(member.store, junction.first), reads_over(member.store, junction.second));
    const double share = examined_share(member.sample(), deepest);
    evidence.examined_share = share;
    for (const Region& region : expected.regions()) judge_region(region, expected, cohort, sample, share, judged);
    const double fold_rate = false_fold_rate(variant, member);
    int most_copies = 1;
    int all_copies = 0;
    for (const auto& [key, read] : judged) {
        most_copies = std::max(most_copies, read.extra_copies);
        all_copies += read.extra_copies;
        evidence.observations.emplace_back(observation_of(key.second, read)).false_support += fold_rate;
        if (read.verdict == Verdict::variant) evidence.read_names.push_back(read.signature.read_name);
    }
    evidence.exposure = expected.exposure(member.read_length_bp, most_copies);
    evidence.is_assembly = member.sample().kind == InputKind::assembly;
    if (evidence.is_assembly) {
        evidence.haplotypes = assembled_alleles(judged, member.sample());
        if (!variant.carriers.empty()) settle_haplotypes(variant, sample, evidence);
    } else {
        add_phase(judged, evidence);
        if (variant.type == VariantType::duplication && !variant.tandem_copies && !judged.empty()) {
            const double depth = member.sample().depth * member.baseline(variant.region);
            if (depth > 0 && !is_targeted(member.sample().design))
                evidence.copy_ratio = 1 + all_copies / (share * depth);
        }
        evidence.flank_depth_ratio = flank_depth_ratio(expected, member.store);
    }
    return evidence;
}

}  // namespace svsignal
