#pragma once

#include <vector>

#include "assembler/local/contig_alignment.hpp"
#include "callers/samples/cohort.hpp"

namespace svsignal {

/// Collects the places that the reads of a locus point to, by their mates and their split parts.
class TargetFinder {
public:
    explicit TargetFinder(const Region& locus) : locus_(locus) {}

    void add(const EvidenceRead& read, const Member& member);

    /// The locus on both strands, then the few places that most reads point to, each with `margin_bp` around it.
    [[nodiscard]] std::vector<AlignmentTarget> targets(Position margin_bp, const Reference& reference) const;

private:
    struct Pointer {
        Strand strand;
        Region region;
        int weight;

        auto operator<=>(const Pointer&) const = default;
    };

    Region locus_;
    std::vector<Pointer> pointers_;
};

}  // namespace svsignal
