#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "libsignal/io/line_reader.hpp"
#include "libsignal/io/text_writer.hpp"
#include "libsignal/track/region_set.hpp"

namespace svsignal {

/// Takes the first word off `line`; empty if there is none.
std::string_view take_word(std::string_view& line);
/// Whether `text` is a word where a number would stand in the lines below.
[[nodiscard]] bool is_column_title(std::string_view text);
/// A finite number in any usual spelling, such as `+5`, `-.5` or `1e+05`.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);
/// A number that is whole, not negative, and small enough to be a place on a contig, unless it `may_be_grouped`.
[[nodiscard]] std::optional<Position> parse_coordinate(std::string_view text);
/// Whether `text` has the shape of a number with `separator` between its thousands, as `60.000` has for a point.
[[nodiscard]] bool may_be_grouped(std::string_view text, char separator);
/// Whether this is a genome browser's `track` or `browser` line, and not a row on a contig of that name.
[[nodiscard]] bool is_browser_line(std::string_view line);
/// Whether the name ends in one of `endings`, which are in lower case, before any `.gz` and in either case.
[[nodiscard]] bool has_ending(const std::filesystem::path& path, std::initializer_list<std::string_view> endings);

/// One line of BED or bedGraph. Its text is valid until the next one is read.
struct BedLine {
    std::string_view contig;
    Interval interval;
    /// Empty if there are three columns.
    std::string_view fourth_column;
    bool has_more_columns = false;
};

/// Reads BED and bedGraph as found in the wild: with tabs or spaces, `track`, `browser` and `#` lines and a column
/// header.
class BedReader {
public:
    explicit BedReader(const std::filesystem::path& path) : lines_(path) {}

    [[nodiscard]] std::optional<BedLine> next();
    /// For the file's name, and for errors that point at the current line.
    [[nodiscard]] const LineReader& lines() const { return lines_; }

private:
    LineReader lines_;
    bool may_be_header_ = true;
};

/// The regions of a BED file or `-` in file order, cut to their contigs; empty ones are kept. Lines on other contigs
/// are skipped, but a file with only such lines is an error.
[[nodiscard]] std::vector<Region> read_region_list(const std::filesystem::path& path, const Contigs& contigs);
/// The bases that `read_region_list` covers.
[[nodiscard]] RegionSet read_regions(const std::filesystem::path& path, const Contigs& contigs);

/// The lines of a BED file in file order, where no genome is known.
struct NamedRegions {
    /// Those that the file names, each as long as a contig can be.
    Contigs contigs;
    std::vector<Region> regions;
};
[[nodiscard]] NamedRegions read_named_regions(const std::filesystem::path& path);

/// Writes BED or bedGraph to `-` or a file. A name that ends in `.gz` is bgzipped and indexed, for which the lines must
/// come sorted. Nothing appears before `finish`.
class BedWriter {
public:
    explicit BedWriter(const std::filesystem::path& path) : text_(path) {}

    /// `more_columns` are those after the third.
    void write(std::string_view contig, Interval interval, std::string_view more_columns = {});
    void finish();

private:
    TextWriter text_;
    Position greatest_end_ = 0;
};

}  // namespace svsignal
