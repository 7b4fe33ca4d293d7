#include "libsignal/bed/bed.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "libsignal/error.hpp"
#include "libsignal/io/indexed_output.hpp"

namespace svsignal {
namespace {

/// A double holds every whole number up to here, and no contig comes near it.
constexpr Position max_coordinate = Position{1} << 53;

template <typename Number>
std::optional<Number> parse_all(std::string_view text) {
    Number number = 0;
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc{} || stop != text.data() + text.size()) return std::nullopt;
    return number;
}

/// As `take_word`, but between tabs `60 000` stays whole, to be refused and not read as 60.
std::string_view take_position(std::string_view& line) {
    const std::string_view cell = line.starts_with('\t') ? line.substr(1, line.find('\t', 1) - 1) : "";
    if (!may_be_grouped(cell, ' ')) return take_word(line);
    line.remove_prefix(cell.size() + 1);
    return cell;
}

}  // namespace

std::string_view take_word(std::string_view& line) {
    const auto is_space = [](char letter) { return letter == ' ' || letter == '\t'; };
    const char* const start = std::find_if_not(line.begin(), line.end(), is_space);
    const char* const end = std::find_if(start, line.end(), is_space);
    line = {end, line.end()};
    return {start, end};
}

bool is_column_title(std::string_view text) { return !text.empty() && text.find_first_of("0123456789+-.") != 0; }

std::optional<double> parse_number(std::string_view text) {
    if (const auto whole = parse_all<std::int32_t>(text)) return *whole;
    if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
    const auto number = parse_all<double>(text);
    return number && std::isfinite(*number) ? number : std::nullopt;
}

bool may_be_grouped(std::string_view text, char separator) {
    constexpr std::size_t group_characters = 4;
    if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
    if (text.size() <= group_characters || text.starts_with('0') || text.starts_with(separator)) return false;
    for (std::size_t left = text.size(); const char letter : text) {
        if (left-- % group_characters == 0 ? letter != separator : letter < '0' || letter > '9') return false;
    }
    return true;
}

bool is_browser_line(std::string_view line) {
    const std::string_view first = take_word(line);
    const std::string_view second = take_word(line);
    return (first == "track" || first == "browser") && (second.empty() || is_column_title(second));
}

std::optional<Position> parse_coordinate(std::string_view text) {
    if (may_be_grouped(text, '.')) return std::nullopt;
    const double number = parse_number(text).value_or(-1);
    if (number < 0 || number >= max_coordinate) return std::nullopt;
    const auto position = static_cast<Position>(number);
    return static_cast<double>(position) == number ? std::optional(position) : std::nullopt;
}

bool has_ending(const std::filesystem::path& path, std::initializer_list<std::string_view> endings) {
    std::string name = path.filename().string();
    for (char& letter : name) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    if (name.ends_with(".gz")) name.erase(name.rfind('.'));
    return std::any_of(endings.begin(), endings.end(), [&](std::string_view ending) { return name.ends_with(ending); });
}

std::optional<BedLine> BedReader::next() {
    while (auto line = lines_.next()) {
        if (is_browser_line(*line)) continue;
        const std::string_view contig = take_word(*line);
        if (contig.starts_with('#')) continue;
        const std::string_view start_text = take_position(*line);
        const std::string_view end_text = take_position(*line);
        const auto start = parse_coordinate(start_text);
        const auto end = parse_coordinate(end_text);
        if (end_text.empty()) lines_.fail("expected contig, start and end; separate the columns by tabs or spaces");
        if (std::exchange(may_be_header_, false) && is_column_title(start_text) && is_column_title(end_text)) continue;
        if (!start || !end) {
            lines_.fail(fmt::format(
                "'{:.40}' is not a position; give a whole number, counting from 0, with nothing between its thousands",
                start ? end_text : start_text));
        }
        if (*end < *start) lines_.fail(fmt::format("the end {} is before the start {}; swap them", *end, *start));
        const std::string_view fourth_column = take_word(*line);
        return BedLine{contig, {*start, *end}, fourth_column, !line->empty()};
    }
    return std::nullopt;
}

std::vector<Region> read_region_list(const std::filesystem::path& path, const Contigs& contigs) {
    BedReader reader(path);
    std::vector<Region> regions;
    std::string unknown_contig;
    while (const auto line = reader.next()) {
        if (const auto contig = contigs.find(line->contig)) {
            regions.push_back(contigs.clamp({*contig, line->interval.start, line->interval.end}));
        } else if (unknown_contig.empty()) {
            unknown_contig = line->contig;
        }
    }
    if (regions.empty() && !unknown_contig.empty()) {
        throw Error("{}: has contigs such as '{}', but the genome has {}; give both the same names",
                    reader.lines().name(), unknown_contig, contigs.example_names());
    }
    return regions;
}

RegionSet read_regions(const std::filesystem::path& path, const Contigs& contigs) {
    return RegionSet(read_region_list(path, contigs));
}

NamedRegions read_named_regions(const std::filesystem::path& path) {
    BedReader reader(path);
    std::map<std::string, ContigId, std::less<>> ids;
    std::vector<Contig> contigs;
    std::vector<Region> regions;
    while (const auto line = reader.next()) {
        const auto [entry, is_new] = ids.emplace(line->contig, contig_at(contigs.size()));
        if (is_new) contigs.push_back({entry->first, max_coordinate});
        regions.push_back({entry->second, line->interval.start, line->interval.end});
    }
    return {Contigs(std::move(contigs)), std::move(regions)};
}

void BedWriter::write(std::string_view contig, Interval interval, std::string_view more_columns) {
    constexpr std::size_t max_digits = 20;
    std::array<char, 2 * (max_digits + 1) + 1> middle{};
    char* end = middle.data();
    for (const Position position : {interval.start, interval.end}) {
        *end++ = '\t';
        end = std::to_chars(end, end + max_digits, position).ptr;
    }
    if (!more_columns.empty()) *end++ = '\t';
    text_.write(contig);
    text_.write({middle.data(), end});
    text_.write(more_columns);
    text_.write("\n");
    greatest_end_ = std::max(greatest_end_, interval.end);
}

void BedWriter::finish() {
    PendingFile& file = text_.close();
    if (file.is_stream() || file.destination().extension() != ".gz") return file.publish();

    if (!publish_with_index(file, IndexedFormat::bed,
                            greatest_end_ >= tabix_limit_bp ? IndexKind::csi : IndexKind::tabix)) {
        throw Error("{}: cannot be indexed; free some space, or write it without .gz", file.destination().string());
    }
}

}  // namespace svsignal
