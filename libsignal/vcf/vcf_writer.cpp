#include "libsignal/vcf/vcf_writer.hpp"

#include <cstdlib>
#include <optional>
#include <string>

#include <htslib/bgzf.h>
#include <htslib/vcf.h>

#include "libsignal/error.hpp"
#include "libsignal/io/indexed_output.hpp"
#include "libsignal/vcf/names.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

bool declares_long_contig(const std::string& header) {
    constexpr std::string_view key = ",length=";
    for (auto at = header.find(key); at != std::string::npos; at = header.find(key, at + 1)) {
        if (std::strtoll(&header[at + key.size()], nullptr, 10) > tabix_limit_bp) return true;
    }
    return false;
}

/// On spelled-out alleles, the fastest level is twenty times as fast as the default, for a file a tenth larger.
constexpr const char* compressed_text_mode = "w1";
constexpr const char* bcf_mode = "wb1";

class TextEncoder {
public:
    TextEncoder(const fs::path& path, std::string_view header)
        : file_(path),
          stream_(bgzf_open(file_.path().c_str(), path.extension() == ".gz" ? compressed_text_mode : "wu"),
                  bgzf_close) {
        if (!stream_) file_.fail();
        append(header);
    }

    void write(std::string_view line) {
        append(line);
        append("\n");
    }

    PendingFile& close() {
        if (bgzf_close(stream_.release()) != 0) file_.fail();
        return file_;
    }

private:
    void append(std::string_view text) {
        if (bgzf_write(stream_.get(), text.data(), text.size()) < 0) file_.fail();
    }

    PendingFile file_;
    std::unique_ptr<BGZF, decltype(&bgzf_close)> stream_;
};

class BcfEncoder {
public:
    BcfEncoder(const fs::path& path, std::string header)
        : file_(path), stream_(hts_open(file_.path().c_str(), bcf_mode), hts_close) {
        if (!stream_) file_.fail();
        if (bcf_hdr_parse(header_.get(), header.data()) != 0) {
            throw Error("{}: BCF cannot hold this header; write .vcf.gz instead", path.string());
        }
        if (bcf_hdr_write(stream_.get(), header_.get()) != 0) file_.fail();
    }

    void write(std::string_view line) {
        // htslib cuts the text up in place, and may look a few bytes past its end.
        line_.assign(line).append(sizeof(std::uint64_t), '\0');
        kstring_t text{line.size(), line_.size(), line_.data()};
        if (vcf_parse(&text, header_.get(), record_.get()) != 0 || record_->errcode != 0) {
            const std::size_t contig_end = line.find('\t');
            throw Error("{}: the record at {}:{} does not fit the header, as BCF requires; write .vcf.gz instead",
                        file_.destination().string(), line.substr(0, contig_end), record_->pos + 1);
        }
        if (bcf_write(stream_.get(), header_.get(), record_.get()) != 0) file_.fail();
    }

    PendingFile& close() {
        if (hts_close(stream_.release()) != 0) file_.fail();
        return file_;
    }

private:
    PendingFile file_;
    std::unique_ptr<htsFile, decltype(&hts_close)> stream_;
    std::unique_ptr<bcf_hdr_t, decltype(&bcf_hdr_destroy)> header_{bcf_hdr_init("r"), bcf_hdr_destroy};
    std::unique_ptr<bcf1_t, decltype(&bcf_destroy)> record_{bcf_init(), bcf_destroy};
    std::string line_;
};

}  // namespace

struct VcfWriter::State {
    std::string name;
    std::optional<TextEncoder> text;
    std::optional<BcfEncoder> binary;
    bool wants_index = false;
    bool needs_csi = false;
};

VcfWriter::VcfWriter(const fs::path& path, std::string_view header) : state_(std::make_unique<State>()) {
    state_->name = path == "-" ? "standard output" : path.string();
    const bool is_bcf = path.native().ends_with(".bcf");
    state_->wants_index = is_bcf || path.native().ends_with(".vcf.gz");
    state_->needs_csi = is_bcf || declares_long_contig(std::string(header));
    if (is_bcf) {
        state_->binary.emplace(path, std::string(header));
    } else {
        state_->text.emplace(path, header);
    }
}

VcfWriter::~VcfWriter() = default;

void VcfWriter::write(std::string_view record) {
    vcf::check_contig_name(state_->name, record.substr(0, record.find('\t')));
    if (state_->binary) {
        state_->binary->write(record);
    } else {
        state_->text->write(record);
    }
}

void VcfWriter::finish() {
    PendingFile& file = state_->binary ? state_->binary->close() : state_->text->close();
    if (!state_->wants_index || file.is_stream()) return file.publish();
    // Where the header gives no lengths, only trying shows whether tabix can hold the records.
    if (!state_->needs_csi && publish_with_index(file, IndexedFormat::vcf, IndexKind::tabix)) return;
    if (publish_with_index(file, state_->binary ? IndexedFormat::bcf : IndexedFormat::vcf, IndexKind::csi)) return;
    throw Error("{}: cannot be indexed; check that the records are sorted and the disk has room, or write plain .vcf",
                file.destination().string());
}

}  // namespace svsignal
