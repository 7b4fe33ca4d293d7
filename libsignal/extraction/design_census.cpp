#include "libsignal/extraction/design_census.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace svsignal {
namespace {

/// Errors move the start of an amplicon's long reads by a base or two.
constexpr Position stack_width_bp = 4;
/// Of the forward reads that start in one bin. A shotgun library has under a hundredth at any depth.
constexpr double min_stack_share = 0.1;
/// More than the duplicates of any usable shotgun library.
constexpr std::int64_t min_amplicon_stack = 20;

/// Reads off target, stray mates and low-pass genomes stay below this.
constexpr double min_target_depth = 10;
/// So that a few piles do not outweigh a genome.
constexpr double max_weighed_depth = 1000;
constexpr double min_peak_over_valley = 4;
/// Of the deep bins. Where exons lie close together, their peaks merge.
constexpr double min_peak_share = 1.0 / 3;
/// Of the aligned bases. Even poor capture has this on target.
constexpr double min_on_target_share = 1.0 / 3;
/// Clinical exomes start here, and large cancer panels have a few megabases.
constexpr Position min_exome_bp = 10'000'000;

/// Leaves room for gaps, a female Y and decoys.
constexpr double min_covered_share_of_genome = 0.6;
/// Below this, chance alone leaves much of a genome bare.
constexpr double min_slice_depth = 2;

}  // namespace

void DesignCensus::add_spans(ContigId contig, std::span<const Span> spans) {
    for (const Span& span : spans) {
        if (span.strand != Strand::forward || span.is_supplementary || span.mapping != MappingClass::confident)
            continue;
        if (const std::pair bin(contig, span.start / depth_bin_bp); bin != stacks_bin_) {
            close_stacks();
            stacks_bin_ = bin;
        }
        const Position stack = span.start / stack_width_bp;
        if (std::exchange(last_stack_, stack) != stack || stacks_.empty()) stacks_.push_back(0);
        ++stacks_.back();
    }
}

void DesignCensus::close_stacks() {
    const auto reads = static_cast<double>(std::reduce(stacks_.begin(), stacks_.end()));
    for (const std::int64_t height : stacks_) {
        const bool stands_out = height >= min_amplicon_stack && static_cast<double>(height) >= min_stack_share * reads;
        // As with depth, one pile must not outweigh a genome.
        (stands_out ? stacked_reads_ : scattered_reads_) +=
            std::min(height, static_cast<std::int64_t>(max_weighed_depth));
    }
    stacks_.clear();
}

void DesignCensus::add_bin(ContigId contig, Position number, double depth) {
    const Position empty_bins = contig == contig_ ? number - next_bin_ : std::ssize(window_);
    for (Position left = std::min(empty_bins, std::ssize(window_)); left > 0; --left) shift_in(0);
    shift_in(depth);
    contig_ = contig;
    next_bin_ = number + 1;
}

void DesignCensus::shift_in(double depth) {
    std::shift_left(window_.begin(), window_.end(), 1);
    window_.back() = depth;
    const double middle = window_[peak_reach_bins];
    covered_bins_ += middle > 0;
    all_depth_ += std::min(middle, max_weighed_depth);
    if (middle < min_target_depth) return;
    ++deep_bins_;
    deep_depth_ += std::min(middle, max_weighed_depth);
    const std::span bins(window_);
    const double valley =
        std::max(std::ranges::min(bins.first(peak_reach_bins)), std::ranges::min(bins.last(peak_reach_bins)));
    peak_bins_ += middle > min_peak_over_valley * valley;
}

Design DesignCensus::finish(double depth, Position genome_bp) {
    close_stacks();
    for (std::size_t left = peak_reach_bins; left > 0; --left) shift_in(0);
    if (stacked_reads_ > scattered_reads_) return Design::amplicons;

    // On a reference of a few kilobases, such as one gene, its own ends would make a peak.
    const bool is_covered =
        static_cast<double>(deep_bins_ * depth_bin_bp) >= min_covered_share_of_genome * static_cast<double>(genome_bp);
    const bool has_peaks = static_cast<double>(peak_bins_) > min_peak_share * static_cast<double>(deep_bins_);
    if (has_peaks && !is_covered && deep_depth_ >= min_on_target_share * all_depth_) {
        return deep_bins_ * depth_bin_bp >= min_exome_bp ? Design::exome : Design::panel;
    }
    const bool is_bare = static_cast<double>(covered_bins_ * depth_bin_bp) <
                         min_covered_share_of_genome * static_cast<double>(genome_bp);
    return is_bare && depth >= min_slice_depth ? Design::slice : Design::whole_genome;
}

}  // namespace svsignal
