#include "libsignal/io/indexed_output.hpp"

#include <htslib/tbx.h>
#include <htslib/vcf.h>

namespace svsignal {

bool publish_with_index(PendingFile& data, IndexedFormat format, IndexKind kind) {
    // htslib takes the size of the smallest bin as the choice of format. CSI gets the usual 16 kb.
    const int bin_bits = kind == IndexKind::tabix ? 0 : 14;
    PendingFile index(data.destination().string() + (kind == IndexKind::tabix ? ".tbi" : ".csi"));
    const tbx_conf_t& columns = format == IndexedFormat::bed ? tbx_conf_bed : tbx_conf_vcf;
    const int status = format == IndexedFormat::bcf
                           ? bcf_index_build3(data.path().c_str(), index.path().c_str(), bin_bits, 0)
                           : tbx_index_build3(data.path().c_str(), index.path().c_str(), bin_bits, 0, &columns);
    if (status != 0) return false;
    data.publish();
    index.publish();
    return true;
}

}  // namespace svsignal
