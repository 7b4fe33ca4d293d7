#include "tools/report/overview.hpp"

#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "libsignal/formats/store_export.hpp"
#include "libsignal/plot/chart.hpp"
#include "tools/report/colours.hpp"
#include "tools/report/copy_number_rows.hpp"
#include "tools/report/genome_circle.hpp"
#include "tools/report/html.hpp"
#include "tools/report/wording.hpp"

namespace svsignal::report {
namespace {

using plot::Chart;
using plot::Mark;
using plot::Series;

constexpr std::size_t max_name_bytes = 40;
constexpr double sample_chart_height = 320;

std::string size_figure(const CallList& list) {
    constexpr double bins_per_decade = 8;
    std::map<SvType, std::map<double, double>> heights;
    for (const Call& call : list.calls) {
        if (!call.is_passing_call() || call.length_bp == 0) continue;
        ++heights[call.type][std::floor(bins_per_decade * std::log10(call.length_bp))];
    }
    if (heights.empty()) return "";
    Chart chart{
        .title = "By type and size", .x = {.title = "Length (bp)", .logarithmic = true}, .y = {"Calls"}, .height = 420};
    for (const auto& [type, bins] : heights) {
        Series bars{.name = std::string(name_of(type)), .mark = Mark::bars, .colour = std::string(colour_of(type))};
        for (const auto& [bin, height] : bins) {
            bars.points.push_back({std::pow(10, (bin + 0.5) / bins_per_decade), height});
            bars.tips.push_back(fmt::format("{} {}", height, bars.name));
        }
        chart.series.push_back(std::move(bars));
    }
    return html_figure(to_svg(chart),
                       "Passing calls of known length. In humans, Alu and L1 elements make peaks at 300 bp and 6 kb.");
}

/// Null if the sample has no pairs.
const Library* main_paired_library(const Sample& sample) {
    const Library* largest = nullptr;
    for (const Library& library : sample.libraries) {
        if (library.median_fragment_bp > 0 && (largest == nullptr || library.reads > largest->reads))
            largest = &library;
    }
    return largest;
}

Series fragment_curve(const Library& library) {
    constexpr Position bins = 80;
    const std::vector<std::int64_t>& counts = library.fragment_counts;
    const Position limit = std::min<Position>(std::ssize(counts), library.max_fragment_bp * 6 / 5);
    const Position step = std::max<Position>(1, limit / bins);
    const double pairs = std::reduce(counts.begin(), counts.end());
    Series curve;
    for (Position start = 0; start + step <= limit; start += step) {
        const auto bin = std::span(counts).subspan(start, step);
        curve.points.push_back({start + step / 2.0, std::reduce(bin.begin(), bin.end()) / pairs / step});
    }
    return curve;
}

/// Each sample keeps its colour from chart to chart.
void add_sample_curve(Chart& chart, Series curve, std::span<const Store> stores, std::size_t sample) {
    if (stores.size() > 1) curve.name = abridged(stores[sample].sample().name, max_name_bytes / 2);
    curve.colour = plot::palette(sample);
    chart.series.push_back(std::move(curve));
}

std::string fragment_figure(std::span<const Store> stores) {
    Chart chart{.title = "Fragment sizes",
                .x = {"Fragment (bp)"},
                .y = {.title = "Pairs per bp", .least = 0, .percent = true},
                .height = sample_chart_height};
    for (std::size_t sample = 0; sample < stores.size(); ++sample) {
        if (const Library* library = main_paired_library(stores[sample].sample()))
            add_sample_curve(chart, fragment_curve(*library), stores, sample);
    }
    if (chart.series.empty()) return "";
    return html_figure(
        to_svg(chart),
        "Of each sample's largest library. The narrower the peak, the smaller the events that pairs reveal.");
}

std::string gc_figure(std::span<const Store> stores, std::span<const DepthModel> models) {
    // Nearly all of a vertebrate genome lies between these.
    constexpr int least_percent = 25;
    constexpr int most_percent = 65;
    if (models.empty()) return "";
    Chart chart{.title = "GC bias",
                .x = {.title = "GC content", .percent = true},
                .y = {.title = "Relative depth", .least = 0, .most = 1.6, .guide = 1},
                .height = sample_chart_height};
    for (std::size_t sample = 0; sample < models.size(); ++sample) {
        Series curve;
        for (int percent = least_percent; percent <= most_percent; ++percent) {
            curve.points.push_back({percent / 100.0, models[sample].gc_bias(percent / 100.0)});
        }
        add_sample_curve(chart, std::move(curve), stores, sample);
    }
    return html_figure(to_svg(chart),
                       "Copy numbers are corrected for it. It is flat where reads are too few to measure it.");
}

std::string outlier_figure(const CallList& list, std::span<const Store> stores) {
    if (stores.size() <= max_profiled_samples) return "";
    Series dots{.mark = Mark::dots};
    for (std::size_t sample = 0; sample < stores.size(); ++sample) {
        const SampleTally& tally = list.samples[sample];
        dots.points.push_back(
            {stores[sample].sample().depth, static_cast<double>(tally.heterozygous + tally.homozygous)});
        dots.tips.push_back(abridged(tally.name, max_name_bytes));
    }
    const Chart chart{
        "Calls and depth",  {.title = "Depth", .least = 0}, {.title = "Calls carried", .least = 0}, {dots}, 1160,
        sample_chart_height};
    return html_figure(to_svg(chart), "All samples. Point at a dot for its name.", true);
}

Row quality_cells(const Sample& sample) {
    const Library* paired = main_paired_library(sample);
    const auto largest = std::ranges::max_element(sample.libraries, {}, &Library::reads);
    return {std::string(name_of(sample.kind)), fmt::format("{:.1f}×", sample.depth), length_text(sample.covered_bp),
            largest == sample.libraries.end() ? "" : length_text(largest->read_length_bp),
            paired == nullptr
                ? ""
                : fmt::format("{} ± {:.0f} bp", paired->median_fragment_bp, paired->fragment_deviation_bp)};
}

std::string sample_table(const CallList& list, std::span<const Store> stores) {
    if (list.samples.empty()) return "";
    std::vector<Row> rows{{"Sample", "Heterozygous", "Homozygous"}};
    if (!stores.empty())
        rows.front().insert(rows.front().begin() + 1, {"Data", "Depth", "Covered", "Read length", "Fragments"});
    for (std::size_t sample = 0; sample < list.samples.size(); ++sample) {
        const SampleTally& tally = list.samples[sample];
        Row row = stores.empty() ? Row() : quality_cells(stores[sample].sample());
        row.insert(row.begin(), abridged(tally.name, max_name_bytes));
        row.insert(row.end(), {with_commas(tally.heterozygous), with_commas(tally.homozygous)});
        rows.push_back(std::move(row));
    }
    return html_figure(html_table(rows), "", true);
}

}  // namespace

std::string call_tiles(const CallList& list) {
    constexpr std::array labels{"deletions",           "insertions", "duplications", "inversions",
                                "copy-number changes", "junctions",  "others"};
    std::map<SvType, std::size_t> counts;
    for (const Call& call : list.calls) {
        if (call.is_passing_call()) ++counts[call.type];
    }
    std::string tiles =
        html_tile(with_commas(std::ranges::count_if(list.calls, &Call::is_passing_call)), "passing calls", ink);
    for (const auto& [type, count] : counts)
        tiles += html_tile(with_commas(count), labels[static_cast<std::size_t>(type)], colour_of(type));
    return tiles;
}

std::string overview_sections(const CallList& list, std::span<const Store> stores, const Reference* reference) {
    const auto profiled = stores.first(std::min(stores.size(), max_profiled_samples));
    std::vector<DepthModel> models;
    if (reference != nullptr) {
        const auto gc_content = std::make_shared<const GcContent>(*reference);
        for (const Store& store : profiled) models.emplace_back(store, gc_content);
    }
    const GenomeAxis axis(list, profiled);
    const std::string circle = list.calls.empty() ? "" : draw_circle(list, axis);
    return html_section(
               "Overview",
               size_figure(list) +
                   html_figure(circle, "Bars count passing calls. Chords are translocations and very large events.")) +
           html_section(
               "Copy number",
               html_figure(draw_copy_numbers(profiled, models, axis),
                           "From depth corrected for GC content, with the sample's usual depth as two copies.", true)) +
           html_section("Samples", sample_table(list, stores) + fragment_figure(profiled) +
                                       gc_figure(profiled, models) + outlier_figure(list, stores));
}

}  // namespace svsignal::report
