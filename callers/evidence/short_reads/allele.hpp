#pragma once

#include <optional>
#include <string>
#include <vector>

#include "callers/variant.hpp"

namespace svsignal {

/// One end of one junction, with both alleles spelled around it along the reference's strand.
struct AlleleEnd {
    Breakend cut;
    Region window;
    /// The bases of `window`.
    std::string reference;
    /// What the variant has in their place, with N where that is unknown. Empty for an imprecise junction.
    std::string alternative;
    /// How many bases of the two differ before each offset.
    std::vector<int> differences_before;
    /// Reads beyond this cannot belong to this end: it is all of the kept side, but for an inversion's inner ends.
    Interval kept;
    /// Ends of one frame keep their distance in the variant, so a pair on them looks as it does on the reference.
    int frame = 0;
    /// A molecule must cover this to tell the alleles apart here.
    Interval decisive;

    /// Whether a read that aligns to `aligned` with `edits` could as well come from the variant, in the same place.
    [[nodiscard]] bool could_hold(const Region& aligned, int edits) const;
};

/// A read tells two alleles apart when it has this many more edits against one of them.
inline constexpr int decisive_edits = 3;

/// An insertion between two long copies of its flank keeps both of the reference's joins, so fragments that fit the
/// reference say nothing against it. This restates it as what it also is: a tandem duplication of the flank, with the
/// new bases at the junction. Nothing for any other variant.
[[nodiscard]] std::optional<Variant> as_flanking_duplication(const Variant& variant, const Reference& reference);

/// A variant as the genotyper sees it: ends `2 * i` and `2 * i + 1` are those of junction `i`.
[[nodiscard]] std::vector<AlleleEnd> spell_allele(const Variant& variant, Position read_length_bp,
                                                  const Reference& reference);

}  // namespace svsignal
