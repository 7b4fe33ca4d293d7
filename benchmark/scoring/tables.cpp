#include "benchmark/scoring/tables.hpp"

#include <set>

#include <fmt/core.h>

#include "libsignal/io/table_cell.hpp"
#include "libsignal/vcf/text_fields.hpp"

namespace svsignal::bench {
namespace {

using Row = std::vector<std::string>;

/// A terminal gets this many rows of a table that may be long.
constexpr std::size_t shown_qualities = 5;
constexpr std::size_t shown_rows = 12;

std::string ratio(std::optional<double> value) { return value ? fmt::format("{:.4f}", *value) : "."; }

Table counts_table(Row labels) {
    const std::size_t label_columns = labels.size();
    labels.insert(labels.end(), {"TP-base", "TP-comp", "FP", "FN", "precision", "recall", "f1", "gt_concordance"});
    return {label_columns, {std::move(labels)}};
}

Row counts_row(Row labels, const Counts& counts) {
    for (const auto count : {counts.found, counts.true_calls, counts.false_calls, counts.missed})
        labels.push_back(std::to_string(count));
    for (const auto& value : {counts.precision(), counts.recall(), counts.f1(), counts.concordance()})
        labels.push_back(ratio(value));
    return labels;
}

std::string size_label(std::size_t size_class) {
    if (size_class + 1 == size_classes_bp.size()) return fmt::format("{}+", size_classes_bp.back());
    return fmt::format("{}-{}", size_classes_bp[size_class], size_classes_bp[size_class + 1] - 1);
}

std::string quality_label(double quality) { return quality == no_quality ? "any" : fmt::format("{}", quality); }

Row genotype_row(std::string name, const GenotypeCounts& counts) {
    return {std::move(name),
            std::to_string(counts.right_genotypes),
            std::to_string(counts.wrong_genotypes),
            std::to_string(counts.no_calls),
            ratio(share(counts.right_genotypes, counts.right_genotypes + counts.wrong_genotypes)),
            std::to_string(counts.right_alleles),
            std::to_string(counts.wrong_alleles),
            ratio(share(counts.right_alleles, counts.right_alleles + counts.wrong_alleles))};
}

/// A few evenly spaced thresholds, and the one with the best F1.
Table quality_digest(const Scores& scores) {
    const auto sweep = scores.quality_sweep();
    const auto best =
        std::ranges::max_element(sweep, {}, [](const auto& level) { return level.second.f1().value_or(0); });
    const auto best_rank = static_cast<std::size_t>(best - sweep.begin());
    std::set<std::size_t> ranks{best_rank};
    for (std::size_t step = 0; step < shown_qualities; ++step) ranks.insert(step * sweep.size() / shown_qualities);
    Table table = counts_table({"min_qual"});
    for (const std::size_t rank : ranks) {
        const auto& [quality, counts] = sweep[rank];
        table.rows.push_back(counts_row({quality_label(quality) + (rank == best_rank ? " (best)" : "")}, counts));
    }
    return table;
}

std::string first_rows(Table table, std::string_view file) {
    if (table.rows.size() <= shown_rows) return table.aligned();
    table.rows.resize(shown_rows);
    return fmt::format("{}... and more in {}\n", table.aligned(), file);
}

std::string settings_line(const Settings& settings) {
    return fmt::format("{}refdist {}, pctseq {}, pctsize {}, pctovl {}, sizemin {}, sizemax {}, pick {}{}{}\n",
                       settings.preset.empty() ? "" : fmt::format("preset {}: ", settings.preset), settings.distance_bp,
                       settings.min_sequence_similarity, settings.min_size_similarity, settings.min_overlap,
                       settings.min_size_bp, settings.max_size_bp, name_of(settings.pick),
                       settings.pass_only ? ", PASS only" : "",
                       settings.regions.empty() ? "" : ", in " + settings.regions.string());
}

std::string input_line(std::string_view role, const Input& input) {
    return fmt::format("{}: {}{}\n", role, input.path, input.sample.empty() ? "" : ", sample " + input.sample);
}

}  // namespace

std::string Table::tab_separated() const {
    std::string text;
    for (Row row : rows) {
        // Names stand among the headings and the labels, but so does a QUAL, which may be negative.
        for (std::string& cell : row) {
            if (!vcf::to_number<double>(cell)) cell = table_cell(cell);
        }
        text += vcf::join(row, "\t") + '\n';
    }
    return text;
}

std::string Table::aligned() const {
    std::vector<std::size_t> widths(rows.front().size());
    for (const Row& row : rows) {
        for (std::size_t column = 0; column < row.size(); ++column)
            widths[column] = std::max(widths[column], row[column].size());
    }
    Table padded = *this;
    std::string text;
    for (Row& row : padded.rows) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            row[column].insert(column < label_columns ? row[column].size() : 0, widths[column] - row[column].size(),
                               ' ');
        }
        text += vcf::join(row, "  ") + '\n';
    }
    return text;
}

Table strata_table(const Scores& scores) {
    Table table = counts_table({"type", "size"});
    table.rows.push_back(counts_row({"all", "all"}, scores.total));
    for (const auto& [type, sizes] : scores.strata) {
        const std::string name(name_of(type));
        Counts whole_type;
        for (const auto& [size_class, counts] : sizes) whole_type += counts;
        table.rows.push_back(counts_row({name, "all"}, whole_type));
        if (type == vcf::SvType::breakend) continue;
        for (const auto& [size_class, counts] : sizes)
            table.rows.push_back(counts_row({name, size_label(size_class)}, counts));
    }
    return table;
}

Table quality_table(const Scores& scores) {
    Table table = counts_table({"min_qual"});
    for (const auto& [quality, counts] : scores.quality_sweep())
        table.rows.push_back(counts_row({quality_label(quality)}, counts));
    return table;
}

Table filter_table(const Result& result) {
    Table table{.rows = {{"dropped_as", "truth"}}};
    std::map<Filter, Row> rows;
    std::size_t column = 0;
    const auto add_column = [&](const Input& input) {
        ++column;
        for (const auto& [filter, count] : input.dropped) {
            Row& row = rows.try_emplace(filter, result.callers.size() + 2, "0").first->second;
            row.front() = name_of(filter);
            row[column] = std::to_string(count);
        }
    };
    add_column(result.truth);
    for (const CallerResult& caller : result.callers) {
        table.rows.front().push_back(result.callers.size() == 1 ? "calls" : caller.name);
        add_column(caller.input);
    }
    for (auto& [filter, row] : rows) table.rows.push_back(std::move(row));
    return table;
}

Table genotype_table(const CohortScores& cohort) {
    Table table{.rows = {{"sample", "right_genotypes", "wrong_genotypes", "no_calls", "genotype_score", "right_alleles",
                          "wrong_alleles", "allele_score"},
                         genotype_row("all", cohort.total())}};
    for (const auto& sample : cohort.samples()) table.rows.push_back(genotype_row(sample.name, sample.counts));
    return table;
}

Table caller_table(const Result& result) {
    Table table = counts_table({"caller"});
    for (const CallerResult& caller : result.callers)
        table.rows.push_back(counts_row({caller.name}, caller.scores.total));
    return table;
}

Table overlap_table(const Result& result) {
    std::multimap<std::int64_t, std::string, std::greater<>> groups;
    for (const auto& [finders, count] : result.found_by) {
        Row names;
        for (std::size_t index = 0; index < finders.size(); ++index) {
            if (finders[index]) names.push_back(result.callers[index].name);
        }
        groups.emplace(count, names.empty() ? "none" : vcf::join(names, ","));
    }
    Table table{.rows = {{"found_by", "true_variants"}}};
    for (const auto& [count, names] : groups) table.rows.push_back({names, std::to_string(count)});
    return table;
}

std::string digest(const Settings& settings, const Result& result) {
    std::vector<std::string> parts{settings_line(settings) + input_line("truth", result.truth)};
    for (const CallerResult& caller : result.callers) parts.front() += input_line("calls", caller.input);
    if (const Table filters = filter_table(result); filters.rows.size() > 1) parts.push_back(filters.aligned());
    const bool has_several = result.callers.size() > 1;
    for (const CallerResult& caller : result.callers) {
        parts.push_back((has_several ? caller.name + ":\n" : "") + strata_table(caller.scores).aligned());
        if (caller.scores.by_quality.size() > 1) parts.push_back(quality_digest(caller.scores).aligned());
        if (caller.cohort) parts.push_back(first_rows(genotype_table(*caller.cohort), "genotypes.tsv"));
    }
    if (has_several)
        parts.insert(parts.end(), {caller_table(result).aligned(), first_rows(overlap_table(result), "overlaps.tsv")});
    return vcf::join(parts, "\n");
}

}  // namespace svsignal::bench
