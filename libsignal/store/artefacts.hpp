#pragma once

#include <array>
#include <string_view>

#include "libsignal/observer.hpp"
#include "libsignal/store/sample.hpp"

namespace svsignal {

/// A strand folds back on itself within this.
inline constexpr Position fold_reach_bp = 1000;

/// One field of `Artefacts`, for code that stores or reports them all.
struct ArtefactKind {
    /// Its name in stores and in JSON.
    std::string_view key;
    double Artefacts::* rate;
    /// A share of the reads that a sound library stays below.
    double high_rate;
    /// Completes "3% of the reads ...".
    std::string_view symptom;
    std::string_view advice;
};

inline constexpr std::array artefact_kinds{
    ArtefactKind{"fold_backs", &Artefacts::fold_backs, 0.005, "are fold-back chimeras",
                 "short inversions and inverted insertions need more support"},
    ArtefactKind{"chimeras", &Artefacts::chimeras, 0.05, "are chimeras of unrelated places",
                 "stray mates count for less as support"},
    ArtefactKind{"unmarked_duplicates", &Artefacts::unmarked_duplicates, 0.05, "are duplicates without the flag",
                 "copies count once as support, but mark duplicates for true depths"},
    ArtefactKind{"poly_g", &Artefacts::poly_g, 0.01, "end in poly-G", "those bases are ignored"},
    ArtefactKind{"adapters", &Artefacts::adapters, 0.1, "run into the adapter", "those bases are ignored"},
    ArtefactKind{"technical_ends", &Artefacts::technical_ends, 0.1, "start or end with a barcode or primer",
                 "those bases are ignored"},
};

/// The share of all the sample's reads; 0 where it was not measured.
[[nodiscard]] double artefact_rate(const Sample& sample, double Artefacts::* rate);

/// The sample's depth with each molecule counted once.
[[nodiscard]] inline double unique_depth(const Sample& sample) {
    return sample.depth * (1 - artefact_rate(sample, &Artefacts::unmarked_duplicates));
}

/// The depth that a search for candidates must reckon with. In targeted data that is the depth at the edge of a
/// target, where most breakpoints within reach lie.
[[nodiscard]] double search_depth(const Sample& sample);

/// Warns of each high artefact rate, and of reads that were not meant to cover a whole genome.
void warn_of_limits(const Sample& sample, const Observer& observer);

}  // namespace svsignal
