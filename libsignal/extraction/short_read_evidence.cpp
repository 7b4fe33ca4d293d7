#include "libsignal/extraction/short_read_evidence.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <utility>

namespace svsignal {
namespace {

/// Aligners clip fewer bases for a mere mismatch near the end.
constexpr int min_clip_bp = 5;
/// Shorter indels are common, and no sign of a larger event.
constexpr Position min_indel_bp = 8;
/// Small variants seldom put this many edits in one read.
constexpr double min_unexplained_edits = 4;
/// In a library with many errors, edits must also pass their mean by this many of its Poisson deviations.
constexpr double edit_deviations = 3;
/// The bounds on fragments may still move after the first reads, and a pair beyond the final ones should be evidence.
constexpr double bound_margin_deviations = 0.25;

const std::array<float, 256> error_probabilities = [] {
    std::array<float, 256> table{};
    for (std::size_t quality = 0; quality < table.size(); ++quality) {
        table[quality] = std::min(0.75F, std::pow(10.0F, -static_cast<float>(quality) / 10));
    }
    return table;
}();

/// Whether, going outwards from the alignment, the good bases of a clip get `min_clip_bp` ahead of the poor ones.
bool has_good_clip(const Alignment& alignment, bool at_left, Position genomic_bp) {
    const Position length = soft_clip_bp(alignment, at_left);
    if (length == 0) return true;
    int lead = 0;
    for (Position step = 0; step < std::min(length, genomic_bp) && lead < min_clip_bp; ++step) {
        const Position index = at_left ? length - 1 - step : alignment.base_count - length + step;
        lead += alignment.qualities()[index] >= min_good_quality ? 1 : -1;
    }
    return lead >= min_clip_bp;
}

std::string_view take_field(std::string_view& text, char separator) {
    const std::string_view field = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(text.size(), field.size() + 1));
    return field;
}

int number_in(std::string_view text) {
    int number = 0;
    std::from_chars(text.data(), text.data() + text.size(), number);
    return number;
}

/// The two bases of each byte of a BAM sequence.
constexpr std::array<std::array<char, 2>, 256> base_pairs = [] {
    std::array<std::array<char, 2>, 256> table{};
    for (std::size_t byte = 0; byte < table.size(); ++byte)
        table[byte] = {bam_letters[byte >> 4], bam_letters[byte & 15]};
    return table;
}();

std::string bases_of(const Alignment& alignment, bool uses_qualities) {
    const std::size_t count = alignment.base_count;
    std::string bases(count + count % 2, 'N');
    char* const letters = bases.data();
    const std::uint8_t* const packed = alignment.packed_bases;
    for (std::size_t at = 0; at < count; at += 2) std::memcpy(letters + at, base_pairs[packed[at / 2]].data(), 2);
    const std::uint8_t* const qualities = alignment.qualities();
    for (std::size_t at = 0; uses_qualities && at < count; ++at) {
        if (qualities[at] < min_good_quality) letters[at] += 'a' - 'A';
    }
    bases.resize(count);
    return bases;
}

Region place_at(ContigId contig, Position start) {
    return contig == ContigId::none || start < 0 ? Region{} : Region{contig, start, start};
}

}  // namespace

std::vector<SplitPart> split_parts(std::string_view tag, const Contigs& contigs) {
    std::vector<SplitPart> parts;
    while (!tag.empty()) {
        std::string_view entry = take_field(tag, ';');
        const std::optional<ContigId> contig = contigs.find(take_field(entry, ','));
        const Position start = Position{number_in(take_field(entry, ','))} - 1;
        const Strand strand = take_field(entry, ',') == "-" ? Strand::reverse : Strand::forward;
        const CigarShape shape = shape_of(take_field(entry, ','));
        const int quality = std::clamp(number_in(take_field(entry, ',')), 0, UINT8_MAX);
        if (!contig || start < 0 || shape.reference_bp == 0) continue;
        parts.push_back({.region = {*contig, start, start + shape.reference_bp},
                         .strand = strand,
                         .mapping_quality = static_cast<std::uint8_t>(quality),
                         .left_clip_bp = static_cast<std::int32_t>(shape.left_clip_bp),
                         .right_clip_bp = static_cast<std::int32_t>(shape.right_clip_bp)});
    }
    return parts;
}

ShortReadJudge::ShortReadJudge(const Library& library, TechnicalEnds ends, bool uses_qualities)
    : ends_(std::move(ends)),
      uses_qualities_(uses_qualities),
      orientation_(library.orientation),
      read_length_bp_(library.read_length_bp) {
    const Position margin = std::llround(bound_margin_deviations * library.fragment_deviation_bp);
    min_fragment_bp_ = library.min_fragment_bp + margin;
    max_fragment_bp_ = library.max_fragment_bp - margin;
    const double mean_edits = library.error_rate * static_cast<double>(library.read_length_bp);
    min_edits_ = static_cast<int>(
        std::ceil(std::max(min_unexplained_edits, mean_edits + edit_deviations * std::sqrt(mean_edits))));
}

Trim ShortReadJudge::judge(const Alignment& alignment, const CigarShape& shape, Span& span) const {
    const bool is_mapped = shape.reference_bp > 0;
    const bool has_clip = shape.left_clip_bp + shape.right_clip_bp > 0;
    span.is_evidence = !is_mapped || span.is_supplementary || shape.longest_indel_bp >= min_indel_bp ||
                       is_discordant(alignment, span) || is_rich_in_edits(alignment, shape, span);
    if (!has_clip && !span.is_evidence) return {};

    const Trim trim = ends_.trim_of(alignment, shape, span);
    const Position kept_bp = is_mapped ? shape.read_bp() - std::max(shape.left_clip_bp, trim.left_bp) -
                                             std::max(shape.right_clip_bp, trim.right_bp)
                                       : alignment.base_count - trim.left_bp - trim.right_bp;
    const bool is_all_technical = kept_bp < std::min(min_part_bp, is_mapped ? shape.aligned_bp : alignment.base_count);
    span.is_clipped = has_clip && !is_all_technical && is_clipped(alignment, shape, trim);
    const bool has_genomic_clip = shape.left_clip_bp > trim.left_bp || shape.right_clip_bp > trim.right_bp;
    span.is_evidence =
        (span.is_evidence || span.is_clipped || (has_genomic_clip && alignment.find_tag("SA") != nullptr)) &&
        !is_all_technical && may_be_evidence(alignment);
    return trim;
}

bool ShortReadJudge::is_clipped(const Alignment& alignment, const CigarShape& shape, const Trim& trim) const {
    const auto counts = [&](Position clip_bp, bool at_left) {
        return clip_bp >= min_clip_bp && (!uses_qualities_ || has_good_clip(alignment, at_left, clip_bp));
    };
    return counts(shape.left_clip_bp - trim.left_bp, true) || counts(shape.right_clip_bp - trim.right_bp, false);
}

bool ShortReadJudge::is_discordant(const Alignment& alignment, const Span& span) const {
    if (span.pairing == Pairing::single) return false;
    if (judge_pairing(span.pairing, orientation_) != Pairing::ordinary) return true;
    if (orientation_ == PairOrientation::unpaired) return !alignment.has(BAM_FPROPER_PAIR);
    // A fragment shorter than a read is all in that read, and says nothing that the read does not.
    const Position size = std::abs(span.fragment_bp);
    return size > max_fragment_bp_ || (size < min_fragment_bp_ && size > read_length_bp_);
}

bool ShortReadJudge::is_rich_in_edits(const Alignment& alignment, const CigarShape& shape, const Span& span) const {
    if (span.edits < min_edits_) return false;
    if (!uses_qualities_) return true;
    const Position first = soft_clip_bp(alignment, true);
    const Position end = std::min<Position>(first + shape.aligned_bp, alignment.base_count);
    float explained = 0;
    for (const std::uint8_t quality : std::span(alignment.qualities() + first, end - first)) {
        if (quality < min_good_quality) explained += error_probabilities[quality];
    }
    return span.edits - std::lround(explained) >= min_edits_;
}

EvidenceRead short_read_evidence(const Alignment& alignment, const Span& span, const Contigs& contigs,
                                 bool uses_qualities) {
    EvidenceRead read{.fragment = alignment.fragment(),
                      .region = place_at(alignment.contig, alignment.start),
                      .strand = alignment.has(BAM_FREVERSE) ? Strand::reverse : Strand::forward,
                      .library = span.library,
                      .edits = span.edits,
                      .is_mapped = span.end > span.start,
                      .is_second = alignment.has(BAM_FREAD2),
                      .is_supplementary = span.is_supplementary,
                      .pairing = span.pairing};
    // An unmapped read that has a contig but no position is sorted to that contig's start.
    read.region.contig = alignment.contig;
    if (read.is_mapped) {
        read.region.end = span.end;
        read.mapping_quality = alignment.mapping_quality;
        read.cigar = cigar_of(alignment);
        read.other_parts = split_parts(alignment.text_tag("SA"), contigs);
    } else if (alignment.has(BAM_FPAIRED)) {
        read.pairing = has_mapped_mate(alignment) ? Pairing::ordinary : Pairing::mate_unmapped;
    }
    if (alignment.has(BAM_FPAIRED)) {
        read.mate = place_at(alignment.mate_contig, alignment.mate_start);
        read.mate_strand = alignment.has(BAM_FMREVERSE) ? Strand::reverse : Strand::forward;
    }
    if (has_mapped_mate(alignment)) {
        read.mate.end = mate_end(alignment, std::max<Position>(shape_of(alignment).read_bp(), alignment.base_count));
    } else if (read.pairing == Pairing::mate_unmapped && read.mate.contig == ContigId::none) {
        read.mate = place_at(alignment.contig, alignment.start);
    }
    if (!read.is_supplementary) read.bases = bases_of(alignment, uses_qualities);
    return read;
}

}  // namespace svsignal
