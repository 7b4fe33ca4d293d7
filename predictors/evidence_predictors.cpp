#include <algorithm>
#include <cmath>
#include <utility>

#include "libsignal/store/artefacts.hpp"
#include "predictors/standard_predictors.hpp"

// These tracks count reads over their aligned bases, so each read is a step up where it starts and a step down where it
// ends. Counting steps, not depth, finds reads that agree without overlapping.

namespace svsignal {
namespace {

/// One read alone is as likely a chimera.
constexpr double min_agreeing_reads = 2;
/// Chance rarely clips reads at one base, so an eighth of a heterozygous variant's reads is enough.
constexpr double clip_share_of_depth = 1.0 / 16;
/// Reads that merely lie near one another must be a fifth of them.
constexpr double pile_share_of_depth = 1.0 / 10;
/// Errors beside a junction move the clip by a few bases.
constexpr Position clip_scatter_bp = 8;
/// Well under a gap of 30 bases, since other reads that end at the same base take their own edits off the step.
constexpr double min_unusual_edits = 12;
/// Nor does a read stand out with less than this multiple of its library's usual edits.
constexpr double unusual_edits_factor = 3;

/// Numbers of reads, each on one base, by position. Unlike in a `Track`, neighbours stay apart and may coincide.
using Marks = std::vector<Run>;

double needed_reads(const Sample& sample, double share_of_depth) {
    return std::max(min_agreeing_reads, std::round(share_of_depth * search_depth(sample)));
}

/// The steps of one direction: +1 for those up, -1 for those down. Unlike `edges`, this costs next to nothing for the
/// many small steps of a dense track.
Marks steps_of(const Track& track, int direction, double threshold = 0) {
    Marks marks;
    const auto note = [&](Position at, double step) {
        if (direction * step > threshold && at > 0) marks.push_back({at, at + 1, std::abs(step)});
    };
    Run last;
    for (const Run& run : track) {
        if (run.start > last.end) note(last.end, -std::exchange(last.value, 0));
        note(run.start, run.value - last.value);
        last = run;
    }
    note(last.end, -last.value);
    return marks;
}

Marks read_starts(const Track& track) {
    Marks marks = steps_of(track, +1);
    if (!track.empty() && track.front().start == 0) marks.insert(marks.begin(), {0, 1, track.front().value});
    return marks;
}

Marks merged(const Marks& first, const Marks& second) {
    Marks both(first.size() + second.size());
    std::merge(first.begin(), first.end(), second.begin(), second.end(), both.begin(),
               [](const Run& a, const Run& b) { return a.start < b.start; });
    return both;
}

struct Crowd {
    double min_reads = 0;
    Position within_bp = 0;
    /// How far a read reaches beyond its mark.
    Position tail_bp = 0;
};

/// Each stretch from one mark back to the furthest within reach, if it has enough reads. They may overlap.
Marks crowds(const Marks& marks, const Crowd& crowd) {
    Marks found;
    double reads = 0;
    auto first = marks.begin();
    for (const Run& last : marks) {
        reads += last.value;
        for (; last.start - first->start > crowd.within_bp; ++first) reads -= first->value;
        if (reads >= crowd.min_reads) found.push_back({first->start, last.end + crowd.tail_bp, reads});
    }
    return found;
}

/// Joins the crowds that touch, and scores each by its densest part.
std::vector<Candidate> joined(const Marks& stretches, const PredictorInput& input) {
    Marks disjoint;
    for (const Run& stretch : stretches) {
        if (disjoint.empty() || stretch.start > disjoint.back().end) disjoint.push_back(stretch);
        disjoint.back().end = std::max(disjoint.back().end, stretch.end);
        disjoint.back().value = std::max(disjoint.back().value, stretch.value);
    }
    return candidates_of(disjoint, input);
}

Crowd pile_within(Position within_bp, const Sample& sample) {
    return {needed_reads(sample, pile_share_of_depth), within_bp, read_length_bp(sample)};
}

std::vector<Candidate> clip_edges(const PredictorInput& input) {
    const Crowd crowd{needed_reads(input.sample, clip_share_of_depth), clip_scatter_bp};
    const Track& clipped = input.tracks[0];
    return joined(merged(crowds(steps_of(clipped, +1), crowd), crowds(steps_of(clipped, -1), crowd)), input);
}

std::vector<Candidate> discordant_pairs(const PredictorInput& input) {
    const Crowd crowd = pile_within(fragment_reach_bp(input.sample), input.sample);
    return joined(crowds(read_starts(input.tracks[0]), crowd), input);
}

/// The reads with a long gap or many mismatches. Without NM tags, any read with a gap must stand in for them.
Marks poorly_aligned_reads(const Track& edit_distance, const Track& cigar_complex, const Sample& sample) {
    double unusual_edits = min_unusual_edits;
    for (const Library& library : sample.libraries) {
        if (library.reads > 0 && library.error_rate == 0) return read_starts(cigar_complex);
        unusual_edits = std::max(unusual_edits, unusual_edits_factor * library.error_rate * library.read_length_bp);
    }
    Marks marks = steps_of(edit_distance, +1, unusual_edits);
    // Several such reads may start at one base.
    for (Run& mark : marks) mark.value = std::max(1.0, std::floor(mark.value / (2 * unusual_edits)));
    return marks;
}

/// Piles rather than edges, because at a blunt insertion the reads clipped on the right end just where those clipped on
/// the left begin, and the two edges cancel.
std::vector<Candidate> insertion_sites(const PredictorInput& input) {
    const Sample& sample = input.sample;
    const Marks crossing =
        merged(read_starts(input.tracks[0]), poorly_aligned_reads(input.tracks[1], input.tracks[2], sample));
    const Marks flanking = merged(read_starts(input.tracks[3]), read_starts(input.tracks[4]));
    return joined(merged(crowds(crossing, pile_within(read_length_bp(sample), sample)),
                         crowds(flanking, pile_within(fragment_reach_bp(sample), sample))),
                  input);
}

}  // namespace

std::vector<Predictor> evidence_predictors() {
    return {
        {"clip-edges", "Bases at which several clipped reads start or end", {"clipped"}, clip_edges},
        {"long-pairs", "Pairs too far apart, as across a deletion", {"insert-long"}, discordant_pairs},
        {"short-pairs", "Pairs too close together, as across an insertion", {"insert-short"}, discordant_pairs},
        {"everted-pairs", "Pairs that face outwards, as at a tandem duplication", {"everted"}, discordant_pairs},
        {"same-strand-pairs", "Pairs on one strand, as at an inversion", {"same-strand"}, discordant_pairs},
        {"interchromosomal-pairs", "Reads with mates on other contigs", {"interchromosomal"}, discordant_pairs},
        {"insertion-sites",
         "Piles of clipped or gapped reads, unmapped mates or short pairs",
         {"clipped", "edit-distance", "cigar-complex", "mate-unmapped", "insert-short"},
         insertion_sites},
    };
}

}  // namespace svsignal
