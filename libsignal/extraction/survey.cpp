#include "libsignal/extraction/survey.hpp"

#include "libsignal/error.hpp"

namespace svsignal {
namespace {

/// These place a library's bounds to a twentieth of its deviation.
constexpr std::int64_t enough_pairs_per_library = 5000;
/// These reach beyond the first 100 kb of a genome, which may be telomere.
constexpr std::int64_t enough_pairs = 15'000;
/// Bounds the memory of the batches that are held back.
constexpr std::size_t max_held_batches = 20;
/// Revisiting is serial work, so it takes only a sample.
constexpr std::size_t batches_per_revisit = 32;

}  // namespace

Survey::Survey(const Examiner& examiner, const ReadGroups& groups, const ExtractionOptions& options)
    : examiner_(examiner),
      groups_(groups),
      options_(options),
      census_(groups.libraries(), options.fragment_size),
      clips_(groups.libraries().size()),
      is_final_(groups.libraries().size()) {}

void Survey::add(std::span<const Alignment> alignments) {
    const Findings findings = examiner_.examine(alignments, nullptr);
    for (const ContigSpans& spans : findings.spans) census_.add(spans.block.spans);
    census_.add(findings.read_lengths);
    for (const EndClip& clip : findings.end_clips) {
        if (!is_final_[clip.library]) clips_[clip.library].add(clip);
    }
    ++batches_;
}

bool Survey::has_seen_enough() const {
    constexpr std::size_t enough_batches_of_long_reads = 4;
    if (batches_ >= enough_batches_of_long_reads && kind() != InputKind::short_reads) return true;
    return batches_ >= max_held_batches || census_.pairs() >= enough_pairs;
}

void Survey::settle(std::string_view source) {
    if (options_.is_assembly && census_.pairs() > 0) {
        throw Error("{}: holds paired reads, not the contigs of an assembly; leave out --assembly", source);
    }
    update_model(options_.is_assembly ? InputKind::assembly : kind());
}

void Survey::revisit(std::span<const Alignment> alignments) {
    const bool is_open = std::find(is_final_.begin(), is_final_.end(), false) != is_final_.end();
    if (model_->kind != InputKind::short_reads || !is_open) return;
    const auto is_paired = [](const Alignment& alignment) { return alignment.has(BAM_FPAIRED); };
    const bool is_urgent =
        census_.pairs() < enough_pairs_per_library && std::any_of(alignments.begin(), alignments.end(), is_paired);
    if (!is_urgent && (batches_ + 1) % batches_per_revisit != 0) {
        ++batches_;
        return;
    }
    add(alignments);
    update_model(model_->kind);
}

void Survey::update_model(InputKind kind) {
    ReadModel model{.kind = kind};
    const std::vector<Library> libraries = census_.libraries();
    for (std::size_t index = 0; index < libraries.size(); ++index) {
        model.judges.push_back(is_final_[index] ? model_->judges[index]
                                                : ShortReadJudge(libraries[index], clips_[index].technical_ends(),
                                                                 !options_.ignore_qualities));
        model.orientations.push_back(libraries[index].orientation);
        is_final_[index] = census_.pairs(index) >= enough_pairs_per_library;
    }
    model_ = std::make_shared<const ReadModel>(std::move(model));
}

}  // namespace svsignal
