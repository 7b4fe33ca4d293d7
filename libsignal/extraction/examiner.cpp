#include "libsignal/extraction/examiner.hpp"

#include <cmath>

#include "libsignal/error.hpp"
#include "libsignal/extraction/contig_roles.hpp"
#include "libsignal/extraction/long_read_evidence.hpp"
#include "libsignal/extraction/reference_bases.hpp"

namespace svsignal {
namespace {

/// A block then covers about 5 kb at 30-fold depth and decodes in some tens of microseconds. Much smaller ones would
/// spend their gain on code tables.
constexpr std::size_t max_spans_per_block = 1024;
/// Noisy long reads have hundreds of gaps each.
constexpr std::size_t max_gaps_per_block = 8192;
/// A median needs no more than this from each batch.
constexpr std::size_t sampled_lengths_per_batch = 128;
constexpr double track_value_steps = 1 << 20;

constexpr std::size_t prefetched_records = 8;

/// Fetches the two parts of a record that are read for every one.
void prefetch(const Alignment& alignment) {
    __builtin_prefetch(alignment.packed_cigar);
    __builtin_prefetch(alignment.tags());
}

/// The block that the next span on `contig` goes into.
ContigSpans& open_block(Findings& findings, ContigId contig, std::size_t spans_per_block) {
    if (!findings.spans.empty()) {
        ContigSpans& last = findings.spans.back();
        const bool has_room = last.block.spans.size() < spans_per_block && last.block.gaps.size() < max_gaps_per_block;
        if (last.contig == contig && has_room) return last;
    }
    // A block that follows a full one is likely to fill too; among many small contigs, none is.
    const bool continues = findings.spans.empty() || findings.spans.back().contig == contig;
    ContigSpans& spans = findings.spans.emplace_back(ContigSpans{.contig = contig});
    if (continues) spans.block.spans.reserve(spans_per_block);
    return spans;
}

/// The bases that the mate, which starts at or after this read, covers too.
Interval mate_overlap(const Alignment& alignment, const CigarShape& shape, const Span& span) {
    const bool is_left =
        span.start < alignment.mate_start || (span.start == alignment.mate_start && alignment.has(BAM_FREAD2));
    if (span.fragment_bp == 0 || span.is_supplementary || !is_left || alignment.mate_start >= span.end) return {};
    return {alignment.mate_start, mate_end(alignment, shape.read_bp())};
}

LongGaps long_gaps_of(const EvidenceRead& read) {
    // No sequencing error is as long as this.
    constexpr Position min_gap_bp = 30;
    LongGaps gaps{.library = read.library};
    for (const auto [kind, length] : read.cigar) {
        if (length < min_gap_bp) continue;
        if (kind == CigarKind::insertion || kind == CigarKind::deletion) gaps.edits += length;
        if (kind == CigarKind::deletion) gaps.deleted_bp += length;
    }
    // Some aligners leave gaps out of NM, or write no such tag.
    if (gaps.edits > read.edits) gaps.edits = 0;
    return gaps;
}

}  // namespace

Examiner::Examiner(std::span<const AlignmentFile> files, const Contigs& contigs, const ReadGroups& groups,
                   const ExtractionOptions& options)
    : files_(files), contigs_(contigs), groups_(groups), options_(options), roles_(declared_roles(files.front())) {
    if (!options.filter.empty()) filter_ = expression_filter(options.filter);
    if (!options.regions.is_everything()) regions_ = options.regions.resolve(contigs);
}

Findings Examiner::examine(std::span<const Alignment> alignments, const ReadModel* model) const {
    const std::size_t spans_per_block = alignments.size() / (alignments.size() / max_spans_per_block + 1) + 1;
    const std::size_t length_stride = alignments.size() / sampled_lengths_per_batch + 1;
    std::size_t until_sampled = 0;
    Findings findings;
    if (model != nullptr) findings.artefacts.resize(model->judges.size());
    for (std::size_t index = 0; index < alignments.size(); ++index) {
        const Alignment& alignment = alignments[index];
        prefetch(alignments[std::min(index + prefetched_records, alignments.size() - 1)]);
        if (alignment.has(options_.excluded_flags)) continue;
        const bool is_placed = !alignment.has(BAM_FUNMAP) && alignment.contig != ContigId::none && alignment.start >= 0;
        const CigarShape shape = is_placed ? shape_of(alignment) : CigarShape{};
        const std::optional<std::uint16_t> library = groups_.library_of(alignment);
        if (!library || !passes_filters(alignment, shape)) continue;
        findings.used_libraries = std::max<std::size_t>(findings.used_libraries, *library + 1);
        if (shape.reference_bp == 0) {
            Span unmapped{.library = *library};
            if (model != nullptr) add_evidence(alignment, shape, *model, unmapped, findings);
            continue;
        }
        ContigSpans& spans = open_block(findings, alignment.contig, spans_per_block);
        add_span(alignment, shape, *library, spans);
        if (!alignment.has(BAM_FSUPPLEMENTARY) && until_sampled-- == 0) {
            findings.read_lengths.push_back({*library, shape.read_bp(), shape.operations});
            until_sampled = length_stride - 1;
        }
        if (model == nullptr) {
            if (shape.read_bp() < min_long_read_bp)
                add_end_clips(alignment, shape, spans.block.spans.back(), findings.end_clips);
            continue;
        }
        add_evidence(alignment, shape, *model, spans.block.spans.back(), findings);
        if (!options_.tracks.empty()) add_track_values(alignment, spans);
    }
    if (model != nullptr) tally(*model, findings);
    return findings;
}

void Examiner::tally(const ReadModel& model, Findings& findings) const {
    ReadsByPlace places;
    for (const ContigSpans& spans : findings.spans)
        tally_spans(spans.contig, spans.block.spans, places, findings.artefacts);
    tally_joins(findings.evidence, places, model.orientations, findings.artefacts);
    for (const EvidenceRead& read : findings.evidence) {
        if (!read.is_mapped) continue;
        const bool is_in_census = !read.is_supplementary && read.mapping_quality >= confident_mapping_quality;
        if (model.kind != InputKind::short_reads && is_in_census) findings.long_gaps.push_back(long_gaps_of(read));
        if (const auto wrap = wrap_of(read, contigs_[read.region.contig])) findings.wraps.push_back(*wrap);
    }
}

bool Examiner::passes_filters(const Alignment& alignment, const CigarShape& shape) const {
    if (shape.reference_bp > 0 && alignment.mapping_quality < options_.min_mapping_quality) return false;
    if (options_.subsample < 1 && std::ldexp(static_cast<double>(alignment.fragment()), -64) >= options_.subsample) {
        return false;
    }
    if (regions_ && alignment.contig != ContigId::none) {
        const Position end = alignment.start + std::max<Position>(shape.reference_bp, 1);
        if (!regions_->overlaps({alignment.contig, alignment.start, end})) return false;
    }
    return !filter_ || filter_(alignment);
}

void Examiner::add_span(const Alignment& alignment, const CigarShape& shape, std::uint16_t library,
                        ContigSpans& spans) const {
    const bool fits_bases = alignment.base_count == 0 ||
                            (shape.aligned_bp <= alignment.base_count && alignment.base_count <= shape.read_bp());
    if (!fits_bases || std::max(alignment.start + shape.reference_bp, shape.read_bp()) > max_position) {
        throw Error("{}: the CIGAR of read '{}' does not fit its bases or its contig; align the reads again",
                    files_[alignment.file].name(), alignment.name);
    }
    Span& span = spans.block.spans.emplace_back();
    span.library = library;
    outline(alignment, shape, span);
    const Interval overlap = options_.count_overlap_once ? mate_overlap(alignment, shape, span) : Interval{};
    if (shape.has_gaps || !overlap.empty()) add_gaps(alignment, options_.count_deletions, overlap, spans.block);
}

void Examiner::add_track_values(const Alignment& alignment, ContigSpans& spans) const {
    spans.track_values.resize(options_.tracks.size());
    for (std::size_t index = 0; index < options_.tracks.size(); ++index) {
        const TrackDefinition& track = options_.tracks[index];
        const double value = track.filter(alignment) ? track.value(alignment) : 0;
        if (!std::isfinite(value))
            throw Error("track '{}' has no finite value for read '{}'", track.name, alignment.name);
        spans.track_values[index].push_back(std::round(value * track_value_steps) / track_value_steps);
    }
}

bool Examiner::is_alt(ContigId contig) const {
    return contig != ContigId::none && roles_[index_of(contig)] == ContigRole::alt;
}

Alignment Examiner::spelled_out(const Alignment& alignment, std::vector<std::uint8_t>& room) const {
    if (alignment.has(BAM_FUNMAP) || alignment.contig == ContigId::none || !refers_to_reference(alignment))
        return alignment;
    if (options_.reference == nullptr) {
        throw Error("{}: read '{}' has '=' for the reference's bases; give the reference with -r",
                    files_[alignment.file].name(), alignment.name);
    }
    // Calling skips a contig that the reference lacks.
    const auto contig = options_.reference->contigs().find(contigs_[alignment.contig].name);
    return contig ? with_reference_bases(alignment, *options_.reference, *contig, room) : alignment;
}

/// The one place where the kinds of input part ways. `span` is empty for an unmapped read.
void Examiner::add_evidence(const Alignment& alignment, const CigarShape& shape, const ReadModel& model, Span& span,
                            Findings& findings) const {
    const bool is_short = model.kind == InputKind::short_reads;
    Trim trim;
    if (is_short) {
        trim = model.judges[span.library].judge(alignment, shape, span);
        if (!span.is_supplementary) findings.artefacts[span.library].add(trim, shape.reference_bp > 0);
        // An ALT-aware aligner puts a read on the primary contig where it can, and repeats it on the ALT. What lies on
        // the ALT alone is sequence that the primary locus lacks.
        if (shape.reference_bp > 0 && is_alt(alignment.contig)) {
            span.is_evidence = !span.is_supplementary && may_be_evidence(alignment) &&
                               (span.is_evidence || span.mapping == MappingClass::confident);
        }
    } else if (shape.reference_bp > 0) {
        judge_long_read(alignment, shape, span);
    }
    if (!span.is_evidence) return;

    std::vector<std::uint8_t> room;
    const Alignment spelled = spelled_out(alignment, room);
    EvidenceRead& read = findings.evidence.emplace_back(
        is_short ? short_read_evidence(spelled, span, contigs_, !options_.ignore_qualities)
                 : long_read_evidence(spelled, shape, span, contigs_));
    apply(trim, read);
    if (is_alt(alignment.contig)) return;
    std::erase_if(read.other_parts, [&](const SplitPart& part) { return is_alt(part.region.contig); });
}

}  // namespace svsignal
