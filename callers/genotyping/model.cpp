#include "callers/genotyping/model.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "callers/genotyping/frequency.hpp"

namespace svsignal {
namespace {

constexpr int max_genotype_quality = 99;

double log_likelihood_of_reads(const Evidence& evidence, double variant_share) {
    const double usual_share = 1 - variant_share;
    const double expected = usual_share + variant_share * evidence.exposure;
    double sum = 0;
    for (const Observation& seen : evidence.observations) {
        const double from_reference = seen.reference + seen.false_support * seen.alternative;
        const double from_variant = seen.alternative + evidence.false_reference * seen.reference;
        sum += std::log((usual_share * from_reference + variant_share * from_variant) / expected);
    }
    return sum;
}

/// Student's t, because a neighbouring variant or a repeat moves the depth by more than its error.
double log_likelihood_of_depth(const DepthRatio& depth, VariantType type, double variant_share) {
    constexpr double degrees_of_freedom = 10;
    // Reads from elsewhere land even in a homozygous deletion.
    constexpr double min_variance_share = 0.25;

    double expected = type == VariantType::deletion ? 1 - variant_share : 1 + variant_share;
    // An allele may hold more than one extra copy.
    if (type == VariantType::duplication && variant_share == 1) expected = std::max(expected, depth.value);
    const double error = depth.error * std::sqrt(std::max(expected, min_variance_share));
    const double score = (depth.value - expected) / error;
    return -(degrees_of_freedom + 1) / 2 * std::log1p(score * score / degrees_of_freedom) - std::log(error);
}

struct AlleleTally {
    double variant = 0;
    double all = 0;
};

AlleleTally expected_alleles(const SampleCall& call, double frequency) {
    const GenotypeWeights weights = posterior(call.log_likelihoods, genotype_frequencies(frequency, call.ploidy));
    return {weights[1] + 2 * weights[2], static_cast<double>(call.ploidy)};
}

AlleleTally expected_alleles(const std::vector<SampleCall*>& calls, double frequency) {
    AlleleTally total;
    for (const SampleCall* call : calls) {
        const AlleleTally own = expected_alleles(*call, frequency);
        total.variant += own.variant;
        total.all += own.all;
    }
    return total;
}

double fit_frequency(const std::vector<SampleCall*>& calls) {
    constexpr int max_rounds = 50;
    constexpr double settled = 1e-5;
    double frequency = 0.5;
    for (int round = 0; round < max_rounds; ++round) {
        const AlleleTally alleles = expected_alleles(calls, frequency);
        const double previous = std::exchange(frequency, alleles.variant / alleles.all);
        if (std::abs(frequency - previous) < settled) break;
    }
    return frequency;
}

/// Each haplotype of an assembly with a contig at the place counts as one copy, whose allele is all but certain.
void weigh_haplotypes(SampleCall& call) {
    // About one assembled allele in 100,000 is wrong.
    constexpr double log_error = -11.5;
    const auto carriers = static_cast<int>(std::ranges::count(call.haplotypes, '1'));
    call.split_reads = {static_cast<int>(std::ranges::count(call.haplotypes, '0')), carriers};
    call.has_evidence = call.split_reads.reference + carriers > 0;
    call.ploidy = call.has_evidence ? call.split_reads.reference + carriers : static_cast<int>(call.haplotypes.size());
    for (int copies = 0; copies <= call.ploidy; ++copies) {
        call.log_likelihoods[copies] = log_error * std::abs(copies - carriers);
    }
}

}  // namespace

double phred_of_log(double log_probability) { return -10 * log_probability / std::numbers::ln10; }

SampleCall weigh_evidence(const Evidence& evidence, VariantType type, int ploidy) {
    SampleCall call{.ploidy = ploidy};
    if (ploidy == 0) return call;
    call.haplotypes = evidence.haplotypes;
    call.phase_set = evidence.phase_set;
    call.read_names = evidence.read_names;
    if (evidence.is_assembly) {
        weigh_haplotypes(call);
        return call;
    }
    for (const Observation& seen : evidence.observations) {
        AlleleCounts& counts = seen.is_split ? call.split_reads : call.pairs;
        counts.alternative += seen.supports_variant();
        counts.reference += seen.supports_reference();
    }
    call.depth_ratio = evidence.depth ? std::max(0.0, evidence.depth->value) : evidence.copy_ratio;
    call.has_evidence = !evidence.observations.empty() || evidence.depth;
    for (int copies = 0; copies <= ploidy; ++copies) {
        const double share = static_cast<double>(copies) / ploidy;
        call.log_likelihoods[copies] = log_likelihood_of_reads(evidence, share);
        if (evidence.depth) call.log_likelihoods[copies] += log_likelihood_of_depth(*evidence.depth, type, share);
    }
    return call;
}

void call_genotypes(Variant& variant) {
    // Imagined alleles, half of them variant, which make the prior of a lone sample and keep that of a few gentle.
    constexpr double prior_alleles = 2;

    std::vector<SampleCall*> calls;
    for (SampleCall& call : variant.samples) {
        if (call.has_evidence) calls.push_back(&call);
    }
    variant.quality = 0;
    if (calls.empty()) return;
    const double frequency = fit_frequency(calls);
    const AlleleTally alleles = expected_alleles(calls, frequency);
    double log_ratio = 0;
    for (SampleCall* call : calls) {
        log_ratio += log_mixture(call->log_likelihoods, genotype_frequencies(frequency, call->ploidy)) -
                     call->log_likelihoods[0];

        const AlleleTally own = expected_alleles(*call, frequency);
        const double among_others =
            (alleles.variant - own.variant + prior_alleles / 2) / (alleles.all - own.all + prior_alleles);
        GenotypeWeights weights = posterior(call->log_likelihoods, genotype_frequencies(among_others, call->ploidy));
        const auto best = std::ranges::max_element(weights);
        call->dosage = static_cast<int>(best - weights.begin());
        *best = 0;
        const double quality = phred_of_log(std::log(weights[0] + weights[1] + weights[2]));
        call->genotype_quality = static_cast<int>(std::min<double>(quality, max_genotype_quality));
    }
    variant.quality = std::max(0.0, phred_of_log(-log_ratio));
}

std::optional<int> copy_number(const SampleCall& call) {
    if (!call.depth_ratio) return std::nullopt;
    return static_cast<int>(std::lround(*call.depth_ratio * call.ploidy));
}

}  // namespace svsignal
