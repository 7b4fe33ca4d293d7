#pragma once

#include <span>
#include <string>
#include <vector>

#include "libsignal/extraction/technical_ends.hpp"

namespace svsignal {

/// One end of a confidently placed short read, clipped or not.
struct EndClip {
    std::uint16_t library = 0;
    bool is_second = false;
    ReadEnd end = ReadEnd::five_prime;
    ContigId contig = ContigId::none;
    /// Where the alignment stops at this end.
    Position cut = 0;
    Position clip_bp = 0;
    /// The soft-clipped bases, read outwards.
    std::string bases;
};

/// Adds both ends of a read, unless another part of it aligns elsewhere.
void add_end_clips(const Alignment& alignment, const CigarShape& shape, const Span& span, std::vector<EndClip>& clips);

/// The read ends of one library, from which its technical bases are learned. A variant clips reads at one place, where
/// a protocol clips them wherever they lie.
class ClipSample {
public:
    /// Keeps only the first few thousand.
    void add(const EndClip& clip);
    [[nodiscard]] const TechnicalEnds& technical_ends();

private:
    std::vector<EndClip> clips_;
    /// How many there were when `ends_` was learned.
    std::size_t learned_from_ = 0;
    TechnicalEnds ends_;
};

}  // namespace svsignal
