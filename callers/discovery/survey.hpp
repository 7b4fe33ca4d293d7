#pragma once

#include <string>
#include <vector>

#include "callers/variant.hpp"

namespace svsignal {

class Window;

/// A junction that short reads show, before any caller has said what it is part of.
struct Sighting {
    Junction junction;
    std::vector<Witness> witnesses;
};

/// What short reads show in one window.
struct SurveyResult {
    /// Those that are no part of one of the insertions.
    std::vector<Sighting> junctions;
    std::vector<Variant> insertions;
};

/// Clusters the evidence reads of the window's candidates, assembles each locus and reads the junctions off the
/// contigs. Discordant pairs stand in where no contig crosses a junction.
[[nodiscard]] SurveyResult survey_window(const Window& window);

/// The predictors that lead to every kind of junction. Callers that use the survey all list these, since one event
/// can look like another until the other junctions at its place are known.
[[nodiscard]] std::vector<std::string> survey_predictors();

}  // namespace svsignal
