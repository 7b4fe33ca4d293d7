#pragma once

#include <vector>

#include "callers/caller.hpp"
#include "libsignal/extraction/track_definition.hpp"
#include "predictors/predictor.hpp"

namespace svsignal {

/// What the commands work with. A program of one's own adds to the lists, or replaces their members.
struct Methods {
    /// Extracted besides the standard tracks, which every store has.
    std::vector<TrackDefinition> tracks;
    std::vector<Predictor> predictors = standard_predictors();
    Callers callers = standard_callers();
};

/// All of the `svsignal` executable: runs the command that the arguments name, prints any failure, and gives the exit
/// status. No two members of a list may share a name.
[[nodiscard]] int run_program(int argc, char** argv, const Methods& methods = {});

}  // namespace svsignal
