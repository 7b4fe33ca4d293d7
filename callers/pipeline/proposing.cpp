#include "callers/pipeline/proposing.hpp"

#include <algorithm>
#include <atomic>

#include "libsignal/error.hpp"
#include "libsignal/parallel.hpp"

namespace svsignal {
namespace {

/// Long enough that the margins cost little, and short enough that a deep sample's evidence fits in a few megabytes.
constexpr Position window_bp = 1'000'000;
/// Reconciliation compares variants over this distance.
constexpr Position context_bp = 15'000;
/// A depth segment leads to a junction, and that to its other end.
constexpr int max_hops = 2;

std::vector<Predictor> needed_predictors(const CallOptions& options) {
    std::vector<Predictor> needed;
    for (const auto& caller : options.callers) {
        for (const std::string& name : caller->describe().predictors) {
            if (std::ranges::count(needed, name, &Predictor::name) > 0) continue;
            const auto found = std::ranges::find(options.predictors, name, &Predictor::name);
            if (found == options.predictors.end()) {
                throw Error("the caller '{}' needs the predictor '{}'; add it to the list", caller->describe().name,
                            name);
            }
            needed.push_back(*found);
        }
    }
    return needed;
}

RegionSet with_margin(const std::vector<Region>& regions, Position margin_bp) {
    RegionSet wider;
    for (const Region& region : regions) wider.add(region.padded(margin_bp));
    return wider;
}

/// Where any sample has reads, but for ALT contigs.
RegionSet searchable_regions(const Cohort& cohort, const CallOptions& options) {
    const Contigs& contigs = cohort.reference().contigs();
    RegionSet regions;
    for (std::size_t index = 0; index < contigs.size(); ++index) {
        // One base more, since the last read may be clipped at its end.
        const Region extent = cohort.extent(contig_at(index));
        if (extent.length() > 0 && cohort.role(extent.contig) != ContigRole::alt)
            regions.add(contigs.clamp(extent.padded(1)));
    }
    if (options.candidates) regions = regions.intersected_with(with_margin(options.candidates->regions(), context_bp));
    return regions.without(options.excluded);
}

std::vector<Region> cut_into_windows(const RegionSet& regions) {
    std::vector<Region> windows;
    for (const Region& region : regions.regions()) {
        for (Position start = region.start; start < region.end; start += window_bp) {
            windows.push_back({region.contig, start, std::min(start + window_bp, region.end)});
        }
    }
    return windows;
}

std::vector<Variant> call_windows(const RegionSet& regions, const Cohort& cohort, const CallOptions& options,
                                  const Observer& observer) {
    const std::vector<Predictor> predictors = needed_predictors(options);
    const std::vector<Region> windows = cut_into_windows(regions);
    std::vector<std::vector<Variant>> by_window(windows.size());
    std::atomic<std::size_t> done = 0;
    for_each_index(windows.size(), [&](std::size_t index) {
        const Window window(cohort, windows[index], predictors, options.candidates);
        for (const auto& caller : options.callers) {
            const std::string name = caller->describe().name;
            for (Variant& variant : caller->call(window)) {
                variant.caller = name;
                by_window[index].push_back(std::move(variant));
            }
        }
        observer.progress("calling " + cohort.reference().contigs()[windows[index].contig].name,
                          static_cast<double>(++done) / static_cast<double>(windows.size()));
    });
    std::vector<Variant> proposals;
    for (auto& variants : by_window) std::ranges::move(variants, std::back_inserter(proposals));
    return proposals;
}

}  // namespace

std::vector<Variant> discover(const Cohort& cohort, const CallOptions& options, const Observer& observer) {
    RegionSet unseen = searchable_regions(cohort, options);
    if (!options.regions) return call_windows(unseen, cohort, options, observer);

    std::vector<Variant> proposals;
    RegionSet wanted = with_margin(options.regions->regions(), context_bp);
    for (int hop = 0; hop <= max_hops; ++hop) {
        std::vector<Region> ends;
        for (Variant& variant : call_windows(wanted.intersected_with(unseen), cohort, options, observer)) {
            std::ranges::copy(variant.ends(), std::back_inserter(ends));
            proposals.push_back(std::move(variant));
        }
        unseen = unseen.without(wanted);
        wanted = with_margin(ends, 2 * neighbourhood_bp);
    }
    return proposals;
}

}  // namespace svsignal
