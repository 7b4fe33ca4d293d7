#include "libsignal/mapping/raw_reads.hpp"

#include <algorithm>
#include <memory>

#include "libsignal/error.hpp"
#include "libsignal/extraction/alignment_file.hpp"
#include "libsignal/genome/bases.hpp"
#include "libsignal/io/hts_handles.hpp"
#include "libsignal/io/line_reader.hpp"
#include "libsignal/io/local_path.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

/// The limit of the SAM format.
constexpr std::size_t max_name_length = 254;
constexpr std::uint8_t absent_quality = 0xff;
constexpr int max_quality = '~' - phred_offset;

bool starts_record(std::string_view line) { return line.starts_with('>') || line.starts_with('@'); }

/// FASTA and FASTQ, with sequences on any number of lines.
class TextReads {
public:
    explicit TextReads(const fs::path& path) : lines_(path), line_(lines_.next()) {}

    /// Valid until the next read is taken.
    [[nodiscard]] std::string_view title() const { return line_ ? line_->substr(1) : ""; }

    std::optional<RawRead> next() {
        if (!line_) return std::nullopt;
        if (!starts_record(*line_)) lines_.fail("expected a name after '@' or '>'; give FASTQ, FASTA or unaligned BAM");
        const bool is_fastq = line_->starts_with('@');
        RawRead read{.name = name_on_line()};
        const char end_mark = is_fastq ? '+' : '>';
        while ((line_ = lines_.next()) && !line_->starts_with(end_mark)) append_bases(read.bases);
        if (is_fastq) read_qualities(read);
        return read;
    }

private:
    [[nodiscard]] std::string name_on_line() const {
        std::string_view name = line_->substr(std::min(line_->find_first_not_of(" \t", 1), line_->size()));
        name = name.substr(0, name.find_first_of(" \t"));
        if (name.empty() || name.size() > max_name_length) {
            lines_.fail(fmt::format("a name must have 1 to {} characters; rename this sequence", max_name_length));
        }
        return std::string(name);
    }

    void append_bases(std::string& bases) const {
        for (const char letter : *line_) {
            const bool is_letter = (letter >= 'A' && letter <= 'Z') || (letter >= 'a' && letter <= 'z');
            if (!is_letter) lines_.fail("expected only bases on this line; fetch or make the file again");
            bases += base_of(code_of(letter));
        }
    }

    void read_qualities(RawRead& read) {
        while (line_ && read.qualities.size() < read.bases.size() && (line_ = lines_.next())) read.qualities += *line_;
        const auto is_quality = [](char letter) { return letter >= phred_offset && letter <= '~'; };
        if (!line_ || read.qualities.size() != read.bases.size() || !std::ranges::all_of(read.qualities, is_quality)) {
            lines_.fail(fmt::format(
                "read {} lacks one quality for each base; the file is cut short or damaged: fetch or make it again",
                read.name));
        }
        line_ = lines_.next();
    }

    LineReader lines_;
    std::optional<std::string_view> line_;
};

/// Null unless `path` is a regular SAM, BAM or CRAM file.
OwnedSamFile open_if_sam(const fs::path& path) {
    if (!fs::is_regular_file(path)) return nullptr;
    OwnedSamFile file(sam_open(local_path(path).c_str(), "r"));
    if (!file) return nullptr;
    const htsExactFormat format = hts_get_format(file.get())->format;
    return format == sam || format == bam || format == cram ? std::move(file) : nullptr;
}

class UnalignedReads {
public:
    UnalignedReads(const fs::path& path, OwnedSamFile file)
        : name_(path.string()), file_(std::move(file)), header_(sam_hdr_read(file_.get())) {
        if (!header_ || hts_check_EOF(file_.get()) == 0) fail();
        if (sam_hdr_nref(header_.get()) > 0) throw Error("{}: is aligned already; give it without raw reads", name_);
    }

    [[nodiscard]] std::string read_group_field(const char* key) const {
        return header_field(header_.get(), "RG", 0, key);
    }

    std::optional<RawRead> next() {
        bam1_t* const record = record_.get();
        const int status = sam_read1(file_.get(), header_.get(), record);
        if (status == -1) return std::nullopt;
        if (status < 0) fail();
        RawRead read{.name = bam_get_qname(record)};
        const std::uint8_t* const qualities = bam_get_qual(record);
        for (int at = 0; at < record->core.l_qseq; ++at) {
            read.bases += base_of(seq_nt16_int[bam_seqi(bam_get_seq(record), at)]);
            if (qualities[0] == absent_quality) continue;
            read.qualities += static_cast<char>(phred_offset + std::min<int>(qualities[at], max_quality));
        }
        if (bam_is_rev(record)) {
            read.bases = reverse_complement(read.bases);
            std::ranges::reverse(read.qualities);
        }
        return read;
    }

private:
    [[noreturn]] void fail() const { throw Error("{}: is cut short or damaged; fetch or make it again", name_); }

    std::string name_;
    OwnedSamFile file_;
    OwnedSamHeader header_;
    OwnedSamRecord record_{bam_init1()};
};

}  // namespace

RawReadFile open_raw_reads(const fs::path& path) {
    if (OwnedSamFile file = open_if_sam(path)) {
        const auto reads = std::make_shared<UnalignedReads>(path, std::move(file));
        return {.sample = reads->read_group_field("SM"), .platform = reads->read_group_field("PL"), .next = [reads] {
                    return reads->next();
                }};
    }
    const auto reads = std::make_shared<TextReads>(path);
    return {.first_title = std::string(reads->title()), .next = [reads] { return reads->next(); }};
}

bool holds_raw_reads(const fs::path& path) {
    if (!fs::is_regular_file(path)) return false;
    if (const OwnedSamFile file = open_if_sam(path)) {
        const OwnedSamHeader header(sam_hdr_read(file.get()));
        return header && sam_hdr_nref(header.get()) == 0;
    }
    try {
        LineReader lines(path);
        return starts_record(lines.next().value_or(""));
    } catch (const Error&) {
        return false;  // Not text. Whoever reads it will say what is wrong.
    }
}

}  // namespace svsignal
