#include "libsignal/formats/track_import.hpp"

#include "libsignal/bed/bed.hpp"
#include "libsignal/error.hpp"
#include "libsignal/vcf/sv_reader.hpp"
#include "libsignal/vcf/text_fields.hpp"

namespace svsignal {
namespace {

using Row = std::vector<std::string_view>;

bool is_missing(std::string_view text) {
    const std::string word = vcf::upper_case(text);
    return word.empty() || word == "." || word == "NA" || word == "N/A" || word == "NAN";
}

std::string_view trimmed(std::string_view cell) {
    constexpr std::string_view padding = " \"";
    cell.remove_prefix(std::min(cell.find_first_not_of(padding), cell.size()));
    return cell.substr(0, cell.find_last_not_of(padding) + 1);
}

/// A tab if there is any, else a comma or semicolon that follows the first word, else a space.
char separator_of(std::string_view line) {
    if (line.find('\t') != std::string_view::npos) return '\t';
    const std::string_view text = trimmed(line);
    const std::size_t next = text.find_first_not_of(' ', text.find_first_of(",; "));
    return next != std::string_view::npos && (text[next] == ',' || text[next] == ';') ? text[next] : ' ';
}

Row cells_of(std::string_view line, char separator) {
    Row cells;
    if (separator == ' ') {
        while (!line.empty()) cells.push_back(trimmed(take_word(line)));
        return cells;
    }
    std::size_t start = 0;
    bool is_quoted = false;
    for (std::size_t at = 0; at <= line.size(); ++at) {
        if (at < line.size() && line[at] == '"' && separator != '\t') is_quoted = !is_quoted;
        if (at < line.size() && (is_quoted || line[at] != separator)) continue;
        cells.push_back(trimmed(line.substr(start, at - start)));
        start = at + 1;
    }
    return cells;
}

/// Prefers the title as spelled to one in another case.
template <typename Titles>
std::optional<std::size_t> find_title(const Titles& titles, std::string_view wanted) {
    auto found = std::find(titles.begin(), titles.end(), wanted);
    if (found == titles.end()) {
        found = std::find_if(titles.begin(), titles.end(),
                             [&](std::string_view title) { return vcf::upper_case(title) == vcf::upper_case(wanted); });
    }
    return found == titles.end() ? std::nullopt : std::optional<std::size_t>(found - titles.begin());
}

/// The rows of a table, by the numbers or titles of its columns.
class Table {
public:
    explicit Table(const std::filesystem::path& path) : lines_(path) {}

    /// The header is the last `#` line before the rows, or a first row with a word in `number_column`.
    bool next_row(const std::string& number_column) {
        while (auto line = lines_.next()) {
            const bool is_comment = line->starts_with('#');
            if (is_browser_line(*line) || (is_comment && has_begun_)) continue;
            if (line->find_first_not_of(",;") == std::string_view::npos) continue;
            if (is_comment) line = trimmed(line->substr(1));
            // Tabs and spaces get mixed in one file, but commas and semicolons hold for all of it.
            if (!has_begun_ || separator_ == ' ' || separator_ == '\t') separator_ = separator_of(*line);
            row_ = cells_of(*line, separator_);
            if (!is_comment && (std::exchange(has_begun_, true) || !is_header(number_column))) return true;
            titles_.assign(row_.begin(), row_.end());
        }
        return false;
    }

    /// Empty past the row's end, since trailing empty cells are lost with the line's trailing white space.
    [[nodiscard]] std::string_view cell(const std::string& column) const {
        const std::size_t index = index_of_column(column);
        return index < row_.size() ? row_[index] : std::string_view();
    }

    [[nodiscard]] Position position(const std::string& column) const {
        if (const auto number = parse_coordinate(cell(column))) return *number;
        lines_.fail(
            fmt::format("'{:.40}' in column {} is not a position; give a whole number with nothing between its "
                        "thousands, or choose another column",
                        cell(column), column));
    }

    [[nodiscard]] const LineReader& lines() const { return lines_; }

private:
    [[nodiscard]] bool is_header(const std::string& number_column) const {
        if (parse_coordinate(number_column)) return is_column_title(cell(number_column));
        return find_title(row_, number_column) || titles_.empty();
    }

    [[nodiscard]] std::size_t index_of_column(const std::string& column) const {
        if (const Position number = parse_coordinate(column).value_or(0); number > 0) return number - 1;
        if (const auto index = find_title(titles_, column)) return *index;
        throw Error("{}: has no column '{}'; give a number from 1, or a title of its header ({})", lines_.name(),
                    column, titles_.empty() ? "there is none" : vcf::join(titles_, ", "));
    }

    LineReader lines_;
    std::vector<std::string> titles_;
    Row row_;
    char separator_ = ' ';
    bool has_begun_ = false;
};

/// The field's text; `1` for a flag, and empty where the record lacks it.
std::string field_of(const vcf::SvRecord& record, std::string_view field, std::size_t sample) {
    if (field.empty()) return "1";
    if (field == "QUAL") return std::string(record.column(vcf::Column::qual));
    if (field == "FORMAT/GT") {
        const auto copies = record.genotype(sample).dosage();
        return copies ? std::to_string(*copies) : "";
    }
    const std::string_view key = field.substr(field.find('/') + 1);
    if (field.starts_with("FORMAT/")) return std::string(vcf::first_field(record.format(key).at(sample), ','));
    const auto text = record.info(key);
    if (!text) return "";
    return text->empty() ? "1" : std::string(vcf::first_field(*text, ','));
}

/// The changed bases, or the record's own for a variant that changes none, such as an insertion.
Interval bases_of(const vcf::SvRecord& record) {
    const Interval span = record.span();
    return span.empty() || record.type() == vcf::SvType::other ? record.extent() : span;
}

}  // namespace

void ValuedIntervals::add(std::string_view contig, const Run& interval) {
    auto found = by_contig.find(contig);
    if (found == by_contig.end()) found = by_contig.try_emplace(contigs.emplace_back(contig)).first;
    found->second.push_back(interval);
}

ValuedIntervals import_table(const std::filesystem::path& path, const TableColumns& columns) {
    Table table(path);
    ValuedIntervals intervals;
    bool has_rows = false;
    while (table.next_row(columns.start)) {
        has_rows = true;
        const Position start = table.position(columns.start) - (columns.is_one_based ? 1 : 0);
        const Position end = columns.end == columns.start ? start + 1 : table.position(columns.end);
        if (start < 0) table.lines().fail("position 0 cannot be one-based; leave out --one-based");
        if (end < start) table.lines().fail("the end is before the start; swap them or choose other columns");
        const std::string_view contig = table.cell(columns.contig);
        if (contig.empty() || contig.find(' ') != std::string_view::npos) {
            table.lines().fail(fmt::format("'{:.40}' is not a contig; correct it or choose another column", contig));
        }
        const std::string_view text = columns.value.empty() ? "1" : table.cell(columns.value);
        if (is_missing(text)) continue;
        const auto value = parse_number(text);
        if (!value)
            table.lines().fail(fmt::format("'{:.40}' is not a number; correct it or choose another column", text));
        intervals.add(contig, {start, end, *value});
    }
    if (has_rows && intervals.contigs.empty()) {
        throw Error("{}: no row has a value in column {}; choose another", table.lines().name(), columns.value);
    }
    return intervals;
}

ValuedIntervals import_variants(const std::filesystem::path& path, const std::string& field,
                                const std::string& sample) {
    vcf::SvReader reader(path);
    const std::vector<std::string>& samples = reader.header().samples;
    const std::size_t column = sample.empty() ? 0 : std::find(samples.begin(), samples.end(), sample) - samples.begin();
    if (column >= samples.size() && (field.starts_with("FORMAT/") || !sample.empty())) {
        throw Error("{}: has no sample '{}'; it has {}", reader.name(), sample,
                    samples.empty() ? "none" : vcf::join(samples, ", "));
    }
    ValuedIntervals intervals;
    bool has_records = false;
    while (const auto record = reader.next()) {
        has_records = true;
        const std::string text = field_of(*record, field, column);
        if (is_missing(text)) continue;
        const auto value = parse_number(text);
        if (!value) reader.fail(fmt::format("{} is '{:.40}', not a number; choose another field", field, text));
        const Interval bases = bases_of(*record);
        intervals.add(record->contig(), {std::max<Position>(bases.start, 0), bases.end, *value});
    }
    if (has_records && intervals.contigs.empty()) {
        throw Error("{}: no record has {}; give QUAL, INFO/KEY or FORMAT/KEY", reader.name(), field);
    }
    return intervals;
}

Runs gc_content(const Reference& reference, ContigId contig, Position window_bp) {
    const Position length = reference.contigs()[contig].length;
    for (Position start = 0; start < length; start += window_bp) {
        const Position end = std::min(start + window_bp, length);
        const std::string bases = reference.bases({contig, start, end});
        const auto count = [&](char base) { return static_cast<double>(std::count(bases.begin(), bases.end(), base)); };
        co_yield {start, end, quotient(count('G') + count('C'), end - start - count('N'))};
    }
}

std::map<std::string, std::string> read_new_names(const std::filesystem::path& path) {
    LineReader lines(path);
    std::map<std::string, std::string> names;
    while (const auto line = lines.next()) {
        if (line->starts_with('#')) continue;
        const Row row = cells_of(*line, separator_of(*line));
        if (row.size() != 2 || row[1].find(' ') != std::string_view::npos) {
            lines.fail("expected a contig and its new name; give two columns");
        }
        if (names.emplace(row[0], row[1]).first->second != row[1]) {
            lines.fail(fmt::format("'{}' already has another new name; keep one", row[0]));
        }
    }
    return names;
}

}  // namespace svsignal
