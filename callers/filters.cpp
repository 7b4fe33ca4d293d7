#include "callers/filters.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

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
    const double depth = sample.depth * depth_ratio / (sample.kind == InputKind::long_reads ? 2 : 1);
    return static_cast<int>(std::ceil(std::clamp(depth * fragments_per_depth, fewest_fragments, most_fragments)));
}

void filter_by_support(Variant& variant, std::size_t supporting, const Sample& witness, double baseline) {
    // In a repeat, few of the reads of a short, fully assembled event tell the alleles apart.
    const bool is_spelled = variant.is_precise() && variant.length() && variant.region.length() < depth_bin_bp;
    const int needed = fragments_needed(witness, baseline / (is_spelled ? 2 : 1));
    if (!variant.junctions.empty() && std::cmp_less(supporting, needed)) add_filter(variant, Filter::low_support);
}

void filter_by_balance(Variant& variant, const Evidence& evidence) {
    // Of the share that a heterozygote gives. However deep the sample, less is a systematic error or a mosaic.
    constexpr double min_share_of_expected = 1.0 / 3;
    const double expected_share = std::min(0.5, evidence.exposure / (1 + evidence.exposure));
    if (supporting_share(evidence).value_or(1) < min_share_of_expected * expected_share)
        add_filter(variant, Filter::low_support);
}

void filter_by_surroundings(Variant& variant, const Evidence& evidence, double baseline, bool is_corroborated) {
    const double uncertain_share =
        is_corroborated ? evidence.least_uncertain_share.value_or(0) : evidence.most_uncertain_share;
    if (uncertain_share > max_uncertain_share) add_filter(variant, Filter::ambiguous_mapping);
    if (is_corroborated && is_plainly_germline(evidence)) return;
    // The kept sides of a duplication's cuts are inside it.
    const double expected =
        baseline *
        (variant.type == VariantType::duplication && evidence.depth ? std::max(1.0, evidence.depth->value) : 1);
    if (evidence.flank_depth_ratio > max_flank_depth_ratio * std::max(1.0, expected))
        add_filter(variant, Filter::high_depth);
}

}  // namespace svsignal
