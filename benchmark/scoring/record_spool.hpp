#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "libsignal/io/scratch_file.hpp"
#include "libsignal/vcf/sv_record.hpp"

namespace svsignal::bench {

/// Records that wait on disk, so that memory holds one contig at a time whatever their order.
class RecordSpool {
public:
    void add(const vcf::SvRecord& record);
    /// In the order in which they were added.
    [[nodiscard]] std::vector<vcf::SvRecord> records_on(const std::string& contig);

private:
    /// Whole lines of one contig.
    struct Piece {
        std::uint64_t offset = 0;
        std::size_t bytes = 0;
    };

    void flush();

    ScratchFile file_;
    std::map<std::string, std::vector<Piece>> pieces_;
    std::string open_contig_;
    std::string open_lines_;
};

}  // namespace svsignal::bench
