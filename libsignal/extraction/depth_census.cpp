#include "libsignal/extraction/depth_census.hpp"

#include "libsignal/extraction/weighted_median.hpp"

namespace svsignal {
namespace {

constexpr std::int64_t steps_per_depth = 100;
/// In the first estimate a bin weighs as much as its depth, so that the stray mates around a slice count for little,
/// but no more than this, so that a pile-up does too.
constexpr std::int64_t full_weight_depth = 10;
/// A bin below this fraction of the first estimate is off target, or at the edge of a slice.
constexpr std::int64_t off_target_divisor = 4;

}  // namespace

DepthCensus::DepthCensus(StoreWriter& writer, const std::vector<Contig>& contigs, const std::vector<ContigRole>& roles)
    : contigs_(contigs),
      roles_(roles),
      confident_(writer, Part::confident_depth),
      uncertain_(writer, Part::uncertain_depth) {}

void DepthCensus::add(ContigId contig, const SpanBlock& block) {
    if (contig != contig_) {
        close_bins_before(max_position);
        contig_ = contig;
        first_open_bin_ = covered_up_to_ = 0;
    }
    const Position length = contigs_[index_of(contig)].length;
    design_.add_spans(contig, block.spans);
    close_bins_before(block.spans.front().start / depth_bin_bp);
    block.for_each_stretch([&](const Span& span, Interval stretch) {
        const Position span_end = std::min(span.end, length);
        covered_bp_ += std::max<Position>(0, span_end - std::max(span.start, covered_up_to_));
        covered_up_to_ = std::max(covered_up_to_, span_end);

        // Reads far apart must not open all the bins between them.
        if (span.start / depth_bin_bp > first_open_bin_ + std::ssize(open_bins_)) {
            close_bins_before(span.start / depth_bin_bp);
        }
        const auto share = span.mapping == MappingClass::confident ? &Bases::confident : &Bases::uncertain;
        for (Position at = stretch.start, end = std::min(stretch.end, length); at < end;) {
            const Position bin = at / depth_bin_bp;
            const Position stop = std::min(end, (bin + 1) * depth_bin_bp);
            if (bin - first_open_bin_ >= std::ssize(open_bins_)) open_bins_.resize(bin - first_open_bin_ + 1);
            open_bins_[bin - first_open_bin_].*share += stop - at;
            at = stop;
        }
    });
}

void DepthCensus::close_bins_before(Position bin) {
    const Position count = std::min<Position>(bin - first_open_bin_, std::ssize(open_bins_));
    for (Position index = 0; index < count; ++index) {
        const auto [confident, uncertain] = open_bins_[index];
        if (confident + uncertain == 0) continue;
        const Position number = first_open_bin_ + index;
        confident_.add(contig_, {number, number + 1, static_cast<double>(confident)});
        uncertain_.add(contig_, {number, number + 1, static_cast<double>(uncertain)});
        // An ALT contig has only the reads that fit it at least as well as its primary locus.
        if (roles_[index_of(contig_)] == ContigRole::alt) continue;
        const Position width = std::min(depth_bin_bp, contigs_[index_of(contig_)].length - number * depth_bin_bp);
        design_.add_bin(contig_, number, static_cast<double>(confident + uncertain) / static_cast<double>(width));
        ++bins_by_depth_[((confident + uncertain) * steps_per_depth + width - 1) / width];
    }
    open_bins_.erase(open_bins_.begin(), open_bins_.begin() + count);
    first_open_bin_ = bin;
}

void DepthCensus::finish() {
    close_bins_before(max_position);
    confident_.finish();
    uncertain_.finish();
}

Design DepthCensus::design() {
    Position genome_bp = 0;
    for (std::size_t contig = 0; contig < contigs_.size(); ++contig) {
        if (roles_[contig] != ContigRole::alt) genome_bp += contigs_[contig].length;
    }
    return design_.finish(typical_depth(), genome_bp);
}

double DepthCensus::typical_depth() const {
    std::map<std::int64_t, std::int64_t> bins(bins_by_depth_.begin(), bins_by_depth_.end());
    std::map<std::int64_t, std::int64_t> weights = bins;
    for (auto& [depth, weight] : weights) weight *= std::min(depth, full_weight_depth * steps_per_depth);
    bins.erase(bins.begin(), bins.lower_bound(weighted_median(weights) / off_target_divisor));
    return static_cast<double>(weighted_median(bins)) / steps_per_depth;
}

}  // namespace svsignal
