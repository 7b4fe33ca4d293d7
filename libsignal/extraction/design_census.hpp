#pragma once

#include <array>
#include <span>
#include <vector>

#include "libsignal/store/records.hpp"
#include "libsignal/store/sample.hpp"

namespace svsignal {

/// Tells from the shape of the coverage what was sequenced: amplicons start alike, capture leaves narrow peaks, and a
/// slice leaves most of the genome bare.
class DesignCensus {
public:
    /// Both take their values in the order of the file.
    void add_spans(ContigId contig, std::span<const Span> spans);
    /// Only for a bin with reads.
    void add_bin(ContigId contig, Position number, double depth);

    /// `depth` is the sample's typical one.
    [[nodiscard]] Design finish(double depth, Position genome_bp);

private:
    /// A bin is a peak if the depth falls away within this many on each side.
    static constexpr std::size_t peak_reach_bins = 3;

    void close_stacks();
    void shift_in(double depth);

    /// The forward reads of one bin by the few bases within which they start, and the bin.
    std::vector<std::int64_t> stacks_;
    std::pair<ContigId, Position> stacks_bin_{ContigId::none, 0};
    Position last_stack_ = -1;
    std::int64_t stacked_reads_ = 0;
    std::int64_t scattered_reads_ = 0;

    ContigId contig_ = ContigId::none;
    Position next_bin_ = 0;
    std::array<double, 2 * peak_reach_bins + 1> window_{};
    std::int64_t covered_bins_ = 0;
    std::int64_t deep_bins_ = 0;
    std::int64_t peak_bins_ = 0;
    double all_depth_ = 0;
    double deep_depth_ = 0;
};

}  // namespace svsignal
