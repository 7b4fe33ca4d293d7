#include "libsignal/extraction/long_read_evidence.hpp"

#include <cmath>

#include "libsignal/extraction/short_read_evidence.hpp"

namespace svsignal {
namespace {

/// Long reads often keep some tens of bases of adapter or barcode.
constexpr Position min_clip_bp = 100;
/// Sequencing errors seldom make a gap this long, while the fragments of an event in a repeat often are no longer.
constexpr Position min_gap_bp = 10;
/// Enough to anchor a consensus, and to reach the ends of an inversion from the outermost gap in it.
constexpr Position flank_bp = 100;
/// Holds the whole tail of nearly any read, and bounds what is kept of a contig.
constexpr Position excerpt_reach_bp = 50'000;

/// The bases of a record by their offsets in the whole read, with N for those that it lacks.
class ReadBases {
public:
    explicit ReadBases(const Alignment& alignment) : alignment_(alignment) {
        const std::uint32_t first = alignment.cigar(0);
        if (bam_cigar_op(first) == BAM_CHARD_CLIP) known_.start = bam_cigar_oplen(first);
        known_.end = known_.start + alignment.base_count;
    }

    [[nodiscard]] Interval known() const { return known_; }

    [[nodiscard]] std::string within(Interval stretch) const {
        std::string bases(stretch.length(), 'N');
        const std::uint8_t* const packed = alignment_.packed_bases;
        const Position first = std::max(stretch.start, known_.start);
        const Position end = std::min(stretch.end, known_.end) - known_.start;
        char* letter = bases.data() + std::min(first - stretch.start, stretch.length());
        for (Position at = first - known_.start; at < end; ++at) *letter++ = bam_letters[bam_seqi(packed, at)];
        return bases;
    }

private:
    const Alignment& alignment_;
    Interval known_;
};

/// The stretches of the reference, with flanks, where the alignment has a long gap, or more short ones than the read's
/// errors explain, as where it is forced through an inversion. Mismatches do not count, as not every file shows them.
std::vector<Interval> rough_stretches(const Alignment& alignment, const CigarShape& shape) {
    // Scores are roughly log odds, in thousandths. A base of a gap counts in full unless it is the first, which tells
    // the less, the more gaps the read has. Each aligned base costs a little more than that rate.
    constexpr Position gap_base_score = 1000;
    constexpr Position least_cost = 30;
    constexpr Position min_score = (min_gap_bp - 2) * gap_base_score;
    constexpr double rough_gap_rate = 0.05;
    constexpr double least_gap_rate = 0.001;
    const double gap_rate = std::max(least_gap_rate, shape.operations / 2.0 / static_cast<double>(shape.reference_bp));
    const Position first_base_score =
        std::lround(std::max(0.0, std::log(rough_gap_rate / gap_rate)) * gap_base_score / 2);
    const Position cost = least_cost + std::lround(gap_rate * gap_base_score);
    std::vector<Interval> stretches;
    Position score = 0;
    Position start = 0;
    Position at = alignment.start;
    for (std::size_t index = 0; index < alignment.cigar_size; ++index) {
        const unsigned operation = bam_cigar_op(alignment.cigar(index));
        const Position length = bam_cigar_oplen(alignment.cigar(index));
        if (operation == BAM_CMATCH || operation == BAM_CEQUAL || operation == BAM_CDIFF) {
            score = std::max<Position>(0, score - cost * length);
            at += length;
        } else if (operation <= BAM_CREF_SKIP && length > 0) {
            if (score == 0) start = at;
            if (operation != BAM_CINS) at += length;
            score += first_base_score + gap_base_score * (std::min(length, min_gap_bp) - 1);
            if (score < min_score) continue;
            if (stretches.empty() || stretches.back().end < start - flank_bp) {
                // A first base is left out, so that the kept bases cannot pass for a clip.
                stretches.push_back({std::max<Position>(start - flank_bp, alignment.start + 1)});
            }
            stretches.back().end = at + flank_bp;
            score = min_score;
        }
    }
    return stretches;
}

/// Writes the coarse CIGAR and bases that `LongReadDetail` describes.
class CoarseWriter {
public:
    CoarseWriter(std::span<const Interval> rough, const ReadBases& bases, EvidenceRead& read)
        : rough_(rough), bases_(bases), read_(read), at_(read.region.start) {}

    void add(CigarOperation operation) {
        const auto [kind, length] = operation;
        const bool is_loss = kind == CigarKind::deletion || kind == CigarKind::skip;
        if (kind == CigarKind::match || (is_loss && length < min_gap_bp)) {
            follow_reference(length, !is_loss);
        } else if (kind == CigarKind::insertion && length < min_gap_bp) {
            match_.end += length;
        } else {
            end_match();
            if (kind == CigarKind::soft_clip) operation.kind = CigarKind::hard_clip;
            if (kind == CigarKind::insertion) read_.bases += bases_.within({match_.end, match_.end + length});
            (is_loss ? at_ : match_.end) += length;
            match_.start = match_.end;
            if (read_.cigar.empty() || read_.cigar.back().kind != operation.kind)
                read_.cigar.push_back({operation.kind});
            read_.cigar.back().length += length;
        }
    }

    void end_match() {
        if (is_rough_ && match_bp_ > 0 && !match_.empty()) {
            read_.cigar.push_back({CigarKind::soft_clip, static_cast<std::int32_t>(match_.length())});
            read_.bases += bases_.within(match_);
        }
        if (match_bp_ > 0) read_.cigar.push_back({CigarKind::match, static_cast<std::int32_t>(match_bp_)});
        match_.start = match_.end;
        match_bp_ = 0;
    }

private:
    void follow_reference(Position length, bool has_bases) {
        while (length > 0) {
            const Position change = rough_.empty() ? max_position : is_rough_ ? rough_[0].end : rough_[0].start;
            const Position step = std::clamp<Position>(change - at_, 0, length);
            at_ += step;
            match_bp_ += step;
            if (has_bases) match_.end += step;
            length -= step;
            if (at_ < change || rough_.empty()) continue;
            end_match();
            if (is_rough_) rough_ = rough_.subspan(1);
            is_rough_ = !is_rough_;
        }
    }

    std::span<const Interval> rough_;
    const ReadBases& bases_;
    EvidenceRead& read_;
    Position at_;
    bool is_rough_ = false;
    /// The match that is being built: its bases in the read, and its length on the reference.
    Interval match_;
    Position match_bp_ = 0;
};

/// Any part of a split read may turn out to be inserted between two others, so its aligned bases are wanted too.
std::vector<Interval> wanted_stretches(const EvidenceRead& read, const CigarShape& shape) {
    const Position length = shape.read_bp();
    std::vector<Interval> stretches;
    const Position inward_bp = read.other_parts.empty() ? 0 : excerpt_reach_bp;
    if (shape.left_clip_bp >= min_clip_bp) {
        stretches.push_back({shape.left_clip_bp - excerpt_reach_bp, shape.left_clip_bp + inward_bp});
    }
    if (const Position end = length - shape.right_clip_bp; shape.right_clip_bp >= min_clip_bp) {
        stretches.push_back({end - inward_bp, end + excerpt_reach_bp});
    }
    for (const SplitPart& part : read.other_parts) {
        for (const Position edge : {Position{part.left_clip_bp}, length - part.right_clip_bp}) {
            const Position here = part.strand == read.strand ? edge : length - edge;
            stretches.push_back({here - excerpt_reach_bp, here + excerpt_reach_bp});
        }
    }
    std::ranges::sort(stretches);
    return stretches;
}

std::vector<Excerpt> excerpts_of(const std::vector<Interval>& stretches, const ReadBases& bases) {
    std::vector<Excerpt> excerpts;
    Position done = bases.known().start;
    for (const Interval& stretch : stretches) {
        const Interval fresh{std::max(stretch.start, done), std::min(stretch.end, bases.known().end)};
        if (fresh.empty()) continue;
        excerpts.push_back({static_cast<std::int32_t>(fresh.start), bases.within(fresh)});
        done = fresh.end;
    }
    return excerpts;
}

std::int32_t phase_tag(const Alignment& alignment, std::string_view tag) {
    return static_cast<std::int32_t>(std::clamp<std::int64_t>(alignment.integer_tag(tag), 0, max_position));
}

}  // namespace

void judge_long_read(const Alignment& alignment, const CigarShape& shape, Span& span) {
    span.is_clipped = std::max(shape.left_clip_bp, shape.right_clip_bp) >= min_clip_bp;
    span.is_evidence = may_be_evidence(alignment) && (span.is_clipped || !rough_stretches(alignment, shape).empty() ||
                                                      alignment.find_tag("SA") != nullptr);
}

EvidenceRead long_read_evidence(const Alignment& alignment, const CigarShape& shape, const Span& span,
                                const Contigs& contigs) {
    EvidenceRead read{.fragment = alignment.fragment(),
                      .region = {alignment.contig, span.start, span.end},
                      .strand = span.strand,
                      .mapping_quality = alignment.mapping_quality,
                      .library = span.library,
                      .edits = span.edits,
                      .is_supplementary = span.is_supplementary,
                      .other_parts = split_parts(alignment.text_tag("SA"), contigs),
                      .long_read = {.name = std::string(alignment.name),
                                    .length_bp = static_cast<std::int32_t>(shape.read_bp()),
                                    .haplotype = phase_tag(alignment, "HP"),
                                    .phase_set = phase_tag(alignment, "PS")}};
    const ReadBases bases(alignment);
    const auto rough = alignment.base_count > 0 ? rough_stretches(alignment, shape) : std::vector<Interval>();
    CoarseWriter writer(rough, bases, read);
    for (const CigarOperation operation : cigar_of(alignment)) writer.add(operation);
    writer.end_match();
    // Supplementary records may be hard-clipped, so that only the primary one can be relied on for these.
    if (!read.is_supplementary) read.long_read.excerpts = excerpts_of(wanted_stretches(read, shape), bases);
    return read;
}

}  // namespace svsignal
