#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "libsignal/io/scratch_file.hpp"
#include "tools/callsets/cohort/site.hpp"

namespace svsignal::cohort {

/// The ranks of the trios whose child carries the allele while both parents are called without it, and whose three
/// GQs reach `least_quality`. A site with no GQ at all is judged on its genotypes alone.
[[nodiscard]] std::vector<std::size_t> find_de_novo(const Site& site, std::span<const Trio> trios, int least_quality);

/// Collects records in any order, and writes them as a sorted, indexed VCF that declares all they use. They wait on
/// disk, since one record of a large cohort takes a megabyte.
class DeNovoWriter {
public:
    DeNovoWriter(std::filesystem::path path, vcf::Header header);

    void add(vcf::SvRecord record, std::span<const std::string> children, int other_carriers);
    void finish();

private:
    struct Entry {
        std::string contig;
        Position position = 0;
        std::uint64_t offset = 0;
        std::size_t bytes = 0;
    };

    std::filesystem::path path_;
    vcf::Header header_;
    ScratchFile records_;
    std::vector<Entry> entries_;
};

}  // namespace svsignal::cohort
