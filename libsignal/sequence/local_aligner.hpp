#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "libsignal/genome/coordinates.hpp"

namespace svsignal {

/// A stretch that two sequences share, with small gaps only.
struct LocalAlignment {
    /// On the query as given, whatever the strand.
    Interval query;
    Interval target;
    Strand strand = Strand::forward;
    /// Mismatches and gaps, each gap counted once.
    int differences = 0;
    /// One for each matching base, less the penalties.
    int score = 0;

    /// Whether it has at most one difference in so many bases, and one to spare.
    [[nodiscard]] bool is_within(Position bases_per_difference) const {
        return differences <= 1 + query.length() / bases_per_difference;
    }
    /// The same alignment of the reverse complement of a query of `query_bp`.
    [[nodiscard]] LocalAlignment turned(Position query_bp) const {
        return {{query_bp - query.end, query_bp - query.start}, target, opposite(strand), differences, score};
    }
};

/// Aligns to one short sequence, such as a window of the reference, with minimap2 (Li 2018). Thread-safe.
class LocalAligner {
public:
    explicit LocalAligner(const std::string& target);
    LocalAligner(LocalAligner&&) noexcept;
    LocalAligner& operator=(LocalAligner&&) noexcept;
    ~LocalAligner();

    /// All alignments of about 25 bases or more, the best first. They may overlap. A gap of over 30 bases or so parts
    /// one in two.
    [[nodiscard]] std::vector<LocalAlignment> align(std::string_view query) const;

private:
    struct Index;
    std::unique_ptr<Index> index_;
};

}  // namespace svsignal
