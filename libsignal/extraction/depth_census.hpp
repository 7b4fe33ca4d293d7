#pragma once

#include <unordered_map>
#include <vector>

#include "libsignal/extraction/design_census.hpp"
#include "libsignal/store/blocks.hpp"
#include "libsignal/store/run_recorder.hpp"

namespace svsignal {

/// Follows the spans as they go by, to write the depth bins and to learn where the reads lie and how deep.
class DepthCensus {
public:
    /// All must outlive this object.
    DepthCensus(StoreWriter& writer, const std::vector<Contig>& contigs, const std::vector<ContigRole>& roles);

    /// In the order of the file.
    void add(ContigId contig, const SpanBlock& block);
    void finish();

    [[nodiscard]] double typical_depth() const;
    /// Only once, after `finish`.
    [[nodiscard]] Design design();
    [[nodiscard]] Position covered_bp() const { return covered_bp_; }

private:
    struct Bases {
        std::int64_t confident = 0;
        std::int64_t uncertain = 0;
    };

    void close_bins_before(Position bin);

    const std::vector<Contig>& contigs_;
    const std::vector<ContigRole>& roles_;
    RunRecorder confident_;
    RunRecorder uncertain_;

    DesignCensus design_;
    ContigId contig_ = ContigId::none;
    Position first_open_bin_ = 0;
    std::vector<Bases> open_bins_;
    Position covered_up_to_ = 0;
    Position covered_bp_ = 0;
    /// How many bins have each depth, in hundredths.
    std::unordered_map<std::int64_t, std::int64_t> bins_by_depth_;
};

}  // namespace svsignal
