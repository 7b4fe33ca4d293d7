#include "tools/report/bench_folder.hpp"

#include <cmath>

#include "libsignal/error.hpp"
#include "libsignal/io/line_reader.hpp"
#include "libsignal/io/table_cell.hpp"
#include "libsignal/plot/chart.hpp"
#include "libsignal/vcf/text_fields.hpp"
#include "tools/report/html.hpp"
#include "tools/report/wording.hpp"

namespace svsignal::report {
namespace {

namespace fs = std::filesystem;
using plot::Chart;
using plot::Series;

/// A caller with fractional qualities has a level for each call.
constexpr std::size_t max_curve_points = 400;

/// The cells under `headings` in each row of a table of `bench`; no rows if the file is missing.
std::vector<Row> read_table(const fs::path& path, const Row& headings) {
    if (!fs::exists(path)) return {};
    LineReader reader(path);
    const auto names = vcf::split(reader.next().value_or(""), '\t');
    std::vector<std::size_t> columns;
    for (const std::string& heading : headings) {
        columns.push_back(std::ranges::find(names, heading) - names.begin());
        if (columns.back() == names.size()) reader.fail(fmt::format("has no column '{}'; run bench again", heading));
    }
    std::vector<Row> rows;
    while (const auto line = reader.next()) {
        const auto cells = vcf::split(*line, '\t');
        if (cells.size() != names.size()) reader.fail("has not as many columns as the first line; run bench again");
        Row& row = rows.emplace_back();
        for (const std::size_t column : columns) row.emplace_back(text_of_cell(cells[column]));
    }
    return rows;
}

/// Charts skip the NaN that stands for `.` or `any`.
double number_in(std::string_view cell) { return vcf::to_number<double>(cell).value_or(NAN); }

Series curve_of(std::string name, std::span<const Row> levels, std::size_t x_column, std::size_t y_column) {
    Series curve{.name = std::move(name)};
    for (std::size_t level = 0; level < levels.size(); level += levels.size() / max_curve_points + 1) {
        curve.points.push_back({number_in(levels[level][x_column]), number_in(levels[level][y_column])});
    }
    return curve;
}

std::string curve_figures(std::span<const fs::path> callers) {
    enum Columns : std::uint8_t { quality, precision, recall, f1 };
    Chart trade_off{"Precision and recall",
                    {.title = "Recall", .least = 0, .most = 1, .percent = true},
                    {.title = "Precision", .most = 1, .percent = true}};
    Chart by_quality{"Scores by quality", {"Lowest QUAL kept"}, {.least = 0, .most = 1, .percent = true}};
    std::vector<Series> ends;
    for (const fs::path& caller : callers) {
        const auto levels = read_table(caller / "quality.tsv", {"min_qual", "precision", "recall", "f1"});
        if (levels.empty()) continue;
        const std::string name = callers.size() > 1 ? abridged(caller.filename().string(), 30) : "";
        const Series& curve = trade_off.series.emplace_back(curve_of(name, levels, recall, precision));
        ends.push_back({.mark = plot::Mark::dots,
                        .points = {std::ranges::max(curve.points, {}, &plot::Point::x)},
                        .colour = std::string(plot::palette(ends.size()))});
        if (!by_quality.series.empty()) continue;
        by_quality.series = {curve_of("Precision", levels, quality, precision),
                             curve_of("Recall", levels, quality, recall), curve_of("F1", levels, quality, f1)};
    }
    if (ends.empty()) return "";
    trade_off.series.insert(trade_off.series.end(), ends.begin(), ends.end());
    return html_figure(to_svg(trade_off),
                       "The dot is all calls. The curve runs left as calls of low QUAL are dropped.") +
           html_figure(to_svg(by_quality), "What a threshold on QUAL would give.");
}

std::string score_table(const fs::path& caller) {
    std::vector<Row> rows = read_table(
        caller / "strata.tsv", {"type", "size", "TP-base", "FN", "FP", "precision", "recall", "f1", "gt_concordance"});
    if (rows.empty()) return "";
    rows.insert(rows.begin(),
                Row{"Type", "Size", "Found", "Missed", "False", "Precision", "Recall", "F1", "Right genotype"});
    return html_figure(html_table(rows),
                       "By type and size; scroll for more. These scores count the two records of a breakend pair, "
                       "which elsewhere on this page are one call.",
                       true);
}

}  // namespace

BenchFolder::BenchFolder(const fs::path& path) {
    if (fs::exists(path / "fn.vcf.gz")) {
        callers_ = {path};
    } else {
        for (const Row& row : read_table(path / "callers.tsv", {"caller"})) callers_.push_back(path / row.front());
    }
    if (callers_.empty())
        throw Error("{}: has no fn.vcf.gz, so it is no folder of 'bench'; name a VCF or such a folder", path.string());
}

std::vector<CallFile> BenchFolder::call_files() const {
    const fs::path& folder = callers_.front();
    return {{folder / "tp-comp.vcf.gz", Verdict::true_call},
            {folder / "fp.vcf.gz", Verdict::false_call},
            {folder / "fn.vcf.gz", Verdict::missed}};
}

std::string BenchFolder::section() const {
    return html_section("Benchmark", curve_figures(callers_) + score_table(callers_.front()));
}

}  // namespace svsignal::report
