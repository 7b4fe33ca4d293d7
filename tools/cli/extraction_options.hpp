#pragma once

#include <optional>
#include <string>
#include <vector>

#include "libsignal/extraction/options.hpp"
#include "tools/cli/command.hpp"

namespace svsignal {

/// The options that say how alignments are read, for each command that extracts.
class ExtractionArguments {
public:
    void add_to(Command& command);
    /// Valid once the command runs. The sample, the reference and the regions are left to the command. The
    /// `tracks` come before any that the user asks for.
    [[nodiscard]] ExtractionOptions options(const std::vector<TrackDefinition>& tracks) const;

private:
    ExtractionOptions options_;
    std::string excluded_flags_ = "SECONDARY,QCFAIL,DUP";
    std::optional<int> fragment_bp_;
    std::optional<double> fragment_deviation_bp_;
    std::vector<std::string> tracks_;
};

}  // namespace svsignal
