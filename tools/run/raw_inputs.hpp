#pragma once

#include "tools/run/main_job.hpp"

namespace svsignal {

/// The job's inputs, with the unaligned reads or contigs of each sample or haplotype replaced by a sorted BAM that is
/// made in its folder. The files of a library's two ends and of its lanes are one sample.
[[nodiscard]] std::vector<std::filesystem::path> align_raw_inputs(const Job& job, const Reference& reference,
                                                                  const Observer& observer);

}  // namespace svsignal
