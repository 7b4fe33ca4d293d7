#pragma once

#include "callers/evidence/evidence.hpp"
#include "callers/variant.hpp"

// The one genotyping model, for every type of variant and every kind of read.

namespace svsignal {

/// One sample's counts and likelihoods. Each molecule comes from either allele in proportion to its copies and its
/// exposure; the depth inside a deletion or duplication adds its own term.
[[nodiscard]] SampleCall weigh_evidence(const Evidence& evidence, VariantType type, int ploidy);

/// Fits the allele frequency to the samples' likelihoods by expectation-maximisation. Sets the variant's quality from
/// the likelihood ratio against a cohort without carriers, and each genotype with the other samples as its prior.
void call_genotypes(Variant& variant);

/// The copies of a deleted or duplicated region that the depth shows.
[[nodiscard]] std::optional<int> copy_number(const SampleCall& call);

[[nodiscard]] double phred_of_log(double log_probability);

}  // namespace svsignal
