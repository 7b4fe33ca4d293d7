#include "libsignal/extraction/store_builder.hpp"

#include "libsignal/error.hpp"
#include "libsignal/extraction/contig_roles.hpp"
#include "libsignal/store/reference_fit.hpp"

namespace svsignal {
namespace {

/// A haplotype covers the reference once; this leaves room for files that hold both, and for duplicated contigs.
constexpr double max_depth_per_haplotype = 4;

}  // namespace

EncodedFindings::EncodedFindings(Findings from, std::span<const ContigRole> roles) : findings(std::move(from)) {
    for (const ContigSpans& spans : findings.spans) span_blocks.push_back(encode_spans(spans.contig, spans.block));
    const std::vector<EvidenceRead> reads = std::move(findings.evidence);
    for (auto first = reads.begin(); first != reads.end();) {
        const auto contig_end = std::partition_point(
            first, reads.end(), [&](const EvidenceRead& read) { return read.region.contig == first->region.contig; });
        const std::ptrdiff_t blocks = (contig_end - first - 1) / max_evidence_per_block + 1;
        const auto end = first + (contig_end - first) / blocks;
        evidence_blocks.push_back(encode_evidence({first, end}));
        const ContigId contig = first->region.contig;
        const bool is_on_alt = contig != ContigId::none && roles[index_of(contig)] == ContigRole::alt;
        read_keys.push_back(keys_of_block({first, end}, is_on_alt));
        first = end;
    }
}

StoreBuilder::StoreBuilder(const std::filesystem::path& output, const AlignmentFile& source, const ReadGroups& groups,
                           const ExtractionOptions& options, std::vector<ContigRole> declared_roles)
    : source_(source),
      groups_(groups),
      options_(options),
      writer_(output, options.tracks.size()),
      libraries_(groups.libraries(), options.fragment_size),
      artefacts_(groups.libraries().size()),
      roles_(std::move(declared_roles)),
      depth_(writer_, source.contigs(), roles_),
      extents_(source.contigs().size()) {
    for (std::size_t track = 0; track < options.tracks.size(); ++track) {
        custom_tracks_.emplace_back(writer_, custom_track_part(track));
    }
}

void StoreBuilder::add(const EncodedFindings& encoded) {
    const auto write = [&](Part part, const EncodedBlock& block) {
        writer_.add(part, block);
        if (block.region.contig == ContigId::none) return;
        const Contig& contig = source_.contigs()[index_of(block.region.contig)];
        Interval& extent = extents_[index_of(block.region.contig)];
        if (extent.empty()) {
            if (options_.reference != nullptr) check_contig_length(source_.name(), contig, *options_.reference);
            extent.start = contig.length;
        }
        extent = {std::min(extent.start, block.region.start), std::clamp(block.region.end, extent.end, contig.length)};
    };
    for (const EncodedBlock& block : encoded.span_blocks) write(Part::spans, block);
    for (const EncodedBlock& block : encoded.evidence_blocks) write(Part::evidence, block);
    for (const std::vector<ReadKey>& keys : encoded.read_keys) read_keys_.add_block(keys);
    for (const ContigSpans& spans : encoded.findings.spans) {
        libraries_.add(spans.block.spans);
        depth_.add(spans.contig, spans.block);
        add_custom_runs(spans);
        if (roles_[index_of(spans.contig)] != ContigRole::alt) continue;
        for (const Span& span : spans.block.spans) excess_on_alts_ += span.is_supplementary ? -1 : 1;
    }
    libraries_.add(encoded.findings.read_lengths);
    libraries_.discount(encoded.findings.long_gaps);
    for (std::size_t library = 0; library < artefacts_.size(); ++library) {
        artefacts_[library] += encoded.findings.artefacts[library];
    }
    wraps_.insert(wraps_.end(), encoded.findings.wraps.begin(), encoded.findings.wraps.end());
    used_libraries_ = std::max(used_libraries_, encoded.findings.used_libraries);
}

void StoreBuilder::add_custom_runs(const ContigSpans& spans) {
    for (std::size_t track = 0; track < custom_tracks_.size(); ++track) {
        spans.block.for_each_stretch([&](const Span& span, Interval stretch) {
            const double value = spans.track_values[track][&span - spans.block.spans.data()];
            custom_tracks_[track].add(spans.contig, {stretch.start, stretch.end, value}, span.start);
        });
    }
}

std::vector<Region> StoreBuilder::extents() const {
    std::vector<Region> extents;
    for (std::size_t contig = 0; contig < extents_.size(); ++contig) {
        const Interval extent = extents_[contig];
        if (!extent.empty()) extents.push_back({contig_at(contig), extent.start, extent.end});
    }
    return extents;
}

void StoreBuilder::set_artefacts(Sample& sample) const {
    for (std::size_t library = 0; library < sample.libraries.size(); ++library) {
        Artefacts& rates = sample.libraries[library].artefacts.emplace(artefacts_[library].rates());
        // The molecules of an amplicon all have the same ends, and so do long ones that an enzyme has cut. Spans do
        // not tell which copies have the flag.
        const bool is_sheared = sample.design != Design::amplicons && sample.kind == InputKind::short_reads;
        if (!is_sheared || (options_.excluded_flags & BAM_FDUP) == 0) rates.unmarked_duplicates = 0;
    }
}

Sample StoreBuilder::finish(InputKind kind, Provenance& provenance, const Observer& observer) {
    depth_.finish();
    for (RunRecorder& track : custom_tracks_) track.finish();
    Catalogue catalogue{.contigs = source_.contigs(), .extents = extents()};
    if (options_.reference != nullptr) {
        (void)fit_to_reference(source_.name(), catalogue.contigs, catalogue.extents, *options_.reference);
    }
    Sample sample{.name = groups_.sample(),
                  .kind = kind,
                  .libraries = libraries_.libraries(observer),
                  .depth = depth_.typical_depth(),
                  .covered_bp = depth_.covered_bp()};
    if (options_.is_assembly && sample.depth > max_depth_per_haplotype * static_cast<double>(sample.libraries.size())) {
        throw Error("{}: has a depth of {:.0f}, so it holds reads and not an assembly; leave out --assembly",
                    source_.name(), sample.depth);
    }
    if (groups_.has_spare_library() && used_libraries_ < sample.libraries.size()) sample.libraries.pop_back();
    if (kind != InputKind::assembly) {
        sample.design = depth_.design();
        set_artefacts(sample);
    }
    // The reads of an amplicon across a duplication's junction end where their extent does too.
    if (!is_targeted(sample.design)) close_circles(wraps_, catalogue.extents, kind, roles_);
    catalogue.roles = roles_;
    if (excess_on_alts_ > 0) {
        observer.warn(fmt::format(
            "sample '{}': most reads on ALT contigs have no place on the primary ones, so their variants are missed; "
            "align to a reference without ALT contigs, or with ALT-aware BWA",
            sample.name));
    }
    catalogue.sample = sample;
    for (const TrackDefinition& track : options_.tracks) catalogue.custom_tracks.push_back(track.name);
    read_keys_.finish([&](const EncodedBlock& block) { writer_.add_to_read_index(block); });
    catalogue.read_index = {.left_out = read_keys_.left_out()};
    if (sample.covered_bp == 0) {
        observer.warn(
            fmt::format("no read counts for sample '{}'; check the input, and the flags, mapping quality and regions "
                        "that select reads",
                        sample.name));
    }
    // Last, so that it holds every warning.
    catalogue.provenance = provenance.text();
    writer_.finish(std::move(catalogue));
    return sample;
}

}  // namespace svsignal
