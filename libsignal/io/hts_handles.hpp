#pragma once

#include <memory>

#include <htslib/sam.h>

namespace svsignal {

struct SamRelease {
    void operator()(samFile* file) const { sam_close(file); }
    void operator()(sam_hdr_t* header) const { sam_hdr_destroy(header); }
    void operator()(bam1_t* record) const { bam_destroy1(record); }
};

using OwnedSamFile = std::unique_ptr<samFile, SamRelease>;
using OwnedSamHeader = std::unique_ptr<sam_hdr_t, SamRelease>;
using OwnedSamRecord = std::unique_ptr<bam1_t, SamRelease>;

}  // namespace svsignal
