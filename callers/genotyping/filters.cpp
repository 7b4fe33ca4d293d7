#include "callers/genotyping/filters.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "callers/samples/local_depth.hpp"
#include "libsignal/store/artefacts.hpp"

namespace svsignal {
namespace {

/// Phred-scaled. A candidate is chosen for its reads, so the odds must outweigh the many places where chance could
/// have made one.
constexpr double min_quality = 30;
/// A genome has far fewer long tandem repeats than piles of odd reads.
constexpr double min_quality_of_lost_units = 20;
constexpr double max_uncertain_share = 0.6;
/// Well above what one or two extra copies give.
constexpr double max_flank_depth_ratio = 3.5;

void add_filter(Variant& variant, Filter filter) {
    if (std::ranges::count(variant.filters, filter) == 0) variant.filters.push_back(filter);
}

/// The depth with each molecule counted once, though it was copied or its two reads overlap.
double molecular_depth(const Sample& sample) {
    const auto main = std::ranges::max_element(sample.libraries, {}, &Library::reads);
    if (main == sample.libraries.end() || main->orientation != PairOrientation::inward) return unique_depth(sample);
    const auto read_bp = static_cast<double>(2 * std::max<Position>(1, main->read_length_bp));
    return unique_depth(sample) * std::clamp(static_cast<double>(main->median_fragment_bp) / read_bp, 0.5, 1.0);
}

/// Of the molecules that tell the alleles apart.
std::optional<double> supporting_share(const Evidence& evidence) {
    const auto for_variant = std::ranges::count_if(evidence.observations, &Observation::supports_variant);
    const auto against = std::ranges::count_if(evidence.observations, &Observation::supports_reference);
    if (for_variant + against == 0) return std::nullopt;
    return static_cast<double>(for_variant) / static_cast<double>(for_variant + against);
}

/// An amplicon or an organelle is deep too, but its reads map uniquely and a variant has a whole haplotype's share of
/// them, where in a collapsed repeat it has the share of one copy among many.
bool is_plainly_germline(const Evidence& evidence) {
    constexpr double max_share_of_strays = 0.1;
    constexpr double min_haplotype_share = 0.3;
    return evidence.most_uncertain_share <= max_share_of_strays && supporting_share(evidence) >= min_haplotype_share;
}

}  // namespace

void filter_by_genotypes(Variant& variant) {
    if (variant.quality < (variant.repeat ? min_quality_of_lost_units : min_quality)) {
        add_filter(variant, Filter::low_quality);
    } else if (std::ranges::none_of(variant.samples, [](const SampleCall& call) { return call.dosage > 0; })) {
        add_filter(variant, Filter::no_carrier);
    }
}

int fragments_needed(const Sample& sample, double depth_ratio) {
    // A heterozygous junction in unique sequence has about half the depth in fragments; this is a third of that.
    constexpr double fragments_per_depth = 1.0 / 6;
    constexpr double fewest_fragments = 2;
    constexpr double most_fragments = 10;
    // A long read shows a whole event, so half as many suffice.
    const double depth = molecular_depth(sample) * depth_ratio / (sample.kind == InputKind::long_reads ? 2 : 1);
    return static_cast<int>(std::ceil(std::clamp(depth * fragments_per_depth, fewest_fragments, most_fragments)));
}

ExpectedDepth expected_depth(const Variant& variant, const Evidence& evidence, const Member& member) {
    const Sample& sample = member.sample();
    const double baseline = member.baseline(variant.region);
    if (sample.design == Design::whole_genome || sample.depth <= 0) return {baseline, baseline};
    if (sample.design == Design::slice) {
        return {std::min(baseline, evidence.flank_depth_ratio),
                std::max(baseline, depth_around(member.store, variant.region) / sample.depth)};
    }
    // Depth falls steeply at a target's edge, so it is taken from the molecules at the junction. A genome has about two
    // there for each unit of depth.
    return {.of_support = static_cast<double>(evidence.observations.size()) / 2 / sample.depth, .is_captured = true};
}

void filter_by_support(Variant& variant, std::size_t supporting, const Sample& witness, const ExpectedDepth& expected) {
    // In a repeat, few of the reads of a short, fully assembled event tell the alleles apart.
    const bool is_spelled = variant.is_precise() && variant.length() && variant.region.length() < depth_bin_bp;
    const int needed = fragments_needed(witness, expected.of_support / (is_spelled ? 2 : 1));
    if (!variant.junctions.empty() && std::cmp_less(supporting, needed)) add_filter(variant, Filter::low_support);
}

void filter_by_balance(Variant& variant, const Evidence& evidence, const ExpectedDepth& expected) {
    // Of the share that a heterozygote gives. However deep the sample, less is a systematic error or a mosaic.
    constexpr double min_share_of_expected = 1.0 / 3;
    // Baits are made from the reference, and catch a fragment that only partly matches them about half as well.
    const double exposure = evidence.exposure / (expected.is_captured ? 2 : 1);
    const double expected_share = std::min(0.5, exposure / (1 + exposure));
    if (supporting_share(evidence).value_or(1) < min_share_of_expected * expected_share)
        add_filter(variant, Filter::low_support);
}

void filter_by_surroundings(Variant& variant, const Evidence& evidence, const ExpectedDepth& expected,
                            bool is_corroborated) {
    const double uncertain_share =
        is_corroborated ? evidence.least_uncertain_share.value_or(0) : evidence.most_uncertain_share;
    if (uncertain_share > max_uncertain_share) add_filter(variant, Filter::ambiguous_mapping);
    if (!expected.of_flanks || (is_corroborated && is_plainly_germline(evidence))) return;
    // The kept sides of a duplication's cuts are inside it.
    const double usual =
        *expected.of_flanks *
        (variant.type == VariantType::duplication && evidence.depth ? std::max(1.0, evidence.depth->value) : 1);
    if (evidence.flank_depth_ratio > max_flank_depth_ratio * std::max(1.0, usual))
        add_filter(variant, Filter::high_depth);
}

}  // namespace svsignal
