#include "libsignal/extraction/index_query.hpp"

#include <htslib/cram.h>
#include <htslib/hfile.h>

#include "libsignal/bed/bed.hpp"
#include "libsignal/error.hpp"
#include "libsignal/io/hts_handles.hpp"
#include "libsignal/io/local_path.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

/// A whole BAM is inflated on all threads, and a query on one.
constexpr double max_share_of_genome = 0.25;

/// Empty without one that is at least as new as the file.
fs::path index_beside(const fs::path& path, bool is_cram) {
    const std::string ending = is_cram ? ".crai" : ".bai";
    std::vector<fs::path> names{path.string() + ending, fs::path(path).replace_extension(ending)};
    if (!is_cram) names.emplace_back(path.string() + ".csi");
    for (const fs::path& name : names) {
        std::error_code missing;
        if (fs::is_regular_file(name, missing) && fs::last_write_time(name) >= fs::last_write_time(path)) return name;
    }
    return {};
}

/// Whether the placed reads end where the index says. Dates alone prove nothing of files that have been copied.
bool bam_index_fits(const fs::path& path, const hts_idx_t* index) {
    const OwnedSamFile file(sam_open(local_path(path).c_str(), "r"));
    const OwnedSamRecord record(bam_init1());
    const std::unique_ptr<hts_itr_t, void (*)(hts_itr_t*)> rest(sam_itr_queryi(index, HTS_IDX_NOCOOR, 0, 0),
                                                                hts_itr_destroy);
    constexpr int bits_within_block = 16;
    if (!file || !record || !rest || rest->curr_off == 0) return false;
    if (rest->curr_off >> bits_within_block >= fs::file_size(path)) return false;
    const int status = sam_itr_next(file.get(), rest.get(), record.get());
    return status == -1 || (status >= 0 && record->core.tid < 0);
}

/// Whether the last container of the index is the last with reads in the file.
bool cram_index_fits(const fs::path& path, const fs::path& index) try {
    Position last_offset = 0;
    for (LineReader lines(index); auto line = lines.next();) {
        for (int skipped = 0; skipped < 3; ++skipped) take_word(*line);
        last_offset = std::max(last_offset, parse_coordinate(take_word(*line)).value_or(0));
    }
    const OwnedSamFile file(sam_open(local_path(path).c_str(), "r"));
    if (!file || cram_seek(file->fp.cram, last_offset, SEEK_SET) != 0) return false;
    using Container = std::unique_ptr<cram_container, void (*)(cram_container*)>;
    const Container last(cram_read_container(file->fp.cram), cram_free_container);
    if (!last || cram_container_is_empty(file->fp.cram) != 0) return false;
    if (hseek(cram_fd_get_fp(file->fp.cram), cram_container_get_length(last.get()), SEEK_CUR) < 0) return false;
    const Container end(cram_read_container(file->fp.cram), cram_free_container);
    return end && cram_container_is_empty(file->fp.cram) != 0;
} catch (const Error&) {
    return false;
}

}  // namespace

std::unique_ptr<IndexQuery> IndexQuery::open(const fs::path& path, htsFile* file, sam_hdr_t* header,
                                             const RegionSet& regions) {
    Position genome_bp = 0;
    for (int contig = 0; contig < sam_hdr_nref(header); ++contig) genome_bp += sam_hdr_tid2len(header, contig);
    if (static_cast<double>(regions.total_bp()) > max_share_of_genome * static_cast<double>(genome_bp)) return nullptr;
    const bool is_cram = file->format.format == cram;
    if (!is_cram && (file->format.format != bam || file->format.compression != bgzf)) return nullptr;
    const fs::path index = index_beside(path, is_cram);
    if (index.empty() || (is_cram && !cram_index_fits(path, index))) return nullptr;

    auto query = std::make_unique<IndexQuery>();
    query->file_ = file;
    query->index_.reset(sam_index_load2(file, local_path(path).c_str(), local_path(index).c_str()));
    if (!query->index_ || (!is_cram && !bam_index_fits(path, query->index_.get()))) return nullptr;

    std::vector<std::string> texts;
    for (const Region& region : regions.regions()) {
        const char* const name = sam_hdr_tid2name(header, static_cast<int>(region.contig));
        if (std::string_view(name).find_first_of("{}") != std::string_view::npos) return nullptr;
        texts.push_back(fmt::format("{{{}}}:{}-{}", name, region.start + 1, region.end));
    }
    texts.emplace_back("*");
    std::vector<char*> pointers;
    pointers.reserve(texts.size());
    for (std::string& text : texts) pointers.push_back(text.data());
    query->iterator_.reset(sam_itr_regarray(query->index_.get(), header, pointers.data(), pointers.size()));
    return query->iterator_ ? std::move(query) : nullptr;
}

}  // namespace svsignal
