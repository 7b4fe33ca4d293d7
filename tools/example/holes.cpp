// svsignal with one more track, predictor and caller, which together find deletions of both copies:
//
//     holes run -r ref.fa -o out --callers hole sample.bam

#include <algorithm>
#include <memory>
#include <vector>

#include <tools/program.hpp>

namespace {

using namespace svsignal;

/// The depth of the reads whose place is beyond doubt.
TrackDefinition anchored_track() {
    return {.name = "anchored",
            .filter = [](const Alignment& read) { return read.mapping_quality >= confident_mapping_quality; },
            .description = "confident reads, version 1"};
}

/// The stretches between two runs of the track, each scored by its length.
std::vector<Candidate> find_holes(const PredictorInput& input) {
    const Track& anchored = input.tracks[0];
    std::vector<Candidate> holes;
    for (std::size_t run = 1; run < anchored.size(); ++run) {
        const Region hole{input.region.contig, anchored[run - 1].end, anchored[run].start};
        if (hole.length() >= min_variant_bp) holes.push_back({hole, static_cast<double>(hole.length())});
    }
    return holes;
}

Predictor holes_predictor() {
    return {.name = "holes",
            .summary = "Stretches that no confident read covers",
            .tracks = {"anchored"},
            .predict = find_holes,
            .variant_type = "DEL"};
}

/// Reads that end at the cuts are clipped there. At the edge of a repeat, they only lose their mapping quality.
int clipped_reads_around(const Region& hole, const Store& store) {
    const std::vector<Span> spans = store.spans(hole.padded(1));
    return static_cast<int>(std::ranges::count_if(spans, &Span::is_clipped));
}

class HoleCaller final : public Caller {
public:
    Description describe() const override {
        return {
            .name = "hole", .summary = "Deletions of both copies, where reads are missing", .predictors = {"holes"}};
    }

    /// Only proposes. The pipeline merges the samples' proposals, genotypes everybody and rejects what is false.
    std::vector<Variant> call(const Window& window) const override {
        std::vector<Variant> deletions;
        for (std::size_t sample = 0; sample < window.sample_count(); ++sample) {
            for (const Interval& candidate : window.candidates(sample, "holes")) {
                // Neighbouring windows see this candidate too, and only one should speak for it.
                if (!window.region().interval().contains(candidate.start)) continue;
                const Region hole{window.region().contig, candidate.start, candidate.end};
                const int reads = clipped_reads_around(hole, window.store(sample));
                if (reads == 0) continue;
                const Junction junction{.first = {hole.contig, hole.start, Side::left},
                                        .second = {hole.contig, hole.end, Side::right}};
                deletions.push_back(variant_of(VariantType::deletion, junction, {{sample, reads}}));
            }
        }
        return deletions;
    }
};

}  // namespace

int main(int argc, char** argv) {
    Methods methods;
    methods.tracks.push_back(anchored_track());
    methods.predictors.push_back(holes_predictor());
    methods.callers.push_back(std::make_shared<HoleCaller>());
    return run_program(argc, argv, methods);
}
