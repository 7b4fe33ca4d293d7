#include "libsignal/vcf/bed_formats.hpp"

#include "libsignal/bed/bed.hpp"
#include "libsignal/error.hpp"
#include "libsignal/io/table_cell.hpp"
#include "libsignal/vcf/text_fields.hpp"

namespace svsignal::vcf {
namespace {

using Columns = std::vector<std::string_view>;

/// What a row says besides its coordinates.
struct Description {
    std::string name = ".";
    std::string_view score = ".";
    std::string_view filter = ".";
    std::optional<SvType> type;
    std::optional<Position> length;
};

Interval parse_bed_interval(std::string_view start, std::string_view end) {
    const Interval interval{parse_coordinate(start).value_or(-1), parse_coordinate(end).value_or(-1)};
    if (interval.start < 0 || interval.end < interval.start || interval.end > max_position) {
        throw Error(
            "'{:.40}' and '{:.40}' are no start and end; write whole numbers from 0 with nothing between their "
            "thousands, the smaller first",
            start, end);
    }
    return interval;
}

/// Nothing for a word, since a column without a title may hold anything.
std::optional<Position> parse_length(std::string_view text) {
    if (may_be_grouped(text, '.') || may_be_grouped(text, ',')) {
        throw Error("the length '{}' is ambiguous; write a whole number with nothing between its thousands", text);
    }
    const bool is_negative = text.starts_with('-');
    const std::optional<Position> length = parse_coordinate(text.substr(is_negative ? 1 : 0));
    return length && is_negative ? -*length : length;
}

bool names_columns(const Columns& columns) {
    return columns.size() > 2 && upper_case(columns[1]).find("START") != std::string::npos;
}

Description describe(const Columns& columns, std::size_t coordinates, const std::vector<std::string>& names) {
    const auto at = [&](std::size_t rank) {
        return rank < columns.size() && !columns[rank].empty() ? text_of_cell(columns[rank]) : ".";
    };
    const auto rank_of = [&](std::initializer_list<std::string_view> spellings, std::size_t otherwise) {
        const auto found = std::ranges::find_first_of(names, spellings);
        return found == names.end() ? otherwise : static_cast<std::size_t>(found - names.begin());
    };
    const std::size_t none = columns.size();
    // A name may spell a type too, so it counts only if no later column does.
    std::size_t type_rank = none;
    for (std::size_t rank = coordinates; rank < none; ++rank) {
        if (parse_sv_type(columns[rank]) && (type_rank == none || type_rank == coordinates)) type_rank = rank;
    }
    type_rank = rank_of({"TYPE", "SVTYPE"}, type_rank);
    const std::size_t length_rank = rank_of({"LENGTH", "SVLEN", "SIZE"}, names.empty() ? type_rank + 1 : none);
    const std::string_view score = at(rank_of({"SCORE", "QUAL"}, names.empty() ? coordinates + 1 : none));

    Description description{.name = std::string(at(rank_of({"NAME", "ID"}, coordinates))),
                            .score = to_number<double>(score) ? score : ".",
                            .filter = at(rank_of({"FILTER"}, none)),
                            .type = parse_sv_type(at(type_rank))};
    std::ranges::replace(description.name, ' ', '_');
    // Names such as DEL00001 and del_7.
    if (!description.type) description.type = parse_sv_type(description.name.substr(0, 3));
    if (description.type == SvType::insertion) description.length = parse_length(at(length_rank));
    return description;
}

SvRecord make_record(std::string_view contig, Position pos, const Description& row, std::string_view alt,
                     std::string_view info) {
    return SvRecord(
        fmt::format("{}\t{}\t{}\tN\t{}\t{}\t{}\t{}", contig, pos, row.name, alt, row.score, row.filter, info));
}

SvRecord symbolic_record(std::string_view contig, Interval span, SvType type, const Description& row) {
    const bool is_point = type == SvType::insertion || type == SvType::breakend;
    const bool is_one_base = span.length() <= 1;
    const Position pos = std::max<Position>(1, is_point && is_one_base ? span.end : span.start);
    std::string info = fmt::format("SVTYPE={};END={}", name_of(type), is_point ? pos : std::max(pos, span.end));
    if (type == SvType::insertion && row.length) {
        info += fmt::format(";SVLEN={}", *row.length);
    } else if (!is_point || (type == SvType::insertion && !is_one_base)) {
        info += fmt::format(";SVLEN={}", type == SvType::deletion ? -span.length() : span.length());
    }
    return make_record(contig, pos, row, fmt::format("<{}>", name_of(type)), info);
}

Position middle(Interval interval) { return interval.start + std::max<Position>(0, interval.length() - 1) / 2; }

SvRecord breakend_record(const Junction& junction, Interval own, Description row, std::string id,
                         std::string_view mate_id) {
    row.name = std::move(id);
    std::string info = fmt::format("SVTYPE=BND;MATEID={}", mate_id);
    if (own.length() > 1) info += fmt::format(";CIPOS={},{}", own.start - middle(own), own.end - 1 - middle(own));
    return make_record(junction.own.contig, junction.own.position + 1, row, junction.alt("N"), info);
}

std::optional<Flank> parse_strand(const Columns& columns, std::size_t rank) {
    if (rank >= columns.size() || (columns[rank] != "+" && columns[rank] != "-")) return std::nullopt;
    return columns[rank] == "+" ? Flank::left : Flank::right;
}

/// `pairs` counts the rows of breakends, to name those that have no name.
std::vector<SvRecord> parse_bedpe(const Columns& columns, const Description& row, std::size_t& pairs) {
    constexpr std::size_t first_strand_rank = 8;
    if (columns[0] == "." || columns[3] == ".") {
        const std::size_t known = columns[0] == "." ? 3 : 0;
        const Position point = middle(parse_bed_interval(columns[known + 1], columns[known + 2])) + 1;
        return {symbolic_record(columns[known], {point, point}, row.type.value_or(SvType::breakend), row)};
    }
    const Interval first = parse_bed_interval(columns[1], columns[2]);
    const Interval second = parse_bed_interval(columns[4], columns[5]);
    const auto first_flank = parse_strand(columns, first_strand_rank);
    const auto second_flank = parse_strand(columns, first_strand_rank + 1);
    const bool is_duplication = row.type == SvType::duplication;
    const bool is_inversion = row.type == SvType::inversion;
    const Junction junction{
        {std::string(columns[0]), middle(first), first_flank.value_or(is_duplication ? Flank::right : Flank::left)},
        {std::string(columns[3]), middle(second),
         second_flank.value_or(is_duplication || is_inversion ? Flank::left : Flank::right)}};

    if (columns[0] != columns[3] || row.type == SvType::breakend) {
        const std::string name = row.name == "." ? fmt::format("bnd{}", ++pairs) : row.name;
        return {breakend_record(junction, first, row, name + "_1", name + "_2"),
                breakend_record(junction.reversed(), second, row, name + "_2", name + "_1")};
    }
    const SvType type = row.type.value_or(first_flank && second_flank ? junction.type() : SvType::other);
    const Interval span = junction.span();
    return {
        symbolic_record(columns[0], type == SvType::insertion ? Interval{span.start, span.start} : span, type, row)};
}

std::string trailing_columns(const SvRecord& record) {
    const std::string length = record.length() > 0 ? std::to_string(record.length()) : ".";
    return fmt::format("{}\t{}\t{}\n", name_of(record.type()), length, table_cell(record.column(Column::filter)));
}

}  // namespace

Columns bed_columns(std::string_view line) {
    if (line.find('\t') != std::string_view::npos) return split(line, '\t');
    Columns columns = split(line, ' ');
    std::erase(columns, "");
    return columns;
}

bool is_bed_header(std::string_view line) {
    return line.starts_with('#') || is_browser_line(line) || names_columns(bed_columns(line));
}

std::vector<SvRecord> BedParser::parse(std::string_view line) {
    const std::size_t coordinates = is_paired_ ? 6 : 3;
    const Columns columns = bed_columns(line);
    if (is_bed_header(line)) {
        if (!has_rows_ && names_columns(columns)) {
            column_names_.resize(columns.size());
            std::ranges::transform(columns, column_names_.begin(), upper_case);
        }
        return {};
    }
    has_rows_ = true;
    if (columns.size() < coordinates) {
        throw Error("a {} row needs {} columns, and this has {}; separate them with tabs", is_paired_ ? "BEDPE" : "BED",
                    coordinates, columns.size());
    }
    const Description row = describe(columns, coordinates, column_names_);
    if (is_paired_) return parse_bedpe(columns, row, breakend_pairs_);
    const Interval span = parse_bed_interval(columns[1], columns[2]);
    return {symbolic_record(columns[0], span, row.type.value_or(SvType::other), row)};
}

Interval bed_interval(const SvRecord& record) {
    const Interval span = record.span();
    return span.empty() ? Interval{std::max<Position>(0, span.start - 1), span.start} : span;
}

std::string bed_row(const SvRecord& record) {
    const Interval span = bed_interval(record);
    return fmt::format("{}\t{}\t{}\t{}\t{}\t.\t{}", record.contig(), span.start, span.end, table_cell(record.id()),
                       record.column(Column::qual), trailing_columns(record));
}

std::string bedpe_row(const SvRecord& record) {
    const auto junctions = record.junctions();
    const std::string contig(record.contig());
    const Interval span = record.span();
    const auto [own, mate] = junctions.empty()
                                 ? Junction{{contig, span.start - 1, Flank::left}, {contig, span.end, Flank::right}}
                                 : junctions.front();
    const auto place = [](const Breakend& side) {
        const Position base = std::max<Position>(0, side.position);
        return fmt::format("{}\t{}\t{}", side.contig, base, base + 1);
    };
    const auto strand = [&](const Breakend& side) {
        return junctions.empty() ? '.' : side.flank == Flank::left ? '+' : '-';
    };
    const bool lacks_mate = junctions.empty() && record.type() == SvType::breakend;
    return fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t{}", place(own), lacks_mate ? ".\t-1\t-1" : place(mate),
                       table_cell(record.id()), record.column(Column::qual), strand(own), strand(mate),
                       trailing_columns(record));
}

}  // namespace svsignal::vcf
