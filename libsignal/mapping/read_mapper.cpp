#include "libsignal/mapping/read_mapper.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <limits>

#include <oneapi/tbb/task_arena.h>

#include "libsignal/error.hpp"
#include "libsignal/genome/bases.hpp"
#include "libsignal/io/local_path.hpp"
#include "libsignal/io/minimap_handles.hpp"
#include "libsignal/mapping/sam_records.hpp"

namespace svsignal {
namespace {

MinimapHandle<mm_idx_t> build_index(const Reference& reference, mm_idxopt_t options) {
    const std::string path = local_path(reference.path());
    for (const Contig& contig : reference.contigs()) {
        if (contig.length > std::numeric_limits<std::int32_t>::max()) {
            throw Error("{}: contig {} is too long for BAM and minimap2; split it", path, contig.name);
        }
    }
    // In one part however large, because mapping qualities are wrong across parts.
    options.batch_size = std::numeric_limits<std::int64_t>::max();
    const MinimapHandle<mm_idx_reader_t> reader(mm_idx_reader_open(path.c_str(), &options, nullptr));
    MinimapHandle<mm_idx_t> index(reader ? mm_idx_reader_read(reader.get(), tbb::this_task_arena::max_concurrency())
                                         : nullptr);
    const auto is_same = [](const mm_idx_seq_t& indexed, const Contig& contig) {
        return contig.name == indexed.name && contig.length == indexed.len;
    };
    if (!index || !std::ranges::equal(std::span(index->seq, index->n_seq), reference.contigs(), is_same)) {
        throw Error("{0}: does not match its index; run 'samtools faidx {0}'", path);
    }
    return index;
}

ReadHit hit_of(const mm_reg1_t& found) {
    return {.region = {contig_at(found.rid), found.rs, found.re},
            .strand = found.rev != 0 ? Strand::reverse : Strand::forward,
            .on_read = {found.qs, found.qe},
            .cigar = {found.p->cigar, found.p->cigar + found.p->n_cigar},
            .mapping_quality = static_cast<int>(found.mapq),
            .edit_distance = found.blen - found.mlen + static_cast<int>(found.p->n_ambi),
            .score = found.p->dp_score,
            .in_proper_pair = found.proper_frag != 0};
}

/// Copies all but the secondary hits, and frees minimap2's.
ReadHits take_hits(std::span<mm_reg1_t> all_found) {
    ReadHits hits;
    for (const mm_reg1_t& found : all_found) {
        if (found.id == found.parent && found.p != nullptr) {
            hits.insert(found.sam_pri != 0 ? hits.begin() : hits.end(), hit_of(found));
        }
        std::free(found.p);
    }
    std::free(all_found.data());
    return hits;
}

}  // namespace

struct ReadMapper::State {
    Contigs contigs;
    MappingPreset preset;
    mm_mapopt_t options{};
    MinimapHandle<mm_idx_t> index;

    /// minimap2 chains two mates as one sequence, so it gets the second on the strand of the first.
    std::array<ReadHits, 2> hits_of(const RawTemplate& reads, mm_tbuf_t* scratch) const {
        const std::string turned_mate = reads.size() == 2 ? reverse_complement(reads[1].bases) : "";
        std::array bases{reads[0].bases.c_str(), turned_mate.c_str()};
        const std::array lengths{static_cast<int>(reads[0].bases.size()), static_cast<int>(turned_mate.size())};
        std::array<int, 2> counts{};
        std::array<mm_reg1_t*, 2> found{};
        mm_map_frag(index.get(), static_cast<int>(reads.size()), lengths.data(), bases.data(), counts.data(),
                    found.data(), scratch, &options, reads[0].name.c_str());
        std::array hits{take_hits(std::span(found[0], counts[0])), take_hits(std::span(found[1], counts[1]))};
        for (ReadHit& hit : hits[1]) {
            hit.strand = opposite(hit.strand);
            hit.on_read = {lengths[1] - hit.on_read.end, lengths[1] - hit.on_read.start};
        }
        return hits;
    }
};

ReadMapper::ReadMapper(const Reference& reference, MappingPreset preset, int max_fragment_bp)
    : state_(std::make_unique<State>(State{reference.contigs(), preset})) {
    mm_idxopt_t index_options{};
    mm_mapopt_t& options = state_->options;
    mm_set_opt(nullptr, &index_options, &options);
    if (mm_set_opt(minimap2_name(preset), &index_options, &options) < 0) {
        throw Error("this libminimap2 lacks the preset {}; build with version 2.19 or later", minimap2_name(preset));
    }
    options.flag |= MM_F_CIGAR;
    if (max_fragment_bp > 0) options.max_frag_len = max_fragment_bp;
    state_->index = build_index(reference, index_options);
    mm_mapopt_update(&options, state_->index.get());
}

ReadMapper::~ReadMapper() = default;

const Contigs& ReadMapper::contigs() const { return state_->contigs; }
MappingPreset ReadMapper::preset() const { return state_->preset; }

std::vector<OwnedSamRecord> ReadMapper::map(std::span<const RawTemplate> templates,
                                            const std::string& read_group) const {
    const MinimapHandle<mm_tbuf_t> scratch(mm_tbuf_init());
    std::vector<OwnedSamRecord> records;
    for (const RawTemplate& reads : templates) {
        const std::array hits = state_->hits_of(reads, scratch.get());
        append_sam_records(reads, std::span(hits).first(reads.size()), contigs(), read_group, records);
    }
    return records;
}

}  // namespace svsignal
