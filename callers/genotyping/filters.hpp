#pragma once

#include <array>
#include <string_view>

#include "callers/evidence/evidence.hpp"
#include "callers/samples/cohort.hpp"
#include "callers/variant.hpp"
#include "libsignal/store/sample.hpp"

namespace svsignal {

struct FilterDescription {
    std::string_view name;
    std::string_view reason;
};

/// In the order of `Filter`.
inline constexpr std::array filter_descriptions{
    FilterDescription{"LowQual", "The reads do not prove a carrier"},
    FilterDescription{"NoCarrier", "No sample's likeliest genotype has the variant"},
    FilterDescription{"LowSupport", "Far fewer fragments than a carrier of this depth would give"},
    FilterDescription{"AmbiguousMapping", "Most reads at one end could as well belong elsewhere"},
    FilterDescription{"HighDepth", "One end lies in a pile of reads, such as a collapsed repeat"},
    FilterDescription{"Redundant", "A better record explains the same reads"},
};

[[nodiscard]] constexpr const FilterDescription& describe(Filter filter) {
    return filter_descriptions[static_cast<std::size_t>(filter)];
}

/// Adds the filters that follow from the variant's quality and genotypes.
void filter_by_genotypes(Variant& variant);

/// The supporting fragments that a junction needs in `sample`, where that has `depth_ratio` times its usual depth.
[[nodiscard]] int fragments_needed(const Sample& sample, double depth_ratio = 1);

/// What the filters expect of the depth at a variant in one sample, as multiples of that sample's usual depth.
struct ExpectedDepth {
    /// That which the supporting fragments come from.
    double of_support = 1;
    /// That which a pile stands out from. Nothing in targeted data, where every target is one.
    std::optional<double> of_flanks;
    bool is_captured = false;
};

[[nodiscard]] ExpectedDepth expected_depth(const Variant& variant, const Evidence& evidence, const Member& member);

/// Adds the filter for too few `supporting` fragments in `witness`.
void filter_by_support(Variant& variant, std::size_t supporting, const Sample& witness, const ExpectedDepth& expected);

/// Adds the same filter where far too small a share of the best witness's molecules support the variant.
void filter_by_balance(Variant& variant, const Evidence& evidence, const ExpectedDepth& expected);

/// Adds the filters that follow from the reads around the variant in its best witness. Every end must be uniquely
/// mappable, unless the variant `is_corroborated` by more than where reads were mapped: then one such end holds it in
/// place.
void filter_by_surroundings(Variant& variant, const Evidence& evidence, const ExpectedDepth& expected,
                            bool is_corroborated);

}  // namespace svsignal
