#pragma once

#include <span>
#include <string>

#include "predictors/depth_model.hpp"
#include "tools/report/genome_axis.hpp"

namespace svsignal::report {

/// A row of copy numbers for each model, which belongs to the store of its rank. Empty if the stores hold only slices
/// of the genome.
[[nodiscard]] std::string draw_copy_numbers(std::span<const Store> stores, std::span<const DepthModel> models,
                                            const GenomeAxis& axis);

}  // namespace svsignal::report
