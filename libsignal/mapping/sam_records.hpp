#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "libsignal/genome/contigs.hpp"
#include "libsignal/io/hts_handles.hpp"
#include "libsignal/mapping/raw_reads.hpp"

namespace svsignal {

/// Where one stretch of a read aligns.
struct ReadHit {
    Region region;
    Strand strand = Strand::forward;
    /// Along the read as it was sequenced.
    Interval on_read;
    /// In BAM's encoding, without clips.
    std::vector<std::uint32_t> cigar;
    int mapping_quality = 0;
    int edit_distance = 0;
    int score = 0;
    bool in_proper_pair = false;
};

/// The primary hit comes first. An unmapped read has none.
using ReadHits = std::vector<ReadHit>;

/// Spells the hits of each read of a template as SAM records, and appends them to `records`.
void append_sam_records(const RawTemplate& reads, std::span<const ReadHits> hits, const Contigs& contigs,
                        const std::string& read_group, std::vector<OwnedSamRecord>& records);

}  // namespace svsignal
