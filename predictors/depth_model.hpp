#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "libsignal/genome/reference.hpp"
#include "libsignal/store/store.hpp"
#include "predictors/gc_content.hpp"
#include "predictors/predictor.hpp"

namespace svsignal {

/// Observed depth over the depth that the sample has at this GC content: 1 for the usual number of copies.
struct DepthRatio {
    /// Bases whose GC content is too rare to measure, or all but fails the library, count only where there are no
    /// others.
    double value = 1;
    /// The standard error that a ratio of 1 would have over these bases, from counting and from the sample's own
    /// waviness.
    double error = 0;
    /// The share of the region that could be judged: known bases where reads map uniquely.
    double usable_share = 0;
};

/// Whether bases where reads map ambiguously are left out. Over a whole tandem repeat they need not be, since its reads
/// stray only within it.
enum class Mappability : std::uint8_t { required, ignored };

/// A stretch whose depth departs from that of its contig and of its flanks.
struct CopyNumberSegment {
    Region region;
    /// Relative to the contig's usual depth.
    DepthRatio ratio;
};

/// A sample's depth, corrected for GC content and blind to what cannot be mapped. Thread-safe once built.
class DepthModel {
public:
    /// Measures the GC bias on a bounded, fixed sample of the covered genome. Both arguments must outlive the model.
    DepthModel(const Store& store, const Reference& reference);
    /// For many samples: models that share `gc_content` read the reference once between them.
    DepthModel(const Store& store, std::shared_ptr<const GcContent> gc_content);
    DepthModel(DepthModel&&) noexcept;
    ~DepthModel();

    /// Relative to the whole sample, exact to the base at the ends, and at a bounded cost for any length. Nothing
    /// where no base can be judged. In a sample of slices it is relative to the region's flanks, since one variant can
    /// be most of a slice and so set the sample's depth.
    [[nodiscard]] std::optional<DepthRatio> ratio(const Region& region,
                                                  Mappability mappability = Mappability::required) const;
    /// The usual ratio of a contig: about 0.5 for a male X. Nothing where only slices of it have reads.
    [[nodiscard]] std::optional<double> contig_ratio(ContigId contig) const;
    /// The gains and losses that depth alone proves and that start in `region`, by start. They do not depend on how a
    /// contig is divided into regions, and only a long one costs more than its region. None come from a slice's missing
    /// coverage.
    [[nodiscard]] std::vector<CopyNumberSegment> segments(const Region& region) const;
    /// The depth at a GC share between 0 and 1, relative to the sample's depth.
    [[nodiscard]] double gc_bias(double gc_share) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// The model's segments, cut to `regions` and scored in copies, where the contig's usual depth counts as two.
[[nodiscard]] std::vector<Candidate> segment_candidates(const DepthModel& model, const RegionSet& regions);

}  // namespace svsignal
