#include "libsignal/extraction/reference_bases.hpp"

#include <algorithm>

#include "libsignal/extraction/technical_ends.hpp"

namespace svsignal {

bool refers_to_reference(const Alignment& alignment) {
    // An alignment begins with bases that match, so a few tell.
    constexpr Position examined_bp = 8;
    const Position first = soft_clip_bp(alignment, true);
    for (Position index = first; index < std::min<Position>(first + examined_bp, alignment.base_count); ++index) {
        if (bam_seqi(alignment.packed_bases, index) == 0) return true;
    }
    return false;
}

Alignment with_reference_bases(Alignment alignment, const Reference& reference, ContigId contig,
                               std::vector<std::uint8_t>& room) {
    constexpr int consumes_read = 1;
    constexpr int consumes_reference = 2;
    room.assign(alignment.packed_bases, alignment.tags_end);
    const std::string bases =
        reference.bases({contig, alignment.start, alignment.start + shape_of(alignment).reference_bp});
    Position in_read = 0;
    Position in_reference = 0;
    for (std::size_t index = 0; index < alignment.cigar_size; ++index) {
        const int type = bam_cigar_type(bam_cigar_op(alignment.cigar(index)));
        const Position length = bam_cigar_oplen(alignment.cigar(index));
        const Position matched_bp = type == (consumes_read | consumes_reference) ? length : 0;
        for (Position step = 0; step < std::min(matched_bp, alignment.base_count - in_read); ++step) {
            const Position at = in_read + step;
            if (bam_seqi(room, at) != 0) continue;
            const std::uint8_t code = seq_nt16_table[static_cast<std::uint8_t>(bases[in_reference + step])];
            room[at / 2] |= at % 2 == 0 ? code << 4 : code;
        }
        if ((type & consumes_read) != 0) in_read += length;
        if ((type & consumes_reference) != 0) in_reference += length;
    }
    alignment.packed_bases = room.data();
    alignment.tags_end = room.data() + room.size();
    return alignment;
}

}  // namespace svsignal
