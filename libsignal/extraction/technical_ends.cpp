#include "libsignal/extraction/technical_ends.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>

#include "libsignal/genome/bases.hpp"

namespace svsignal {
namespace {

/// An adapter's first bases can match the reference by chance, or the last ones before it be clipped with it.
constexpr Position chance_match_bp = 4;
/// One clip in 256 ends by chance with this much of an adapter, and then loses little.
constexpr std::size_t min_kmer_start_bp = 4;
/// Runs of G or C this long are rare in genomes.
constexpr Position min_poly_g_bp = 10;

char base_at(const Alignment& alignment, Position index) {
    return bam_letters[bam_seqi(alignment.packed_bases, index)];
}

/// Four bits a base, of which one is set but for N.
std::uint64_t with_base(std::uint64_t window, char base) { return window << 4 | ((1U << code_of(base)) & 15U); }

std::uint64_t packed(std::string_view kmer) { return std::accumulate(kmer.begin(), kmer.end(), 0ULL, with_base); }

/// The length of the run of `base` that the record ends with as it was sequenced, errors within it included.
Position last_run_bp(const Alignment& alignment, char base) {
    // A run goes on while four bases in five are alike, so that a GGGGCC repeat is none. A poor base says little.
    constexpr int other_base_cost = 4;
    constexpr int poor_base_cost = 1;
    constexpr int max_drop = 3 * other_base_cost;
    const bool is_reverse = alignment.has(BAM_FREVERSE);
    int score = 0;
    int best_score = 0;
    Position length = 0;
    for (Position step = 0; step < alignment.base_count && score >= best_score - max_drop; ++step) {
        const Position index = is_reverse ? step : alignment.base_count - 1 - step;
        if (base_at(alignment, index) != base) {
            score -= alignment.qualities()[index] < min_good_quality ? poor_base_cost : other_base_cost;
        } else if (++score > best_score) {
            best_score = score;
            length = step + 1;
        }
    }
    return best_score >= min_poly_g_bp ? length : 0;
}

/// A two-colour instrument reads G once the signal is gone, and a cluster that has lost its phase in a GC-rich stretch
/// reads G or C. Runs of A and T are left alone, as the tails of mobile elements.
Position poly_g_bp(const Alignment& alignment) {
    return std::max(last_run_bp(alignment, 'G'), last_run_bp(alignment, 'C'));
}

/// Whether the read's 3' end stops where its fragment does, so that what follows is adapter, whatever its bases. If the
/// mate is clipped at that place too, the fragment goes on beyond it and both reads have met a breakpoint.
bool reads_through(const Alignment& alignment, const Span& span, Position mate_barcode_bp) {
    if (span.pairing != Pairing::ordinary || span.is_supplementary) return false;
    if (std::abs(std::abs(span.fragment_bp) - (span.end - span.start)) > chance_match_bp) return false;
    const CigarShape mate = shape_of(alignment.text_tag("MC"));
    const Position mate_clip_bp = span.strand == Strand::forward ? mate.right_clip_bp : mate.left_clip_bp;
    return mate_clip_bp <= mate_barcode_bp + chance_match_bp && alignment.find_tag("SA") == nullptr;
}

/// Takes up to `count` bases off the clips at the front of `cigar`, and gives how many of those the record held.
Position shorten_clips(std::vector<CigarOperation>& cigar, Position& count) {
    Position soft_bp = 0;
    while (count > 0 && !cigar.empty() && cigar.front().kind >= CigarKind::soft_clip) {
        CigarOperation& clip = cigar.front();
        const auto taken = static_cast<std::int32_t>(std::min<Position>(count, clip.length));
        if (clip.kind == CigarKind::soft_clip) soft_bp += taken;
        count -= taken;
        clip.length -= taken;
        if (clip.length == 0) cigar.erase(cigar.begin());
    }
    return soft_bp;
}

void trim_front(Position count, EvidenceRead& read) {
    read.bases.erase(0, read.is_mapped ? shorten_clips(read.cigar, count) : std::exchange(count, 0));
    for (char& base : std::span(read.bases).first(std::min<std::size_t>(count, read.bases.size()))) {
        base = static_cast<char>(std::tolower(base));
    }
}

}  // namespace

Position soft_clip_bp(const Alignment& alignment, bool at_left) {
    for (std::size_t step = 0; step < alignment.cigar_size; ++step) {
        const std::uint32_t operation = alignment.cigar(at_left ? step : alignment.cigar_size - 1 - step);
        if (bam_cigar_op(operation) == BAM_CSOFT_CLIP) {
            return std::min<Position>(bam_cigar_oplen(operation), alignment.base_count);
        }
        if (bam_cigar_op(operation) != BAM_CHARD_CLIP) break;
    }
    return 0;
}

std::string outward_bases(const Alignment& alignment, bool at_left, Position count) {
    count = std::min<Position>(count, alignment.base_count);
    std::string bases(count, 'N');
    for (Position step = 0; step < count; ++step) {
        bases[step] = at_left ? complement(base_at(alignment, count - 1 - step))
                              : base_at(alignment, alignment.base_count - count + step);
    }
    return bases;
}

std::optional<Position> find_technical_kmer(std::string_view outward, std::span<const std::string> kmers,
                                            bool are_common) {
    if (outward.size() < (are_common ? min_kmer_start_bp : technical_kmer_bp)) return std::nullopt;
    std::optional<Position> first;
    for (const std::string& kmer : kmers) {
        const std::uint64_t wanted = packed(kmer);
        std::uint64_t window = 0;
        const std::size_t end = first ? std::min(outward.size(), *first + technical_kmer_bp) : outward.size();
        for (std::size_t last = 0; last < end; ++last) {
            window = with_base(window, outward[last]);
            // Only a base that agrees shares its bit, and one may be an error.
            const std::uint64_t missing = wanted & ~window;
            if ((missing & (missing - 1)) != 0 || last + 1 < technical_kmer_bp) continue;
            first = last + 1 - technical_kmer_bp;
            break;
        }
    }
    if (first || !are_common) return first;
    for (std::size_t length = std::min(outward.size(), technical_kmer_bp - 1); length >= min_kmer_start_bp; --length) {
        const std::string_view last = outward.substr(outward.size() - length);
        if (std::ranges::any_of(kmers, [&](const std::string& kmer) { return kmer.starts_with(last); }))
            return outward.size() - length;
    }
    return std::nullopt;
}

Trim TechnicalEnds::trim_of(const Alignment& alignment, const CigarShape& shape, const Span& span) const {
    const bool is_second = alignment.has(BAM_FREAD2);
    const Position mate_barcode_bp = alignment.has(BAM_FPAIRED) ? fixed_bp[is_second ? 0 : 1].front() : 0;
    Trim trim;
    for (const bool at_left : {true, false}) {
        const bool is_last = at_left == alignment.has(BAM_FREVERSE);
        const auto end = static_cast<std::size_t>(is_last ? ReadEnd::three_prime : ReadEnd::five_prime);
        const Position clip_bp = at_left ? shape.left_clip_bp : shape.right_clip_bp;
        const Position soft_bp = shape.reference_bp > 0 ? soft_clip_bp(alignment, at_left) : alignment.base_count;
        const Position hard_bp = std::max<Position>(0, clip_bp - soft_bp);
        Position& length = at_left ? trim.left_bp : trim.right_bp;
        length = fixed_bp[is_second ? 1 : 0][end];
        trim.has_barcode_or_primer |= length > 0;

        std::optional<Position> found_bp;
        if (soft_bp > 0 && !kmers[end].empty()) {
            const std::string outward = outward_bases(alignment, at_left, soft_bp + chance_match_bp);
            if (const auto start = find_technical_kmer(outward, kmers[end], are_kmers_common[end]))
                found_bp = std::ssize(outward) - *start;
        }
        // Between the insert and the adapter lies whatever the mate begins with.
        if (found_bp) length = std::max(length, hard_bp + *found_bp + (is_last ? mate_barcode_bp : 0));
        const bool is_whole_kmer = found_bp >= technical_kmer_bp;
        (is_last ? trim.has_adapter : trim.has_barcode_or_primer) |= is_whole_kmer;
        if (!is_last || is_whole_kmer) continue;

        if (clip_bp > length && reads_through(alignment, span, mate_barcode_bp)) {
            length = clip_bp;
            trim.has_adapter = true;
        } else if (const Position run_bp = hard_bp == 0 ? poly_g_bp(alignment) : 0; run_bp > length) {
            length = run_bp;
            trim.has_poly_g = run_bp - shape.aligned_bp > -min_part_bp || clip_bp >= min_poly_g_bp;
        }
    }
    return trim;
}

void apply(const Trim& trim, EvidenceRead& read) {
    if (trim.left_bp > 0) trim_front(trim.left_bp, read);
    if (trim.right_bp > 0) {
        const auto turn = [&] {
            std::ranges::reverse(read.cigar);
            std::ranges::reverse(read.bases);
        };
        turn();
        trim_front(trim.right_bp, read);
        turn();
    }
    if (trim.left_bp + trim.right_bp == 0) return;
    std::vector<SplitPart> parts;
    for (SplitPart part : read.other_parts) {
        const bool is_alike = part.strand == read.strand;
        const Position left_bp = part.left_clip_bp - (is_alike ? trim.left_bp : trim.right_bp);
        const Position right_bp = part.right_clip_bp - (is_alike ? trim.right_bp : trim.left_bp);
        const Position technical_bp = std::max<Position>(0, -left_bp) + std::max<Position>(0, -right_bp);
        if (technical_bp > 0 && part.region.length() - technical_bp < min_part_bp) continue;
        part.left_clip_bp = static_cast<std::int32_t>(std::max<Position>(0, left_bp));
        part.right_clip_bp = static_cast<std::int32_t>(std::max<Position>(0, right_bp));
        parts.push_back(part);
    }
    read.other_parts = std::move(parts);
}

}  // namespace svsignal
