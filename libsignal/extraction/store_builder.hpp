#pragma once

#include <filesystem>
#include <vector>

#include "libsignal/extraction/depth_census.hpp"
#include "libsignal/extraction/examiner.hpp"
#include "libsignal/extraction/provenance.hpp"
#include "libsignal/store/read_keys.hpp"
#include "libsignal/store/store_writer.hpp"

namespace svsignal {

/// Findings with their blocks compressed, which is the part of writing that can be done in parallel.
struct EncodedFindings {
    EncodedFindings() = default;
    EncodedFindings(Findings from, std::span<const ContigRole> roles);

    /// Without its evidence.
    Findings findings;
    std::vector<EncodedBlock> span_blocks;
    std::vector<EncodedBlock> evidence_blocks;
    /// For each of `evidence_blocks`.
    std::vector<std::vector<ReadKey>> read_keys;
};

/// Gathers the findings of all batches into a store, and measures the sample as they pass.
class StoreBuilder {
public:
    /// All but `output` must outlive the builder. `source` names the input in messages.
    StoreBuilder(const std::filesystem::path& output, const AlignmentFile& source, const ReadGroups& groups,
                 const ExtractionOptions& options, std::vector<ContigRole> declared_roles);

    /// In the order of the file.
    void add(const EncodedFindings& encoded);
    /// Settles the models of the libraries and publishes the store.
    Sample finish(InputKind kind, Provenance& provenance, const Observer& observer);

private:
    void add_custom_runs(const ContigSpans& spans);
    [[nodiscard]] std::vector<Region> extents() const;
    void set_artefacts(Sample& sample) const;

    const AlignmentFile& source_;
    const ReadGroups& groups_;
    const ExtractionOptions& options_;
    StoreWriter writer_;
    LibraryCensus libraries_;
    std::vector<ArtefactTally> artefacts_;
    std::vector<ContigRole> roles_;
    std::vector<Region> wraps_;
    /// The primary records on ALT contigs, less the supplementary ones.
    std::int64_t excess_on_alts_ = 0;
    DepthCensus depth_;
    ReadKeySorter read_keys_;
    std::vector<RunRecorder> custom_tracks_;
    /// For each contig; empty without reads.
    std::vector<Interval> extents_;
    /// One more than the greatest library of any read.
    std::size_t used_libraries_ = 0;
};

}  // namespace svsignal
