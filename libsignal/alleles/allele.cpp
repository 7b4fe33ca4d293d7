#include "libsignal/alleles/allele.hpp"

#include <algorithm>
#include <cctype>

#include "libsignal/genome/bases.hpp"
#include "libsignal/vcf/text_fields.hpp"

namespace svsignal {
namespace {

bool is_spelled(std::string_view allele) {
    return std::ranges::all_of(allele, [](unsigned char letter) { return std::isalpha(letter) != 0; });
}

}  // namespace

std::optional<Allele> spelled_allele(const vcf::SvRecord& record, ContigId contig) {
    if (!is_spelled(record.ref()) || !is_spelled(record.alt()) || record.extent().start < 0) return std::nullopt;
    const std::string ref = plain_bases(record.ref());
    const std::string alt = plain_bases(record.alt());
    // A caller that had no reference writes N for the padding base.
    const bool is_padded = ref.size() != alt.size() && (ref.front() == 'N' || alt.front() == 'N');
    const auto [ref_start, alt_start] =
        std::mismatch(ref.begin() + is_padded, ref.end(), alt.begin() + is_padded, alt.end());
    const auto [ref_end, alt_end] =
        std::mismatch(ref.rbegin(), std::reverse_iterator(ref_start), alt.rbegin(), std::reverse_iterator(alt_start));
    const Position start = record.extent().start + (ref_start - ref.begin());
    Allele allele{{contig, start, start + (ref_end.base() - ref_start)}, std::string(alt_start, alt_end.base())};
    if (allele.region.length() == 0 && allele.bases.empty()) return std::nullopt;
    return allele;
}

vcf::SvType allele_type(const vcf::SvRecord& record) {
    const vcf::SvType stated = record.type();
    if (!record.is_symbolic() || (stated != vcf::SvType::copy_number && stated != vcf::SvType::other)) return stated;
    return vcf::parse_sv_type(vcf::first_field(record.alt().substr(1), '>')).value_or(stated);
}

}  // namespace svsignal
