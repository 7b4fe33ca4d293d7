#include "predictors/depth_calibration.hpp"

#include <cmath>
#include <utility>

#include "libsignal/parallel.hpp"

namespace svsignal {
namespace {

/// About 8 Mb, which fixes the depth at each common GC content to within 1%.
constexpr Position max_windows = 256;
/// With fewer bins than 100 kb has, one variant could pass for GC bias or for noise.
constexpr std::size_t min_observations = 200;
/// Holds a chloroplast genome, and hardly any bacterial one.
constexpr Position max_organelle_bp = 250'000;
/// The depth at one GC content comes from the nearest contents that together have this many bins...
constexpr std::size_t wanted_level_bins = 100;
constexpr int max_level_radius_percent = 3;
/// ...and is not trusted on fewer than this, nor where it is below this share of the sample's.
constexpr std::size_t min_level_bins = 20;
constexpr double min_reliable_bias = 0.3;
/// Waviness is what is left of the noise across 8 kb, the scale of the shortest events that rest on depth alone.
constexpr std::size_t wave_bins = 16;
/// Even clean data has this much, from the error of the GC curve itself.
constexpr double min_waviness = 0.025;

/// From the median absolute deviation, which real variants do not inflate.
double robust_variance(std::vector<double> values) {
    constexpr double deviations_per_median_deviation = 1.4826;
    const double centre = median_of(values);
    for (double& value : values) value = std::abs(value - centre);
    return std::pow(deviations_per_median_deviation * median_of(std::move(values)), 2);
}

double sequenced_bases_per_fragment(const Sample& sample) {
    const auto main = std::max_element(sample.libraries.begin(), sample.libraries.end(),
                                       [](const Library& a, const Library& b) { return a.reads < b.reads; });
    if (main == sample.libraries.end()) return 1;
    return std::max<double>(1, main->read_length_bp * (main->orientation == PairOrientation::unpaired ? 1 : 2));
}

/// Evenly spaced pages of `GcContent` among those within the reach of the reads.
std::vector<Region> spaced_windows(const Store& store) {
    constexpr Position page_bp = GcContent::page_bp;
    std::vector<Region> pages;
    for (std::size_t index = 0; index < store.contigs().size(); ++index) {
        const Region extent = store.extent(contig_at(index));
        // An organelle or a small plasmid has copies of its own, which would pass for a bias towards its GC content.
        const bool is_organelle =
            store.role(extent.contig) == ContigRole::circular && extent.length() < max_organelle_bp;
        if (extent.interval().empty() || is_organelle || store.role(extent.contig) == ContigRole::alt) continue;
        for (Position start = extent.start / page_bp * page_bp; start < extent.end; start += page_bp) {
            pages.push_back(store.contigs().clamp({extent.contig, start, start + page_bp}));
        }
    }
    const Position count = std::min(max_windows, std::ssize(pages));
    std::vector<Region> windows(count);
    for (Position index = 0; index < count; ++index) windows[index] = pages[index * std::ssize(pages) / count];
    return windows;
}

}  // namespace

double median_of(std::vector<double> values) {
    if (values.empty()) return 0;
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

double mean_coverage(const Store& store, const Region& region) {
    double area = 0;
    for (const Run& run : store.track("coverage", region)) area += run.value * static_cast<double>(run.end - run.start);
    return area / static_cast<double>(region.length());
}

bool is_mappable(const DepthBin& bin, double sample_depth) {
    // Below this share, strays from other copies cannot move a ratio half way to the next copy number.
    constexpr double max_uncertain_share = 0.15;
    return bin.uncertain <= max_uncertain_share * std::max<double>(sample_depth, bin.confident + bin.uncertain);
}

DepthCalibration::DepthCalibration(const Store& store, const GcContent& gc_content)
    : depth_(store.sample().depth), fragment_bases_(sequenced_bases_per_fragment(store.sample())) {
    levels_.fill({.depth = depth_});
    const std::vector<Window> windows = observe(store, gc_content);
    std::size_t observations = 0;
    for (const Window& window : windows) observations += window.size();
    if (observations < min_observations) return;
    fit_levels(windows);
    fit_noise(windows);
}

std::vector<DepthCalibration::Window> DepthCalibration::observe(const Store& store, const GcContent& gc_content) {
    const std::vector<Region> regions = spaced_windows(store);
    std::vector<Window> windows(regions.size());
    for_each_index(regions.size(), [&](std::size_t index) {
        const Region& region = regions[index];
        Position next_start = region.start;
        for (const DepthBin& bin : store.depth_bins(region)) {
            const Position start = std::exchange(next_start, next_start + depth_bin_bp);
            if (bin.confident == 0 || !is_mappable(bin, store.sample().depth)) continue;
            const BinContent content = gc_content.at(region.contig, start);
            if (content.is_known) windows[index].push_back({content.gc_percent, bin.confident + bin.uncertain});
        }
    });
    return windows;
}

void DepthCalibration::fit_levels(const std::vector<Window>& windows) {
    const int levels = static_cast<int>(levels_.size());
    std::vector<std::vector<double>> depths(levels);
    for (const Window& window : windows) {
        for (const Observation& bin : window) depths[bin.gc_percent].push_back(bin.depth);
    }
    std::vector<int> measured;
    for (int percent = 0; percent < levels; ++percent) {
        std::vector<double> near = depths[percent];
        for (int radius = 1; radius <= max_level_radius_percent && near.size() < wanted_level_bins; ++radius) {
            for (const int other : {percent - radius, percent + radius}) {
                if (0 <= other && other < levels) near.insert(near.end(), depths[other].begin(), depths[other].end());
            }
        }
        if (near.size() < min_level_bins) continue;
        const double depth = median_of(std::move(near));
        levels_[percent] = {depth, depth >= min_reliable_bias * depth_};
        measured.push_back(percent);
    }
    for (int percent = 0; percent < levels && !measured.empty(); ++percent) {
        const auto is_nearer = [&](int a, int b) { return std::abs(a - percent) < std::abs(b - percent); };
        levels_[percent].depth = levels_[*std::min_element(measured.begin(), measured.end(), is_nearer)].depth;
    }
}

void DepthCalibration::fit_noise(const std::vector<Window>& windows) {
    std::vector<double> bin_ratios;
    std::vector<double> wave_ratios;
    for (const Window& window : windows) {
        double sum = 0;
        for (std::size_t index = 0; index < window.size(); ++index) {
            sum += bin_ratios.emplace_back(window[index].depth / expected_depth(window[index].gc_percent));
            if ((index + 1) % wave_bins == 0) wave_ratios.push_back(std::exchange(sum, 0) / wave_bins);
        }
    }
    overdispersion_ = std::max(1.0, robust_variance(std::move(bin_ratios)) / counting_variance(depth_bin_bp));
    if (wave_ratios.size() < min_level_bins) return;
    const double unexplained =
        robust_variance(std::move(wave_ratios)) - overdispersion_ * counting_variance(wave_bins * depth_bin_bp);
    waviness_ = std::sqrt(std::max(unexplained, min_waviness * min_waviness));
}

double DepthCalibration::counting_variance(Position length_bp) const {
    const double fragments = depth_ * (length_bp + fragment_bases_) / fragment_bases_;
    return 1 / fragments;
}

double DepthCalibration::ratio_error(Position length_bp) const {
    return std::sqrt(overdispersion_ * counting_variance(length_bp) + waviness_ * waviness_);
}

}  // namespace svsignal
