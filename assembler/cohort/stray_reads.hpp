#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "assembler/cohort/sample_sequences.hpp"
#include "libsignal/sequence/kmers.hpp"
#include "libsignal/store/store.hpp"

namespace svsignal {

/// Foreign genomes, known by a sample of their k-mers.
class Contaminants {
public:
    explicit Contaminants(std::span<const std::string> sequences);

    /// Whether half of the read comes from them.
    [[nodiscard]] bool explain(std::string_view read) const;

private:
    KmerTable kmers_{0};
};

struct StrayReadOptions {
    /// A read is poorly aligned if it scores less than this share of its length. Reads of a new copy of a repeat are
    /// put on an old one with few mismatches, so the 0.67 of PopIns2 leaves holes.
    double alignment_score_factor = 0.9;
    /// For the placed reads, and again for the others. A million reads are about what a human sample has of either.
    Position max_bases = 150'000'000;
    std::shared_ptr<const Contaminants> contaminants;
};

/// The reads that may hold sequence which the reference lacks: unmapped, clipped, poorly aligned or far from their
/// mate. They come without poor tails. Reads of low complexity are left out, very deep sequence is thinned, and the
/// total is bounded, with a warning. Only short reads count.
[[nodiscard]] std::vector<FragmentReads> stray_reads(const Store& store, const StrayReadOptions& options = {},
                                                     const Observer& observer = {});

}  // namespace svsignal
