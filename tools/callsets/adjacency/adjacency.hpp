#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "callers/junction.hpp"

namespace svsignal {

/// Two places that are apart in the reference and joined in one sample.
struct Adjacency {
    /// The lower cut first.
    Junction junction;
    std::string sample;
    /// The ID and type of the call that it restates.
    std::string call;
    std::string type;
    /// The call's SCORE, or else the sample's supporting reads; nothing where the record has neither.
    std::optional<double> score;

    /// Between contigs, or over 100 kb apart: beyond what the ordinary variation of a genome joins.
    [[nodiscard]] bool is_long_range() const;
};

/// Restates the passing calls of each carrier, sorted by place: one adjacency for a deletion, a tandem duplication or a
/// pair of breakends, and two for an inversion or an insertion that names its source. A file without genotypes counts
/// as one sample.
[[nodiscard]] std::vector<Adjacency> read_adjacencies(std::span<const std::filesystem::path> files,
                                                      const Contigs& contigs);

/// As BEDPE where the name ends in `.bedpe` or `.bedpe.gz`, and otherwise as mated breakends in VCF.
void write_adjacencies(std::span<const Adjacency> adjacencies, const Reference& reference,
                       const std::filesystem::path& output);

}  // namespace svsignal
