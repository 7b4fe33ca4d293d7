#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "predictors/predictor.hpp"

namespace svsignal {

struct CandidateFile {
    std::filesystem::path path = "-";
    /// `bed` or `vcf`; empty to go by the ending of the path.
    std::string format;
    /// Gives VCF its REF bases, which are N without it. Must number contigs as the candidates do.
    const Reference* reference = nullptr;
    /// For the header of a VCF.
    std::string command_line;
};

/// Writes sorted candidates as BED, with the predictor's name and the score as columns 4 and 5, or as VCF.
void write_candidates(std::span<const Candidate> candidates, const Predictor& predictor, const Contigs& contigs,
                      const CandidateFile& file);

}  // namespace svsignal
