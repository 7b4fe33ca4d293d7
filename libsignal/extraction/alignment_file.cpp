#include "libsignal/extraction/alignment_file.hpp"

#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <mutex>

#include <htslib/bgzf.h>
#include <htslib/cram.h>
#include <htslib/hfile.h>
#include <htslib/kstring.h>

#include "libsignal/error.hpp"
#include "libsignal/io/local_path.hpp"
#include "libsignal/store/blocks.hpp"
#include "libsignal/store/reference_fit.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

/// htslib looks for a contig that the reference lacks in REF_CACHE, along REF_PATH, which by default is a web service,
/// and then at the address in the header's UR field. It has no option to forbid any of them.
void forbid_reference_search(cram_fd* cram, std::span<const Contig> contigs) {
    static std::once_flag once;
    std::call_once(once, [] {
        setenv("REF_PATH", "/dev/null/%s", 1);
        unsetenv("REF_CACHE");
    });
    for (const Contig& contig : contigs) {
        (void)sam_hdr_remove_tag_id(cram_fd_get_header(cram), "SQ", "SN", contig.name.c_str(), "UR");
    }
}

/// As in the header's M5 field, but for ambiguity codes, which `Reference` turns into N.
std::string md5_of(const Reference& reference, ContigId contig) {
    constexpr Position piece_bp = 1 << 20;
    const std::unique_ptr<hts_md5_context, decltype(&hts_md5_destroy)> context(hts_md5_init(), hts_md5_destroy);
    if (!context) throw std::bad_alloc();
    for (Position start = 0; start < reference.contigs()[contig].length; start += piece_bp) {
        const std::string bases = reference.bases(reference.contigs().clamp({contig, start, start + piece_bp}));
        hts_md5_update(context.get(), bases.data(), bases.size());
    }
    std::array<unsigned char, 16> digest{};
    hts_md5_final(digest.data(), context.get());
    std::string text(2 * digest.size(), '0');
    hts_md5_hex(text.data(), digest.data());
    return text;
}

}  // namespace

std::string header_field(sam_hdr_t* header, const char* type, int index, const char* key) {
    kstring_t text = KS_INITIALIZE;
    std::string field = sam_hdr_find_tag_pos(header, type, index, key, &text) == 0 ? ks_c_str(&text) : "";
    ks_free(&text);
    return field;
}

AlignmentFile::AlignmentFile(const fs::path& path)
    : name_(path == "-" ? "standard input" : path.string()),
      handle_(nullptr, hts_close),
      header_(nullptr, sam_hdr_destroy) {
    // Opening in two steps shows the format first: `hts_open` would follow the addresses in an htsget ticket.
    hFILE* const stream = hopen(local_path(path).c_str(), "r");
    htsFormat format{};
    if (stream == nullptr || hts_detect_format(stream, &format) != 0) {
        const int reason = errno;
        if (stream != nullptr) hclose_abruptly(stream);
        throw Error("{}: cannot read: {}; check the path", name_, std::strerror(reason));
    }
    if (format.format != sam && format.format != bam && format.format != cram) {
        hclose_abruptly(stream);
        if (path.extension() == ".signals") throw Error("{}: is a signal store already; use 'svsignal call'", name_);
        throw Error("{}: {}; give reads that are aligned and sorted by position", name_,
                    format.format == empty_format ? "is empty" : "not a SAM, BAM or CRAM file");
    }
    handle_.reset(hts_hopen(stream, local_path(path).c_str(), "r"));
    if (!handle_) hclose_abruptly(stream);
    if (handle_ && hts_check_EOF(handle()) == 0) fail_as_cut_short();
    if (handle_) header_.reset(sam_hdr_read(handle()));
    if (!header_ || sam_hdr_count_lines(header(), "RG") < 0) {
        throw Error("{}: the header is damaged or cut short; see what 'samtools view -H' says of it", name_);
    }
    if (path != "-" && fs::is_regular_file(path)) size_bytes_ = static_cast<std::int64_t>(fs::file_size(path));
    for (int index = 0; index < sam_hdr_nref(header()); ++index) {
        contigs_.push_back({sam_hdr_tid2name(header(), index), sam_hdr_tid2len(header(), index)});
        if (contigs_.back().length > max_position) {
            throw Error("{}: contig '{}' is longer than {} bases, the limit of BAM; split it in the reference", name_,
                        contigs_.back().name, max_position);
        }
    }
}

void AlignmentFile::prepare_cram(const Reference* reference, bool needs_qualities) {
    if (handle_->format.format != cram) return;
    reference_ = reference;
    forbid_reference_search(handle_->fp.cram, contigs_);
    if (!needs_qualities) {
        constexpr int all_fields = (SAM_RGAUX << 1) - 1;
        (void)hts_set_opt(handle(), CRAM_OPT_REQUIRED_FIELDS, all_fields & ~SAM_QUAL);
    }
    if (reference == nullptr) return;
    fs::path fasta = local_path(reference->path());
    if (!fs::exists(fasta.string() + ".fai")) {
        // The folder is read-only, or `Reference` would have left an index, so htslib gets a link to build one beside.
        index_folder_ = std::make_unique<TemporaryFolder>();
        fs::create_symlink(fs::absolute(fasta), index_folder_->path() / "reference");
        fasta = index_folder_->path() / "reference";
    }
    if (hts_set_fai_filename(handle(), fasta.c_str()) != 0) {
        throw Error("{0}: cannot be used to decode {1}; run 'samtools faidx {0}'", reference->path().string(), name_);
    }
}

void AlignmentFile::skip_outside(const RegionSet& regions) {
    if (size_bytes_ > 0) query_ = IndexQuery::open(name_, handle(), header(), regions);
}

bool AlignmentFile::read(bam1_t& record) {
    errno = 0;
    const int status = query_ ? query_->next(record) : sam_read1(handle(), header(), &record);
    const bool is_cram = handle_->format.format == cram;
    if (status >= 0) {
        ++records_read_;
        if (record.core.tid >= 0) last_contig_ = record.core.tid;
        return true;
    }
    if (status < -1) {
        if (errno == ENOMEM)
            throw Error("{}: out of memory at record {}, which may be damaged", name_, records_read_ + 1);
        if (is_cram) blame_reference();
        fail_as_damaged();
    }
    if (query_) return false;
    // With threads, htslib takes any container that it cannot read for the end. The true one is an empty container,
    // since version 2.1 of the format.
    const auto [major, minor] = handle_->format.version;
    if (is_cram && (major > 2 || minor > 0) && cram_container_is_empty(handle_->fp.cram) == 0) fail_as_damaged();
    if (handle_->format.compression == bgzf && handle_->fp.bgzf->no_eof_block != 0) fail_as_cut_short();
    return false;
}

void AlignmentFile::fail_as_cut_short() const {
    throw Error("{}: is truncated: its end-of-file marker is missing; copy or make the file again", name_);
}

void AlignmentFile::fail_as_damaged() const {
    const std::string place = records_read_ > 0 ? fmt::format(" after record {}", records_read_) : "";
    throw Error("{}: is damaged or truncated{}; copy or make the file again", name_, place);
}

/// htslib does not say why a CRAM record failed, so this looks for a fault in the contigs from the last good one on.
void AlignmentFile::blame_reference() const {
    if (reference_ == nullptr) {
        throw Error("{}: cannot decode this CRAM without its reference; give the FASTA file with -r", name_);
    }
    const auto fail = [&](const Contig& contig, std::string_view problem) {
        throw Error(
            "{}: cannot decode: contig '{}' {} {}; give the reference that the CRAM was made with, or if "
            "this is it, copy the CRAM again",
            name_, contig.name, problem, reference_->path().string());
    };
    for (std::size_t index = last_contig_; index < contigs_.size(); ++index) {
        const Contig& contig = contigs_[index];
        const auto id = reference_->contigs().find(contig.name);
        if (!id) fail(contig, fmt::format("is not among {} of", reference_->contigs().example_names()));
        check_contig_length(name_, contig, *reference_);
        const std::string expected = header_field(header(), "SQ", static_cast<int>(index), "M5");
        if (!expected.empty() && expected != md5_of(*reference_, *id)) fail(contig, "has other bases in");
    }
}

}  // namespace svsignal
