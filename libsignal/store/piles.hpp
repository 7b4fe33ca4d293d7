#pragma once

#include "libsignal/store/store.hpp"

namespace svsignal {

/// Decides which of a query's reads to give. They must come in the order of their starts.
class PileCounter {
public:
    explicit PileCounter(Piles piles) : is_thinning_(piles == Piles::thinned) {}

    [[nodiscard]] bool is_full_at(Position start) const {
        return is_thinning_ && start == start_ && reads_ >= max_reads_per_start;
    }

    /// Counts a read, and says whether it is to be given.
    [[nodiscard]] bool admits(Position start) {
        if (is_full_at(start)) return false;
        reads_ = start == start_ ? reads_ + 1 : 1;
        start_ = start;
        return true;
    }

private:
    bool is_thinning_;
    Position start_ = 0;
    int reads_ = 0;
};

}  // namespace svsignal
