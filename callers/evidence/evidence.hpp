#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "predictors/depth_model.hpp"

namespace svsignal {

/// One molecule that bears on a variant.
struct Observation {
    /// Tells molecules apart within one sample, so that two variants cannot both claim it.
    std::uint64_t fragment = 0;
    /// How likely each allele is to give this molecule, on any common scale, before allowing for errors.
    double reference = 0;
    double alternative = 0;
    /// The chance that a molecule of the reference allele looks like the variant in this way.
    double false_support = 0;
    /// Whether one read shows it, rather than the places of two.
    bool is_split = false;

    /// The odds at which a molecule is counted for one allele.
    static constexpr double clear_odds = 4;
    [[nodiscard]] bool supports_variant() const { return alternative > clear_odds * reference; }
    [[nodiscard]] bool supports_reference() const { return reference > clear_odds * alternative; }
};

/// What one sample's reads say about one variant, whatever the technology.
struct Evidence {
    std::vector<Observation> observations;
    /// Of the molecules at the variant; under 1 in a pileup.
    double examined_share = 1;
    /// The observations that one copy of the variant gives, for each that a copy of the reference allele gives. A
    /// deletion has one junction where the reference has two cuts, for instance.
    double exposure = 1;
    /// The chance that a molecule of the variant allele looks like the reference.
    double false_reference = 0.02;
    std::optional<DepthRatio> depth;
    /// In place of `depth`, what the copies in long reads add up to. It only repeats the observations, so it is written
    /// and not weighed.
    std::optional<double> copy_ratio;

    /// The share of reads that are not confidently placed, at the variant's worst and best ends.
    double most_uncertain_share = 0;
    std::optional<double> least_uncertain_share;
    /// The depth at its deepest end, over the sample's.
    double flank_depth_ratio = 0;

    /// As in `SampleCall`. An assembly's `haplotypes` settle its genotype, whatever the observations.
    std::string haplotypes;
    std::int32_t phase_set = 0;
    std::vector<std::string> read_names;
    bool is_assembly = false;
};

}  // namespace svsignal
