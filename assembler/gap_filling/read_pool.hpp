#pragma once

#include <string>
#include <string_view>

#include "libsignal/store/read_index.hpp"
#include "libsignal/store/store.hpp"

namespace svsignal {

/// How far a walk through a `ReadPool` came.
struct Walk {
    /// The start, extended to the right.
    std::string bases;
    /// Whether `bases` runs on through the goal, to the goal's last base.
    bool reached_goal = false;
    /// It was given up for the number of reads that it had to look at.
    bool is_over_budget = false;
};

/// A sample's reads that are unmapped or fit their place badly, as those of a repeat inside new sequence do. They stay
/// in the store, whose read index finds them. Thread-safe.
class ReadPool {
public:
    /// Warns if the index had no room for some reads.
    explicit ReadPool(const Store& store, const Observer& observer = {});

    /// Extends `start` by the consensus of the reads that overlap its end, until it runs into `goal`, the reads run
    /// out or disagree, or it has grown by `max_growth_bp`. `goal` may be empty, and may overlap `start` from the
    /// outset.
    [[nodiscard]] Walk walk(std::string_view start, std::string_view goal, Position max_growth_bp) const;

private:
    ReadIndex reads_;
};

}  // namespace svsignal
