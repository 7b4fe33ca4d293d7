#include "callers/samples/local_depth.hpp"

#include <algorithm>

#include "predictors/depth_calibration.hpp"

namespace svsignal {
namespace {

double depth_of(const DepthBin& bin) { return bin.confident + bin.uncertain; }

}  // namespace

double median_depth(const Store& store, const Region& region) {
    std::vector<double> depths;
    for (const DepthBin& bin : store.depth_bins(region)) depths.push_back(depth_of(bin));
    return median_of(std::move(depths));
}

double depth_around(const Store& store, const Region& region) {
    // More than twice the width of most piles, and less than that over which a slice of long reads tapers off.
    constexpr Position flank_bp = 4000;
    return std::max(median_depth(store, {region.contig, region.start - flank_bp, region.start}),
                    median_depth(store, {region.contig, region.end, region.end + flank_bp}));
}

std::optional<Region> sequenced_part(const Store& store, const Region& region) {
    // Around a slice, the mates of its reads give up to this share of its depth.
    constexpr double stray_share = 0.15;
    // Depth and pairs place a breakpoint to within this.
    constexpr Position end_doubt_bp = 2 * depth_bin_bp;
    constexpr Position flank_bp = 3 * depth_bin_bp;
    const double stray_depth = stray_share * store.sample().depth;
    const Region inside = store.contigs().clamp(region);
    const std::vector<DepthBin> bins = store.depth_bins(inside);
    const auto is_bare = [&](const DepthBin& bin) { return depth_of(bin) < stray_depth; };
    const auto first = std::ranges::find_if(bins, is_bare);
    if (first == bins.end()) return region;

    const Position origin = inside.start / depth_bin_bp * depth_bin_bp;
    const Position start = origin + (first - bins.begin()) * depth_bin_bp;
    const Position end = origin + (bins.rend() - std::find_if(bins.rbegin(), bins.rend(), is_bare)) * depth_bin_bp;
    const Region before{inside.contig, inside.start, start};
    const Region after{inside.contig, end, inside.end};
    const Region& longer = before.length() > after.length() ? before : after;
    if (longer.length() > end_doubt_bp) return longer;
    // More reads in between are those of other slices, and not strays on a repeat.
    constexpr double min_bare_share = 0.8;
    const auto bare_bp = static_cast<double>(std::ranges::count_if(bins, is_bare) * depth_bin_bp);
    if (bare_bp < min_bare_share * static_cast<double>(end - start)) return std::nullopt;
    const bool has_flanks = median_depth(store, {inside.contig, start - flank_bp, start}) >= stray_depth &&
                            median_depth(store, {inside.contig, end, end + flank_bp}) >= stray_depth;
    return has_flanks ? std::optional(region) : std::nullopt;
}

bool is_edge_of_coverage(const Store& store, const Breakend& cut) {
    // The other haplotype's fragments reach about a read beyond a target, and then fade.
    constexpr Position overhang_bp = 150;
    constexpr Position flank_bp = 400;
    // Half of what is left inside a heterozygous deletion.
    constexpr double max_depth_ratio = 0.25;
    // Less is a pile of stray mates or reads off target, which has edges everywhere.
    constexpr double min_depth = 15;
    if (store.sample().design == Design::whole_genome) return false;
    const auto depth_from = [&](Position outward_bp) {
        const Position start = cut.position + (cut.side == Side::left ? outward_bp : -outward_bp - flank_bp);
        return mean_coverage(store, {cut.contig, start, start + flank_bp});
    };
    const double own = depth_from(-flank_bp);
    return own >= std::min(min_depth, store.sample().depth / 2) && depth_from(overhang_bp) < max_depth_ratio * own;
}

}  // namespace svsignal
