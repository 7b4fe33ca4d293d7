#pragma once

#include <string>

#include "tools/report/genome_axis.hpp"

namespace svsignal::report {

/// The genome as a circle, with the density of passing calls around it and a chord for each distant adjacency.
[[nodiscard]] std::string draw_circle(const CallList& list, const GenomeAxis& axis);

}  // namespace svsignal::report
