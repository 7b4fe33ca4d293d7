#pragma once

#include <filesystem>
#include <memory>

#include <htslib/sam.h>

#include "libsignal/track/region_set.hpp"

namespace svsignal {

/// The records of a BAM or CRAM file that lie in some regions, and then the unplaced ones, found through its index.
class IndexQuery {
public:
    /// Null where reading the whole file is better: for much of the genome, or without an index that was made for this
    /// very file. `file` is `path`, opened; it must outlive the query.
    [[nodiscard]] static std::unique_ptr<IndexQuery> open(const std::filesystem::path& path, htsFile* file,
                                                          sam_hdr_t* header, const RegionSet& regions);

    /// As `sam_read1`.
    [[nodiscard]] int next(bam1_t& record) { return sam_itr_next(file_, iterator_.get(), &record); }

private:
    htsFile* file_ = nullptr;
    std::unique_ptr<hts_idx_t, void (*)(hts_idx_t*)> index_{nullptr, hts_idx_destroy};
    std::unique_ptr<hts_itr_t, void (*)(hts_itr_t*)> iterator_{nullptr, hts_itr_destroy};
};

}  // namespace svsignal
