#include "callers/evidence/long_reads/collection.hpp"

#include <algorithm>
#include <set>

#include "callers/evidence/long_reads/gapped_read.hpp"
#include "callers/evidence/long_reads/realignment.hpp"
#include "callers/evidence/long_reads/trust.hpp"

namespace svsignal {
namespace {

std::vector<Signature> signatures_in(const EvidenceRead& read, const Region& region, PrimaryRecords& primaries,
                                     Detail detail, const Reference& reference) {
    std::vector<Signature> found = gap_signatures(read, region, reference);
    for (Signature& signature : split_signatures(read, region, primaries, detail)) {
        const auto inverted = signature.is_collinear() ? inversion_in(signature.junction, reference) : std::nullopt;
        if (inverted) {
            add_inversion(*inverted, signature.ordinal, found);
        } else if (!signature.is_collinear() || signature.length() >= min_signature_bp) {
            found.push_back(std::move(signature));
        }
    }
    return found;
}

}  // namespace

std::vector<Signature> collect_signatures(std::span<const EvidenceRead* const> examined,
                                          std::span<const EvidenceRead> loaded, const Region& region,
                                          const Cohort& cohort, std::size_t sample, Detail detail) {
    const Member& member = cohort[sample];
    std::vector<Signature> signatures;
    std::set<std::tuple<std::uint16_t, std::uint64_t, Position, Side>> seen;
    PrimaryRecords primaries(loaded, member.store);
    for (const EvidenceRead* const one : examined) {
        const EvidenceRead& read = *one;
        if (!is_trusted(read, member.sample())) continue;
        for (Signature& signature : signatures_in(read, region, primaries, detail, cohort.reference())) {
            if (!seen.emplace(read.library, read.fragment, signature.ordinal, signature.junction.first.side).second) {
                continue;
            }
            signature.sample = sample;
            signature.library = read.library;
            signature.fragment = read.fragment;
            signature.read_name = read.long_read.name;
            signature.haplotype = read.long_read.haplotype;
            signature.phase_set = read.long_read.phase_set;
            signature.error_rate = error_rate_of(member.sample(), read.library);
            signatures.push_back(std::move(signature));
        }
    }
    return signatures;
}

}  // namespace svsignal
