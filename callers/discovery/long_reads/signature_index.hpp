#pragma once

#include <span>

#include "callers/evidence/long_reads/signature.hpp"

namespace svsignal {

/// Finds the signatures of a window by the place of their first cut.
class SignatureIndex {
public:
    /// `signatures` must outlive the index.
    explicit SignatureIndex(std::span<const Signature> signatures);

    /// The tails that leave the reference where `gain` does, in the order of the signatures. Of a great many, as in a
    /// cohort, only the nearest.
    [[nodiscard]] Cluster tails_beside(const Signature& gain) const;
    [[nodiscard]] std::span<const Signature* const> gains_in(const Region& region) const;

private:
    Cluster gains_;
    /// By the side that they keep.
    Cluster left_tails_;
    Cluster right_tails_;
};

}  // namespace svsignal
