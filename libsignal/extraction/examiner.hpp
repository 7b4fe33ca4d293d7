#pragma once

#include <span>
#include <vector>

#include "libsignal/extraction/artefact_tally.hpp"
#include "libsignal/extraction/clip_sample.hpp"
#include "libsignal/extraction/library_census.hpp"
#include "libsignal/extraction/read_groups.hpp"
#include "libsignal/extraction/short_read_evidence.hpp"
#include "libsignal/track/region_set.hpp"

namespace svsignal {

/// What is known of the reads before they have all been seen, and decides which of them are evidence.
struct ReadModel {
    InputKind kind = InputKind::short_reads;
    /// One for each library.
    std::vector<ShortReadJudge> judges;
    std::vector<PairOrientation> orientations;
};

/// One block's worth of spans.
struct ContigSpans {
    ContigId contig = ContigId::none;
    SpanBlock block;
    /// For each custom track, the value of each span.
    std::vector<std::vector<double>> track_values;
};

/// What a batch of alignments adds to the store, in the order of the file.
struct Findings {
    std::vector<ContigSpans> spans;
    std::vector<EvidenceRead> evidence;
    /// Of a sample of the reads.
    std::vector<ReadLength> read_lengths;
    /// Only without a model.
    std::vector<EndClip> end_clips;
    /// Only with one: a tally for each library, and the reads that may show a contig to be circular.
    std::vector<ArtefactTally> artefacts;
    std::vector<Region> wraps;
    std::vector<LongGaps> long_gaps;
    /// One more than the greatest library of any read.
    std::size_t used_libraries = 0;
};

/// Filters alignments and turns them into the store's records. Thread-safe.
class Examiner {
public:
    /// All of these must outlive the examiner.
    Examiner(std::span<const AlignmentFile> files, const Contigs& contigs, const ReadGroups& groups,
             const ExtractionOptions& options);

    /// Without a model, finds only what it takes to make one.
    [[nodiscard]] Findings examine(std::span<const Alignment> alignments, const ReadModel* model) const;
    /// Those that the options select; nothing for the whole genome.
    [[nodiscard]] const std::optional<RegionSet>& regions() const { return regions_; }
    /// For each contig, as the header declares it.
    [[nodiscard]] const std::vector<ContigRole>& roles() const { return roles_; }

private:
    [[nodiscard]] bool passes_filters(const Alignment& alignment, const CigarShape& shape) const;
    void add_span(const Alignment& alignment, const CigarShape& shape, std::uint16_t library, ContigSpans& spans) const;
    void add_track_values(const Alignment& alignment, ContigSpans& spans) const;
    void add_evidence(const Alignment& alignment, const CigarShape& shape, const ReadModel& model, Span& span,
                      Findings& findings) const;
    [[nodiscard]] bool is_alt(ContigId contig) const;
    [[nodiscard]] Alignment spelled_out(const Alignment& alignment, std::vector<std::uint8_t>& room) const;
    void tally(const ReadModel& model, Findings& findings) const;

    std::span<const AlignmentFile> files_;
    const Contigs& contigs_;
    const ReadGroups& groups_;
    const ExtractionOptions& options_;
    std::vector<ContigRole> roles_;
    ReadFilter filter_;
    std::optional<RegionSet> regions_;
};

}  // namespace svsignal
