#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "callers/evidence/long_reads/signature.hpp"

namespace svsignal {

/// In rising order of what it tells.
enum class Verdict : std::uint8_t { none, either_allele, reference, clipped, variant };

/// What the alignments around a variant would look like with and without it.
class Expectation {
public:
    Expectation(const Variant& variant, const Reference& reference);

    /// The one or two regions in which the reads that bear on the variant have their signatures.
    [[nodiscard]] std::vector<Region> regions() const;

    [[nodiscard]] const Variant& variant() const { return variant_; }
    /// What a read of the reference covers at each cut.
    [[nodiscard]] const std::vector<Region>& crossings() const { return crossings_; }

    /// Where a tail must leave the reference to fit.
    [[nodiscard]] std::vector<Region> tail_places() const;

    /// Nothing for a signature that does not fit.
    [[nodiscard]] std::optional<double> distance_to(const Signature& seen) const;

    /// For an alignment without a fitting signature.
    [[nodiscard]] Verdict judge(const Region& aligned) const;

    [[nodiscard]] bool is_clipped_here(const EvidenceRead& read) const;

    /// Whether a signature that does not fit leads from one of the variant's cuts to another place. From an insertion
    /// that may be its source.
    [[nodiscard]] bool is_diverted_by(const Signature& seen) const;

    /// Whether a gain that does not fit may be the part of the insertion that a read reached.
    [[nodiscard]] bool is_begun_by(const Signature& seen) const;

    /// A read bears on an allele if it starts within a read's length of one of that allele's telling places.
    [[nodiscard]] double exposure(Position read_bp, int extra_copies) const;

private:
    /// Whether the bases of a tail go on like the variant, and not like the reference.
    [[nodiscard]] bool is_continued_by(const Junction& tail) const;

    [[nodiscard]] Position length_bp() const;

    const Variant& variant_;
    const Reference& reference_;
    std::vector<Signature> signatures_;
    std::vector<Region> crossings_;
};

}  // namespace svsignal
