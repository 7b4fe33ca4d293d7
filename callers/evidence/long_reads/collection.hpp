#pragma once

#include <span>
#include <vector>

#include "callers/evidence/long_reads/split_read.hpp"

namespace svsignal {

/// The signatures with a cut in `region` that the trusted ones among `examined` show, each once. They are among
/// `loaded`, evidence of `sample`, whose store gives any bases that lie in no loaded record of a split read.
[[nodiscard]] std::vector<Signature> collect_signatures(std::span<const EvidenceRead* const> examined,
                                                        std::span<const EvidenceRead> loaded, const Region& region,
                                                        const Cohort& cohort, std::size_t sample, Detail detail = {});

}  // namespace svsignal
