#pragma once

#include "callers/evidence/long_reads/signature.hpp"

namespace svsignal {

/// Whether an alignment is taken to be where it belongs. Aligners rate a place by its lead over the next best as a
/// share of the whole score, so a long alignment with a low mapping quality still leads by many bases.
[[nodiscard]] bool is_placed(MappingClass mapping, Position aligned_bp, InputKind kind);

/// Whether the alignment is placed, and is not a scrap of a read from a relative that the reference lacks.
[[nodiscard]] bool is_trusted(const EvidenceRead& read, const Sample& sample);

/// Whether that holds on both sides of a split, as far as the store has the two alignments.
[[nodiscard]] bool joins_trusted_parts(const Signature& split, const Store& store);

}  // namespace svsignal
