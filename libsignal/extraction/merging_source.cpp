#include <queue>

#include <htslib/thread_pool.h>

#include "libsignal/extraction/batch_source.hpp"
#include "libsignal/store/catalogue.hpp"

namespace svsignal {
namespace {

/// A value that does not fit BAM's 32 bits lies outside every contig, and is refused as such later.
std::int32_t narrowed(hts_pos_t position) {
    return static_cast<std::int32_t>(std::clamp<hts_pos_t>(position, -INT32_MAX, INT32_MAX));
}

/// `data` is a copy of the record's own.
Alignment view_of(const bam1_t& record, const std::uint8_t* data) {
    const bam1_core_t& core = record.core;
    return {.name = {reinterpret_cast<const char*>(data), static_cast<std::size_t>(core.l_qname - core.l_extranul - 1)},
            .packed_cigar = data + core.l_qname,
            .packed_bases = data + (bam_get_seq(&record) - record.data),
            .tags_end = data + record.l_data,
            .cigar_size = core.n_cigar,
            .base_count = core.l_qseq,
            .contig = static_cast<ContigId>(core.tid),
            .start = narrowed(core.pos),
            .mate_contig = static_cast<ContigId>(core.mtid),
            .mate_start = narrowed(core.mpos),
            .template_bp = narrowed(core.isize),
            .flags = core.flag,
            .mapping_quality = core.qual};
}

class MergingSource final : public BatchSource {
public:
    MergingSource(std::vector<AlignmentFile>& files, int threads) : files_(files) {
        if (threads > 1) pool_.pool = hts_tpool_init(threads);
        for (AlignmentFile& file : files_) {
            // With threads, htslib neither says which line of SAM is bad nor always notices a missing end marker.
            if (pool_.pool != nullptr && file.handle()->format.format == cram && !file.skips())
                hts_set_thread_pool(file.handle(), &pool_);
        }
        for (const Contig& contig : files_.front().contigs()) {
            contig_starts_.push_back(contig_starts_.back() + contig.length);
        }
    }
    MergingSource(const MergingSource&) = delete;
    MergingSource& operator=(const MergingSource&) = delete;

    ~MergingSource() override {
        files_.clear();
        if (pool_.pool != nullptr) hts_tpool_destroy(pool_.pool);
    }

    void read(Batch& batch) override {
        while (next_records_.size() < files_.size()) {
            if (!next_records_.emplace_back(bam_init1())) throw std::bad_alloc();
            advance(next_records_.size() - 1);
        }
        batch.alignments.clear();
        batch.bytes.clear();
        batch.bytes.reserve(batch_bytes);
        while (!queue_.empty()) {
            const std::uint32_t file = queue_.top().second;
            const bam1_t& record = *next_records_[file];
            // Only a first record may make the bytes grow, since the alignments point into them.
            if (!batch.bytes.empty() && batch.bytes.size() + record.l_data > batch_bytes) break;
            const auto data = batch.bytes.insert(batch.bytes.end(), record.data, record.data + record.l_data);
            Alignment& alignment = batch.alignments.emplace_back(view_of(record, &*data));
            alignment.header = files_[file].header();
            alignment.file = file;
            queue_.pop();
            advance(file);
        }
        batch.is_last = queue_.empty();
        batch.progress = batch.is_last ? 1 : share_of_genome(batch.alignments.back());
    }

private:
    using Place = std::pair<std::uint64_t, std::uint32_t>;

    void advance(std::uint32_t file) {
        bam1_t& record = *next_records_[file];
        if (!files_[file].read(record)) return;
        queue_.emplace(sort_key(static_cast<ContigId>(record.core.tid), record.core.pos), file);
    }

    [[nodiscard]] double share_of_genome(const Alignment& alignment) const {
        if (index_of(alignment.contig) >= contig_starts_.size()) return 1;
        return static_cast<double>(contig_starts_[index_of(alignment.contig)] + alignment.start) /
               static_cast<double>(contig_starts_.back() + 1);
    }

    std::vector<AlignmentFile>& files_;
    htsThreadPool pool_{};
    std::vector<Position> contig_starts_{0};
    std::vector<OwnedSamRecord> next_records_;
    /// The files by the place of their next record.
    std::priority_queue<Place, std::vector<Place>, std::greater<>> queue_;
};

}  // namespace

std::unique_ptr<BatchSource> merging_source(std::vector<AlignmentFile>& files, int threads) {
    return std::make_unique<MergingSource>(files, threads);
}

}  // namespace svsignal
