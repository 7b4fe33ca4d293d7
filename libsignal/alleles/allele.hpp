#pragma once

#include <optional>
#include <string>

#include "libsignal/genome/coordinates.hpp"
#include "libsignal/vcf/sv_record.hpp"

namespace svsignal {

/// Upper-case `bases` in the place of a stretch of the reference. Either may be empty.
struct Allele {
    Region region;
    std::string bases;

    /// Negative for a loss.
    [[nodiscard]] Position gained_bp() const { return std::ssize(bases) - region.length(); }

    bool operator==(const Allele&) const = default;
};

/// What REF and the first ALT say, whatever END and SVLEN do, without the bases that both start or end with. Nothing
/// unless both are bases and they differ. `contig` is the record's.
[[nodiscard]] std::optional<Allele> spelled_allele(const vcf::SvRecord& record, ContigId contig);

/// The record's type, but that of a symbolic ALT where SVTYPE is `CNV` or names no type, as `ALU` does not.
[[nodiscard]] vcf::SvType allele_type(const vcf::SvRecord& record);

}  // namespace svsignal
