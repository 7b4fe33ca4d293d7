#include "libsignal/vcf/sv_reader.hpp"

#include <deque>
#include <fstream>

#include <htslib/bgzf.h>
#include <htslib/hfile.h>
#include <htslib/kstring.h>
#include <htslib/vcf.h>

#include "libsignal/bed/bed.hpp"
#include "libsignal/error.hpp"
#include "libsignal/io/line_reader.hpp"
#include "libsignal/io/local_path.hpp"
#include "libsignal/io/temporary_folder.hpp"
#include "libsignal/vcf/bed_formats.hpp"
#include "libsignal/vcf/text_fields.hpp"

namespace svsignal::vcf {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t site_columns = 8;
constexpr std::size_t copy_bytes = 1 << 16;

bool is_bcf(const fs::path& path) {
    const std::unique_ptr<BGZF, decltype(&bgzf_close)> stream(bgzf_open(local_path(path).c_str(), "r"), bgzf_close);
    std::string magic(4, '\0');
    return stream && bgzf_read(stream.get(), magic.data(), magic.size()) > 0 && magic == "BCF\2";
}

/// Gives a BCF file as lines of VCF, in the manner of `LineReader`.
class BcfLines {
public:
    BcfLines(const fs::path& path, std::string name)
        : name_(std::move(name)), stream_(hts_open(local_path(path).c_str(), "r"), hts_close) {
        if (stream_ && hts_check_EOF(stream_.get()) != 0) header_.reset(bcf_hdr_read(stream_.get()));
        if (!header_ || bcf_hdr_format(header_.get(), 0, text_.get()) != 0) fail();
        header_lines_ = {text_->s, text_->l};
    }

    std::optional<std::string_view> next() {
        if (!header_lines_.empty()) return take_field(header_lines_, '\n');
        const int status = bcf_read(stream_.get(), header_.get(), record_.get());
        if (status == -1) return std::nullopt;
        ++records_;
        if (status != 0 || vcf_format(header_.get(), record_.get(), ks_clear(text_.get())) != 0) fail();
        return std::string_view(text_->s, text_->l - 1);
    }

    [[nodiscard]] std::int64_t records() const { return records_; }

private:
    [[noreturn]] void fail() const {
        throw Error("{}: the file is damaged or cut short; fetch or make it again", name_);
    }

    std::string name_;
    std::unique_ptr<htsFile, decltype(&hts_close)> stream_;
    std::unique_ptr<bcf_hdr_t, decltype(&bcf_hdr_destroy)> header_{nullptr, bcf_hdr_destroy};
    std::unique_ptr<bcf1_t, decltype(&bcf_destroy)> record_{bcf_init(), bcf_destroy};
    kstring_t storage_{};
    std::unique_ptr<kstring_t, decltype(&ks_free)> text_{&storage_, ks_free};
    std::string_view header_lines_;
    std::int64_t records_ = 0;
};

enum class Layout : std::uint8_t { vcf, bed, bedpe };

std::optional<Layout> layout_from_name(const fs::path& path) {
    if (has_ending(path, {".bed"})) return Layout::bed;
    if (has_ending(path, {".bedpe"})) return Layout::bedpe;
    if (has_ending(path, {".vcf"})) return Layout::vcf;
    return std::nullopt;
}

Layout layout_from_row(std::string_view line) {
    const auto columns = bed_columns(line);
    const auto is_number = [&](std::size_t rank) {
        return rank < columns.size() && to_number<Position>(columns[rank]);
    };
    if (is_number(2) && is_number(4) && is_number(5) && !parse_sv_type(columns[3])) return Layout::bedpe;
    // A number in the third column may also be the ID of a VCF record, but then bases follow.
    const bool has_ref =
        columns.size() >= site_columns && columns[3].find_first_not_of("ACGTNacgtn") == std::string::npos;
    return is_number(2) && !has_ref ? Layout::bed : Layout::vcf;
}

std::size_t count_columns(std::string_view line) { return std::ranges::count(line, '\t') + 1; }

/// Whether each sample's column starts as `0/1` or `./.` does, which needs no parsing to be known well-formed.
bool has_plain_genotypes(const SvRecord& record) {
    if (first_field(record.column(Column::format), ':') != "GT") return false;
    const auto is_allele = [](char letter) { return letter == '.' || (letter >= '0' && letter <= '9'); };
    for (std::string_view samples = record.column(Column::samples); !samples.empty();) {
        const std::string_view text = first_field(take_field(samples, '\t'), ':');
        if (text.size() != 3 || !is_allele(text[0]) || !is_allele(text[2])) return false;
        if (text[1] != '/' && text[1] != '|') return false;
    }
    return true;
}

/// `END=60,000` would pass for a list whose first value is 60. Merging tools do list one value several times.
void refuse_grouped_numbers(const SvRecord& record) {
    for (const std::string_view key : {"END", "SVLEN", "POS2"}) {
        const std::string_view text = record.info(key).value_or("");
        if (!may_be_grouped(text, ',') || first_field(text, ',') == text.substr(text.rfind(',') + 1)) continue;
        throw Error("{} is '{}', but there is one ALT; write one whole number with nothing between its thousands", key,
                    text);
    }
}

}  // namespace

struct SvReader::State {
    std::string name;
    std::optional<LineReader> text;
    std::optional<BcfLines> binary;
    std::optional<BedParser> bed;
    Header header;
    std::deque<SvRecord> ready;

    std::optional<std::string_view> next_line() { return binary ? binary->next() : text->next(); }

    [[noreturn]] void fail(std::string_view problem) const {
        if (binary) throw Error("{}, record {}: {}", name, binary->records(), problem);
        throw Error("{}, line {}: {}", name, text->line_number(), problem);
    }

    /// A pipe cannot be rewound once its first bytes have told BCF from text, so it is read from a copy.
    [[nodiscard]] fs::path copy_stream(const fs::path& path, const TemporaryFolder& folder) const {
        fs::path copy = folder.path() / path.filename();
        const std::unique_ptr<hFILE, decltype(&hclose_abruptly)> input(hopen(local_path(path).c_str(), "r"),
                                                                       hclose_abruptly);
        std::ofstream output(copy, std::ios::binary);
        std::string block(copy_bytes, '\0');
        ssize_t got = -1;
        while (input && output && (got = hread(input.get(), block.data(), block.size())) > 0)
            output.write(block.data(), got);
        if (got < 0) throw Error("{}: cannot be read; check the step that feeds it", name);
        if (!output.flush()) {
            throw Error("{}: cannot be copied to {}; set TMPDIR to a place with free space", name, copy.string());
        }
        return copy;
    }

    void read_header(std::optional<Layout> layout) {
        std::vector<std::string> comments;
        bool names_samples = false;
        auto line = next_line();
        for (; line && is_bed_header(*line); line = next_line()) {
            if (line->starts_with("##fileformat=VCF")) layout = Layout::vcf;
            if (line->starts_with("#CHROM\tPOS\tID")) {
                layout = Layout::vcf;
                names_samples = true;
                const auto columns = split(*line, '\t');
                header.samples.assign(columns.begin() + std::min(columns.size(), site_columns + 1), columns.end());
            }
            comments.emplace_back(*line);
        }
        if (!line && comments.empty() && layout.value_or(Layout::vcf) == Layout::vcf) {
            throw Error("{}: is empty; check the step that made it", name);
        }
        if (!layout) layout = line ? layout_from_row(*line) : Layout::vcf;
        if (layout != Layout::vcf) bed.emplace(layout == Layout::bedpe);
        for (const std::string& comment : comments) {
            if (bed) {
                parse(comment);
            } else if (comment.starts_with("##") && comment.find('=') != std::string::npos) {
                header.add(comment);
            }
        }
        if (!line) return;
        for (std::size_t column = site_columns + 1; !bed && !names_samples && column < count_columns(*line); ++column) {
            header.samples.push_back(fmt::format("sample{}", header.samples.size() + 1));
        }
        parse(*line);
    }

    [[nodiscard]] SvRecord parse_vcf(std::string line) const {
        const std::size_t samples = header.samples.size();
        const std::size_t expected = site_columns + (samples == 0 ? 0 : samples + 1);
        const std::size_t columns = count_columns(line);
        // An empty INFO at the end of a line went with the trailing white space.
        if (columns == site_columns - 1 && samples == 0) line += "\t.";
        if (columns == site_columns + 1 && samples == 0) line.resize(line.rfind('\t'));
        if (columns == site_columns && samples > 0) {
            line += "\tGT\t" + join(std::vector<std::string_view>(samples, "."), "\t");
        }
        SvRecord record(std::move(line));
        if (count_columns(record.text()) != expected) {
            throw Error("the record has {} columns and the header {}; make them agree", columns, expected);
        }
        // These are parsed on demand, but only here can a fault be given its line.
        if (!has_plain_genotypes(record)) (void)record.genotypes();
        (void)record.junctions();
        if (record.alt().size() != record.column(Column::alt).size()) {
            (void)split_alleles(record, header);
        } else {
            refuse_grouped_numbers(record);
        }
        return record;
    }

    void parse(std::string_view line) try {
        if (bed) {
            for (SvRecord& record : bed->parse(line)) ready.push_back(std::move(record));
        } else if (!line.starts_with('#')) {
            ready.push_back(parse_vcf(std::string(line)));
        }
    } catch (const Error& error) {
        fail(error.what());
    }
};

SvReader::SvReader(const fs::path& path) : state_(std::make_unique<State>()) {
    state_->name = path == "-" ? "standard input" : path.string();
    std::error_code missing;
    if (fs::is_directory(path, missing)) throw Error("{}: is a folder; name a VCF, BCF, BED or BEDPE file", name());
    // The copy loses its name once it is open, so nothing is left if a closed pipe kills the process.
    std::optional<TemporaryFolder> spool;
    const fs::path file =
        path == "-" || fs::is_other(path, missing) ? state_->copy_stream(path, spool.emplace()) : path;
    if (is_bcf(file)) {
        state_->binary.emplace(file, name());
    } else {
        state_->text.emplace(file);
    }
    state_->read_header(layout_from_name(path));
}

SvReader::~SvReader() = default;

const std::string& SvReader::name() const { return state_->name; }
const Header& SvReader::header() const { return state_->header; }
void SvReader::fail(std::string_view problem) const { state_->fail(problem); }

std::optional<SvRecord> SvReader::next() {
    while (state_->ready.empty()) {
        const auto line = state_->next_line();
        if (!line) return std::nullopt;
        state_->parse(*line);
    }
    SvRecord record = std::move(state_->ready.front());
    state_->ready.pop_front();
    return record;
}

}  // namespace svsignal::vcf
