#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "callers/pipeline/pipeline.hpp"
#include "libsignal/formats/region_selection.hpp"
#include "tools/cli/command.hpp"
#include "tools/program.hpp"

namespace svsignal {

/// The options that say how many copies of each contig a sample has, for each command that genotypes.
class PloidyArguments {
public:
    void add_to(Command& command);
    [[nodiscard]] PloidyOptions options(const Contigs& contigs, const Observer& observer) const;

private:
    int copies_ = 2;
    std::filesystem::path pedigree_;
    std::filesystem::path pseudoautosomal_;
    std::vector<std::string> sex_contigs_;
};

/// The options that say what is called, for each command that calls.
class CallingArguments {
public:
    void add_to(Command& command);
    /// Reads every file that the options name, so that a bad one is found before any work. The callers are those on
    /// offer: pass them through `choose_callers` with `caller_names`.
    [[nodiscard]] CallOptions options(const Methods& methods, const Contigs& contigs, const Observer& observer) const;
    [[nodiscard]] const std::vector<std::string>& caller_names() const { return callers_; }

private:
    std::vector<std::string> callers_;
    std::filesystem::path candidates_;
    std::filesystem::path supercontigs_;
    RegionSelection regions_;
    bool keep_rejected_ = false;
    PloidyArguments ploidy_;
    RecordStyle style_;
};

/// Throws if the ending of `output` promises another format than VCF or BCF.
void require_vcf_name(const std::filesystem::path& output);

}  // namespace svsignal
