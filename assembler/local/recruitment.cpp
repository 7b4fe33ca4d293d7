#include "assembler/local/recruitment.hpp"

#include <algorithm>
#include <optional>

#include "assembler/local/overlap.hpp"
#include "libsignal/sequence/kmers.hpp"

namespace svsignal {
namespace {

/// Each may cost the store a block. This many mates cover both ends of an insertion some 15 times.
constexpr std::size_t max_look_ups = 80;

Region with_clips(const EvidenceRead& read) {
    return {read.region.contig, read.region.start - read.left_clip_bp(), read.region.end + read.right_clip_bp()};
}

/// Where the fragment of an ordinary pair would lie, given one of its reads.
Region fragment_reach(const EvidenceRead& read, const Library& library) {
    const bool is_forward = read.strand == Strand::forward;
    bool mate_is_right = is_forward;
    if (library.orientation == PairOrientation::outward) mate_is_right = !is_forward;
    const Region own = with_clips(read);
    if (library.orientation == PairOrientation::same_strand) return own.padded(library.max_fragment_bp - own.length());
    return mate_is_right ? Region{own.contig, own.start, own.start + library.max_fragment_bp}
                         : Region{own.contig, own.end - library.max_fragment_bp, own.end};
}

bool anchors_mate_in(const Region& locus, const EvidenceRead& read, const Library& library) {
    return read.is_mapped && !read.is_supplementary && read.mapping_quality >= confident_mapping_quality &&
           has_stray_mate(read, library) && fragment_reach(read, library).overlaps(locus);
}

/// Whether the mate's bases, as they are stored, run against the strand on which the pair puts them.
bool must_turn(const EvidenceRead& mate, const EvidenceRead& anchor, const Library& library) {
    return (mate.strand == anchor.strand) != (library.orientation == PairOrientation::same_strand);
}

bool lies_in(const Region& locus, const EvidenceRead& read) {
    return read.is_mapped && !read.bases.empty() && with_clips(read).overlaps(locus);
}

/// Finds the primary records among the reads that are already loaded.
class LoadedReads {
public:
    explicit LoadedReads(std::span<const EvidenceRead> reads) : numbers_(reads.size()) {
        for (const EvidenceRead& read : reads) {
            if (read.is_supplementary) continue;
            if (numbers_.insert(key(read.fragment, read.is_second)) == reads_.size()) reads_.push_back(&read);
        }
    }

    [[nodiscard]] const EvidenceRead* mate_of(const EvidenceRead& read) const {
        const std::uint32_t number = numbers_.find(key(read.fragment, !read.is_second));
        return number == KmerTable::absent ? nullptr : reads_[number];
    }

private:
    static std::uint64_t key(std::uint64_t fragment, bool is_second) { return is_second ? ~fragment : fragment; }

    KmerTable numbers_;
    std::vector<const EvidenceRead*> reads_;
};

}  // namespace

bool has_stray_mate(const EvidenceRead& read, const Library& library) {
    if (read.pairing != Pairing::ordinary) return read.pairing != Pairing::single;
    const Position fragment_bp =
        std::max(read.region.end, read.mate.end) - std::min(read.region.start, read.mate.start);
    return fragment_bp > library.max_fragment_bp;
}

Position recruitment_reach_bp(const Sample& sample) {
    Position reach = 0;
    for (const Library& library : sample.libraries) {
        reach = std::max({reach, library.max_fragment_bp, library.read_length_bp});
    }
    return reach;
}

std::vector<AssemblyRead> recruit(const Store& store, std::span<const EvidenceRead> local, const Region& locus) {
    const std::vector<Library>& libraries = store.sample().libraries;
    std::vector<AssemblyRead> reads;
    std::vector<const EvidenceRead*> anchors;
    for (const EvidenceRead& read : local) {
        if (lies_in(locus, read)) reads.push_back({read.bases, read.fragment, with_clips(read), read.mapping_quality});
        if (anchors_mate_in(locus, read, libraries[read.library])) anchors.push_back(&read);
    }
    if (anchors.empty()) return reads;

    const auto add_mate = [&](const EvidenceRead& mate, const EvidenceRead& anchor) {
        const bool turns = must_turn(mate, anchor, libraries[anchor.library]);
        if (mate.bases.empty() || (!turns && lies_in(locus, mate))) return;
        reads.push_back({.bases = turns ? turned_read(mate.bases) : mate.bases, .fragment = mate.fragment});
    };
    const LoadedReads loaded(local);
    std::vector<const EvidenceRead*> with_distant_mates;
    for (const EvidenceRead* anchor : anchors) {
        if (const EvidenceRead* mate = loaded.mate_of(*anchor)) {
            add_mate(*mate, *anchor);
        } else {
            with_distant_mates.push_back(anchor);
        }
    }
    const std::size_t look_ups = std::min(with_distant_mates.size(), max_look_ups);
    for (std::size_t rank = 0; rank < look_ups; ++rank) {
        const EvidenceRead& anchor = *with_distant_mates[rank * with_distant_mates.size() / look_ups];
        if (const std::optional<EvidenceRead> mate = store.mate_of(anchor)) add_mate(*mate, anchor);
    }
    return reads;
}

std::vector<AssemblyRead> concordant_reads(const Store& store, const Reference& reference, const Region& locus) {
    const std::vector<Span> spans = store.spans(locus);
    if (spans.empty()) return {};
    const Region covered{locus.contig, spans.front().start, std::ranges::max(spans, {}, &Span::end).end};
    const std::string bases = reference.bases(covered);

    std::vector<AssemblyRead> reads;
    for (const Span& span : spans) {
        if (span.is_evidence || span.is_supplementary) continue;
        // Spans have no names, but the two reads of a pair agree on where their fragment starts and how long it is.
        const Position fragment_start = span.fragment_bp < 0 ? span.end + span.fragment_bp : span.start;
        reads.push_back({
            .bases = bases.substr(span.start - covered.start, span.end - span.start),
            .fragment = scramble(fragment_start) + std::abs(span.fragment_bp),
            .placement = {locus.contig, span.start, span.end},
            .mapping_quality =
                static_cast<std::uint8_t>(span.mapping == MappingClass::confident ? confident_mapping_quality : 0),
        });
    }
    return reads;
}

}  // namespace svsignal
