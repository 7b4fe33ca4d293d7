#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "libsignal/extraction/options.hpp"
#include "libsignal/extraction/platform.hpp"
#include "libsignal/observer.hpp"
#include "libsignal/store/records.hpp"
#include "libsignal/store/sample.hpp"

namespace svsignal {

/// The whole length of a read, clips included.
struct ReadLength {
    std::uint16_t library = 0;
    Position bp = 0;
    /// As in `CigarShape`.
    int operations = 0;
};

/// The long gaps of a confidently placed long read, which its NM tag counts base by base.
struct LongGaps {
    std::uint16_t library = 0;
    Position edits = 0;
    Position deleted_bp = 0;
};

/// Counts what the models of the libraries are made from.
class LibraryCensus {
public:
    LibraryCensus(std::span<const std::string> names, std::optional<FragmentSize> given_size);

    /// Their pairing is as in an inward library.
    void add(std::span<const Span> spans);
    void add(std::span<const ReadLength> lengths);
    /// These are variants, and no errors.
    void discount(std::span<const LongGaps> gaps);

    /// Those with both reads on one contig and the left one confidently placed.
    [[nodiscard]] std::int64_t pairs(std::size_t library) const { return tallies_[library].pairs; }
    [[nodiscard]] std::int64_t pairs() const;
    [[nodiscard]] InputKind kind(Platform platform) const;
    /// Warns of each library with too few pairs for a model of its own.
    [[nodiscard]] std::vector<Library> libraries(const Observer& observer = {}) const;

private:
    struct Tally {
        std::string name;
        std::int64_t reads = 0;
        std::int64_t paired_reads = 0;
        std::int64_t pairs = 0;
        std::int64_t aligned_bp = 0;
        std::int64_t edits = 0;
        std::map<Position, std::int64_t> read_lengths;
        /// Those of them with several indels.
        std::int64_t gapped_reads = 0;
        /// Pairs by size, for those that face inward, outward and the same way.
        std::array<std::vector<std::int64_t>, 3> fragments;
    };

    [[nodiscard]] Tally pooled() const;
    void model_pairs(const Tally& tally, Library& library) const;

    std::vector<Tally> tallies_;
    std::optional<FragmentSize> given_size_;
};

}  // namespace svsignal
