#pragma once

#include "callers/discovery/loci.hpp"
#include "callers/discovery/survey.hpp"
#include "callers/samples/cohort.hpp"

namespace svsignal {

/// The junctions and insertions that assembly finds at `locus`. The samples with the strongest clues are assembled
/// together; those whose clues this leaves unexplained get further rounds, so that a rare allele survives a common one.
[[nodiscard]] SurveyResult assemble_locus(const Locus& locus, const Cohort& cohort);

}  // namespace svsignal
