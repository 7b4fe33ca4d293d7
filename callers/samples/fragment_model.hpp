#pragma once

#include <vector>

#include "callers/junction.hpp"
#include "libsignal/store/sample.hpp"

namespace svsignal {

/// The smoothed distribution of a library's fragment lengths.
class FragmentModel {
public:
    explicit FragmentModel(const Library& library);

    /// Whether the places of its pairs say anything.
    [[nodiscard]] bool is_paired() const { return !density_.empty(); }
    /// Relative to the commonest length, and 0 for a length that does not occur.
    [[nodiscard]] double density(Position length_bp) const {
        return length_bp >= 0 && length_bp < std::ssize(density_) ? density_[length_bp] : 0;
    }
    /// No fragment is longer; the read length for an unpaired library.
    [[nodiscard]] Position reach_bp() const { return reach_bp_; }
    /// The side of a cut that a read keeps, if the cut lies between it and its mate.
    [[nodiscard]] Side side_of(Strand strand) const {
        return (strand == Strand::forward) != faces_outward_ ? Side::left : Side::right;
    }

private:
    std::vector<float> density_;
    Position reach_bp_;
    bool faces_outward_;
};

}  // namespace svsignal
