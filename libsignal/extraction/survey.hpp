#pragma once

#include <memory>

#include "libsignal/extraction/examiner.hpp"

namespace svsignal {

/// Models the reads from the first of them, since a stream cannot be read twice and evidence must be chosen as it
/// passes. A library keeps its first sound model, so that both reads of a pair are judged alike.
class Survey {
public:
    /// All of these must outlive the survey.
    Survey(const Examiner& examiner, const ReadGroups& groups, const ExtractionOptions& options);

    /// For the batches that are held back at the start, until `has_seen_enough`.
    void add(std::span<const Alignment> alignments);
    [[nodiscard]] bool has_seen_enough() const;
    /// Throws if the reads are not of the kind that the options claim.
    void settle(std::string_view source);

    /// For each later batch, in order: a library may come late, or the first reads may all be of a repeat.
    void revisit(std::span<const Alignment> alignments);
    [[nodiscard]] const std::shared_ptr<const ReadModel>& model() const { return model_; }

private:
    [[nodiscard]] InputKind kind() const { return census_.kind(groups_.platform()); }
    void update_model(InputKind kind);

    const Examiner& examiner_;
    const ReadGroups& groups_;
    const ExtractionOptions& options_;
    LibraryCensus census_;
    std::vector<ClipSample> clips_;
    std::size_t batches_ = 0;
    std::vector<bool> is_final_;
    std::shared_ptr<const ReadModel> model_;
};

}  // namespace svsignal
