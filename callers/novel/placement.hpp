#pragma once

#include <string>
#include <vector>

#include "callers/samples/cohort.hpp"
#include "callers/variant.hpp"
#include "libsignal/sequence/sequence_index.hpp"

namespace svsignal {

/// Where new sequence leaves the reference.
struct Placement {
    /// One, or the two that each hold one end of an insertion.
    std::vector<std::size_t> supercontigs;
    /// An insertion, or a single breakend.
    Variant variant;

    /// Whether one supercontig makes the whole insertion.
    [[nodiscard]] bool has_both_ends() const { return supercontigs.size() == 1 && !variant.is_single_breakend(); }
};

/// Places supercontigs: split reads and anchoring pairs tell where to look, and the alignment of the supercontig's
/// flanks there gives the breakpoints. Thread-safe.
class Placer {
public:
    explicit Placer(std::vector<std::string> supercontigs);

    /// Those that start in `region`. They do not depend on how the genome is divided into regions.
    [[nodiscard]] std::vector<Placement> place(const Cohort& cohort, const Region& region) const;

private:
    [[nodiscard]] std::vector<Placement> place_in_tile(const Cohort& cohort, const Region& tile) const;

    std::vector<std::string> supercontigs_;
    SequenceIndex index_;
};

}  // namespace svsignal
