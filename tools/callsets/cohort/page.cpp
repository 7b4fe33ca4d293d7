#include "tools/callsets/cohort/page.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "libsignal/io/text_writer.hpp"
#include "libsignal/plot/chart.hpp"
#include "libsignal/plot/text.hpp"
#include "tools/callsets/cohort/summary.hpp"

namespace svsignal::cohort {
namespace {

using plot::Chart;
using plot::Mark;
using plot::Series;

/// Some callers give a GQ of many hundreds, but nobody cuts there.
constexpr int highest_cut_shown = 100;

/// Leaves out the series that have no points, without shifting the colours of the others.
std::string figure(Chart chart, std::string_view caption) {
    for (Series& series : chart.series) {
        std::erase_if(series.points, [](plot::Point point) { return !std::isfinite(point.x + point.y); });
        if (series.points.empty()) series.name.clear();
    }
    if (std::ranges::all_of(chart.series, [](const Series& series) { return series.points.empty(); })) return "";
    return fmt::format("<figure>{}<figcaption>{}</figcaption></figure>\n", to_svg(chart), plot::escape(caption));
}

Series rate_by_cut(std::string name, const QualityCurve& curve, double (Tally::*rate)() const) {
    Series series{.name = std::move(name)};
    for (double cut = 0; const Tally& tally : curve.by_cut()) {
        if (cut <= highest_cut_shown) series.points.push_back({cut++, (tally.*rate)()});
    }
    return series;
}

std::string error_figure(const Findings& findings, const Options& options) {
    Chart chart{.title = "Mendelian errors",
                .x = {.title = "Lowest GQ allowed in a trio", .guide = findings.lowest_quality},
                .y = {.title = "Error rate", .least = 0, .percent = true, .guide = options.target_error_rate},
                .series = {rate_by_cut("All sites", findings.families.all_sites, &Tally::error_rate),
                           rate_by_cut("Sites in equilibrium", findings.families.in_equilibrium, &Tally::error_rate)}};
    chart.series.back().mark = Mark::dashed_line;
    return figure(chart,
                  "The share of trios with a carrier in which the child's genotype cannot come from the parents'. The "
                  "grey lines mark the target and the lowest cut that meets it.");
}

std::string transmission_figure(const Findings& findings) {
    const FamilyChecks& families = findings.families;
    Chart chart{.title = "Transmission",
                .x = {.title = "Lowest GQ allowed in a trio"},
                .y = {.title = "Alleles passed on", .least = 0, .most = 1, .percent = true, .guide = 0.5},
                .series = {rate_by_cut("All sites", families.all_sites, &Tally::transmission_rate),
                           rate_by_cut("Sites in equilibrium", families.in_equilibrium, &Tally::transmission_rate),
                           rate_by_cut("Private sites", families.private_sites, &Tally::transmission_rate)}};
    chart.series[1].mark = Mark::dashed_line;
    return figure(chart,
                  "A heterozygous parent passes an allele on half of the time. Less means missed or false carriers; a "
                  "drift with GQ means that the cut favours one genotype.");
}

std::string equilibrium_figure(const Census& census) {
    // Sites on one point of this grid share a dot, which bounds the size of the page.
    constexpr double grid = 200;
    std::array<std::set<std::pair<double, double>>, 2> dots;
    for (const SiteSketch& site : census.sites) {
        if (!site.is_in_equilibrium || site.founders.samples == 0) continue;
        dots[!*site.is_in_equilibrium].emplace(std::round(grid * site.founders.frequency()),
                                               std::round(grid * site.founders.heterozygotes / site.founders.samples));
    }
    Chart chart{.title = "Hardy-Weinberg equilibrium",
                .x = {.title = "Allele frequency", .least = 0, .most = 1},
                .y = {.title = "Heterozygous founders", .least = 0, .most = 1, .percent = true},
                .series = {{.name = "Passes", .mark = Mark::dots},
                           {.name = "Fails", .mark = Mark::dots},
                           {.name = "Expected", .mark = Mark::dashed_line, .colour = "#333"}}};
    for (std::size_t fails = 0; fails < dots.size(); ++fails) {
        for (const auto& [x, y] : dots[fails]) chart.series[fails].points.push_back({x / grid, y / grid});
    }
    for (int step = 0; step <= grid && !census.sites.empty(); ++step) {
        const double frequency = step / grid;
        chart.series.back().points.push_back({frequency, 2 * frequency * (1 - frequency)});
    }
    return figure(chart,
                  "Sites far above the curve are often collapsed repeats; those far below have missed carriers.");
}

/// A dot for each sample, coloured by population.
template <typename Place>
std::vector<Series> sample_dots(const Samples& samples, Place place) {
    std::vector<Series> dots;
    dots.reserve(samples.populations.size());
    for (const std::string& name : samples.populations) {
        dots.push_back({.name = samples.populations.size() > 1 ? name : "", .mark = Mark::dots});
    }
    for (std::size_t rank = 0; const Sample& sample : samples.members) {
        dots[sample.population].points.push_back(place(rank++));
        dots[sample.population].tips.push_back(sample.name);
    }
    return dots;
}

std::string component_figure(const Findings& findings, std::size_t first) {
    const std::vector<Component>& components = findings.components;
    if (first + 1 >= components.size()) return "";
    const auto axis = [&](std::size_t rank) {
        return plot::Axis{
            fmt::format("PC{} ({:.1f}% of the variance)", rank + 1, 100 * components[rank].variance_share)};
    };
    const auto place = [&](std::size_t sample) {
        return plot::Point{components[first].scores[sample], components[first + 1].scores[sample]};
    };
    return figure(
        {"Population structure", axis(first), axis(first + 1), sample_dots(findings.samples, place)},
        fmt::format("Principal components of {} common, unlinked sites. Point at a dot for the sample's name.",
                    findings.markers));
}

std::string genome_figure(const Findings& findings) {
    if (findings.census.sites.empty()) return "";
    const auto place = [&](std::size_t sample) {
        const SampleCensus& census = findings.census.samples[sample];
        return plot::Point{static_cast<double>(census.heterozygous), static_cast<double>(census.homozygous)};
    };
    return figure({"Variants per genome", {"Heterozygous"}, {"Homozygous"}, sample_dots(findings.samples, place)},
                  "A sample far from its population may be shallow, contaminated or inbred.");
}

/// Stacked bars of the sites by type. `bin` gives the centre of a site's bar, or NaN.
template <typename Bin>
std::vector<Series> histogram_by_type(const Census& census, Bin bin) {
    std::vector<Series> bars;
    for (const vcf::SvType type : sv_types) {
        std::map<double, double> heights;
        for (const SiteSketch& site : census.sites) {
            if (site.type == type && std::isfinite(bin(site))) ++heights[bin(site)];
        }
        Series& series = bars.emplace_back(Series{.name = std::string(name_of(type)), .mark = Mark::bars});
        for (const auto& [centre, height] : heights) series.points.push_back({centre, height});
    }
    return bars;
}

std::string size_figure(const Census& census) {
    constexpr double bins_per_decade = 10;
    const auto bin = [](const SiteSketch& site) -> double {
        if (site.length == 0 || site.type == vcf::SvType::breakend) return NAN;
        return std::pow(10, (std::floor(bins_per_decade * std::log10(site.length)) + 0.5) / bins_per_decade);
    };
    return figure({"Sizes", {.title = "Length (bp)", .logarithmic = true}, {"Sites"}, histogram_by_type(census, bin)},
                  "Breakends and insertions of unknown length are left out.");
}

std::string frequency_figure(const Census& census) {
    constexpr double bins = 20;
    const auto bin = [](const SiteSketch& site) -> double {
        if (site.founders.alleles == 0) return NAN;
        return (std::min(bins - 1, std::floor(bins * site.founders.frequency())) + 0.5) / bins;
    };
    const plot::Axis frequency{.title = "Allele frequency among founders", .least = 0, .most = 1};
    return figure({"Allele frequencies", frequency, {"Sites"}, histogram_by_type(census, bin)},
                  "Most true variants are rare. A peak at one half points to sites called heterozygous in everyone.");
}

/// The page needs no other file.
std::string html_page(std::string_view title, std::string_view body) {
    constexpr std::string_view style = R"(
body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #222; max-width: 1180px; margin: 2em auto; padding: 0 1em; }
table { border-collapse: collapse; }
th, td { padding: .25em 1.5em .25em 0; text-align: left; border-bottom: 1px solid #e4e4e4; }
svg { max-width: 100%; height: auto; }
.figures { display: flex; flex-wrap: wrap; gap: 2em; margin-top: 2em; }
figure { margin: 0; max-width: 560px; break-inside: avoid; }
figcaption { color: #555; font-size: 13px; }
)";
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head><meta charset="utf-8"/><meta name="viewport" content="width=device-width"/>
<title>{0}</title><style>{1}</style></head>
<body>
<h1>{0}</h1>
{2}</body>
</html>
)",
                       plot::escape(title), style, body);
}

}  // namespace

void write_page(const Findings& findings, const Options& options, std::string_view source,
                const std::filesystem::path& path) {
    std::string body = "<table>\n";
    for (const auto& [label, value] : headlines(findings, options)) {
        body += fmt::format("<tr><th>{}</th><td>{}</td></tr>\n", plot::escape(label), plot::escape(value));
    }
    body += "</table>\n<div class=\"figures\">\n";
    body += error_figure(findings, options) + transmission_figure(findings);
    body += component_figure(findings, 0) + component_figure(findings, 2);
    body += equilibrium_figure(findings.census) + genome_figure(findings);
    body += size_figure(findings.census) + frequency_figure(findings.census);
    body += "</div>\n";
    TextWriter page(path);
    page.write(html_page(fmt::format("Cohort checks of {}", source), body));
    page.finish();
}

}  // namespace svsignal::cohort
