#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "libsignal/store/store.hpp"

namespace svsignal {

/// How far a walk through a `ReadPool` came.
struct Walk {
    /// The start, extended to the right.
    std::string bases;
    /// Whether `bases` runs on through the goal, to the goal's last base.
    bool reached_goal = false;
};

/// A sample's reads that have no place on the reference, findable by k-mer on either strand. They are kept in TMPDIR,
/// and those of low complexity are left out. Thread-safe once built.
class ReadPool {
public:
    /// Sixteen million reads, as many as the benchmark's sample would have on a human genome. They take 4 GB of disk.
    static constexpr std::size_t default_max_bases = 2'400'000'000;

    /// Takes the pairs that are wholly unmapped, then the reads that are unmapped or fit their place badly, as those of
    /// a repeat inside new sequence do.
    explicit ReadPool(const Store& store, std::size_t max_bases = default_max_bases);
    /// Bases of poor quality are in lower case.
    explicit ReadPool(std::span<const std::string> reads, std::size_t max_bases = default_max_bases);
    ReadPool(ReadPool&&) noexcept;
    ~ReadPool();

    [[nodiscard]] std::size_t size() const;
    /// Whether reads were left out for want of room.
    [[nodiscard]] bool is_full() const;

    /// Extends `start` by the consensus of the reads that overlap its end, until it runs into `goal`, the reads run
    /// out or disagree, or it has grown by `max_growth_bp`. `goal` may be empty, and may overlap `start` from the
    /// outset.
    [[nodiscard]] Walk walk(std::string_view start, std::string_view goal, Position max_growth_bp) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace svsignal
