#include "libsignal/extraction/clip_sample.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "libsignal/extraction/weighted_median.hpp"

namespace svsignal {
namespace {

/// Technical bases that are rarer than this do no harm.
constexpr std::size_t reads_per_technical_clip = 1000;
/// Enough to see those that are not.
constexpr std::size_t max_clips = 60'000;
/// Cuts within this of each other may be one variant's.
constexpr Position locus_bp = 500;

using Locus = std::pair<ContigId, Position>;

Locus locus_of(const EndClip& clip) { return {clip.contig, clip.cut / locus_bp}; }

/// The length of the clip that most of `clips` have, or 0.
Position fixed_length_bp(std::span<const EndClip* const> clips, ReadEnd end) {
    // Aligners run through fewer foreign bases, and through some of any barcode.
    constexpr Position min_clip_bp = 3;
    constexpr double min_clipped_share = 0.4;
    // Spacers stagger a barcode by up to this, where clips at an adapter or a poor tail have any length.
    constexpr Position stagger_bp = 8;
    constexpr double min_staggered_share = 0.7;
    constexpr double min_length_share = 0.05;
    // So that one deep amplicon across a breakpoint does not outvote the others.
    constexpr int max_votes_per_cut = 10;
    constexpr std::size_t min_clips = 50;
    constexpr std::size_t min_loci = 3;
    // A primer takes up the start of a read, so a breakpoint this near to it would leave nothing to prime.
    constexpr Position max_primer_tail_bp = 30;

    std::map<std::tuple<ContigId, Position, Position>, int> votes_by_cut;
    std::map<Position, std::int64_t> lengths;
    std::set<Locus> loci;
    double votes = 0;
    double clipped = 0;
    for (const EndClip* clip : clips) {
        if (++votes_by_cut[{clip->contig, clip->cut, clip->clip_bp}] > max_votes_per_cut) continue;
        ++votes;
        if (clip->clip_bp < min_clip_bp) continue;
        ++clipped;
        ++lengths[clip->clip_bp];
        loci.insert(locus_of(*clip));
    }
    if (clips.size() < min_clips || clipped < min_clipped_share * votes) return 0;

    const Position median_bp = weighted_median(lengths);
    if (loci.size() < min_loci && (end == ReadEnd::three_prime || median_bp > max_primer_tail_bp)) return 0;
    double staggered = 0;
    Position longest_bp = 0;
    for (const auto& [length, count] : lengths) {
        if (std::abs(length - median_bp) > stagger_bp) continue;
        staggered += static_cast<double>(count);
        if (static_cast<double>(count) >= min_length_share * clipped) longest_bp = length;
    }
    return staggered >= min_staggered_share * clipped ? longest_bp : 0;
}

/// Whether `kmer` is a microsatellite, as at the telomere that a genome's reads begin with.
bool is_periodic(std::string_view kmer) {
    for (std::size_t period = 1; period <= kmer.size() / 2; ++period) {
        if (kmer.substr(period) == kmer.substr(0, kmer.size() - period)) return true;
    }
    return false;
}

/// A clip, and where in its bases a technical k-mer would begin.
struct OpenClip {
    const EndClip* clip;
    Position offset_bp;
};

/// The commonest k-mer at the start of clips that are scattered over the genome, if `reads` have it often enough.
std::optional<std::string> scattered_kmer(std::span<const OpenClip> clips, std::size_t reads) {
    constexpr std::size_t min_loci = 10;
    // The reads of an inserted Alu begin alike too, but a dozen share each cut. This leaves room for duplicates.
    constexpr std::size_t max_clips_per_cut = 3;
    struct Tally {
        std::size_t clips = 0;
        std::set<std::pair<ContigId, Position>> cuts;
        std::set<Locus> loci;
    };
    std::map<std::string_view, Tally> tallies;
    for (const auto [clip, offset_bp] : clips) {
        if (clip->bases.size() < offset_bp + technical_kmer_bp) continue;
        Tally& tally = tallies[std::string_view(clip->bases).substr(offset_bp, technical_kmer_bp)];
        ++tally.clips;
        tally.cuts.emplace(clip->contig, clip->cut);
        tally.loci.insert(locus_of(*clip));
    }
    std::optional<std::string> best;
    std::size_t most_cuts = reads / reads_per_technical_clip;
    for (const auto& [kmer, tally] : tallies) {
        const bool is_scattered = tally.loci.size() >= min_loci && tally.clips <= max_clips_per_cut * tally.cuts.size();
        if (!is_scattered || tally.cuts.size() <= most_cuts || is_periodic(kmer) || kmer.find('N') != kmer.npos)
            continue;
        best = kmer;
        most_cuts = tally.cuts.size();
    }
    return best;
}

/// Learns one end of both reads. The 5' end must come first, since a read runs through its mate's into the adapter.
void learn_end(std::span<const EndClip> clips, ReadEnd end, TechnicalEnds& ends) {
    // Two adapters or primers for each read.
    constexpr int max_learned_kmers = 4;
    const auto index = static_cast<std::size_t>(end);
    std::vector<std::string>& kmers = ends.kmers[index];
    std::vector<OpenClip> open;
    for (const EndClip& clip : clips) {
        const Position mate_barcode_bp = end == ReadEnd::three_prime ? ends.fixed_bp[clip.is_second ? 0 : 1][0] : 0;
        if (clip.end == end) open.push_back({&clip, mate_barcode_bp});
    }
    const auto learn_lengths = [&] {
        for (const bool is_second : {false, true}) {
            std::vector<const EndClip*> own;
            for (const OpenClip& one : open) {
                if (one.clip->is_second == is_second) own.push_back(one.clip);
            }
            ends.fixed_bp[is_second ? 1 : 0][index] = fixed_length_bp(own, end);
        }
    };
    // A barcode at the 5' end has no k-mer. At the 3' end, fragments of one size would make an adapter pass for one.
    if (end == ReadEnd::five_prime) learn_lengths();
    const std::size_t reads = open.size();
    const auto drop_explained = [&](bool are_common) {
        std::erase_if(open, [&](const OpenClip& one) {
            return find_technical_kmer(one.clip->bases, kmers, are_common).has_value();
        });
    };
    for (int round = 0; round <= max_learned_kmers; ++round) {
        drop_explained(false);
        const auto kmer = round < max_learned_kmers ? scattered_kmer(open, reads) : std::nullopt;
        if (!kmer) break;
        kmers.push_back(*kmer);
    }
    ends.are_kmers_common[index] = (reads - open.size()) * reads_per_technical_clip > reads;
    drop_explained(ends.are_kmers_common[index]);
    // If the k-mers explain most clips, the few that are left are no sample of the library.
    if (end == ReadEnd::three_prime && 2 * open.size() > reads) learn_lengths();
}

}  // namespace

void add_end_clips(const Alignment& alignment, const CigarShape& shape, const Span& span, std::vector<EndClip>& clips) {
    if (span.is_supplementary || span.mapping != MappingClass::confident) return;
    if (shape.left_clip_bp + shape.right_clip_bp > 0 && alignment.find_tag("SA") != nullptr) return;
    for (const bool at_left : {true, false}) {
        clips.push_back({.library = span.library,
                         .is_second = alignment.has(BAM_FREAD2),
                         .end = at_left == alignment.has(BAM_FREVERSE) ? ReadEnd::three_prime : ReadEnd::five_prime,
                         .contig = alignment.contig,
                         .cut = at_left ? span.start : span.end,
                         .clip_bp = at_left ? shape.left_clip_bp : shape.right_clip_bp,
                         .bases = outward_bases(alignment, at_left, soft_clip_bp(alignment, at_left))});
    }
}

void ClipSample::add(const EndClip& clip) {
    if (clips_.size() < max_clips) clips_.push_back(clip);
}

const TechnicalEnds& ClipSample::technical_ends() {
    // Learning anew only when the sample has doubled keeps its cost to twice that of the last time.
    if (clips_.size() > 2 * learned_from_) {
        ends_ = {};
        for (const ReadEnd end : {ReadEnd::five_prime, ReadEnd::three_prime}) learn_end(clips_, end, ends_);
        learned_from_ = clips_.size();
    }
    return ends_;
}

}  // namespace svsignal
