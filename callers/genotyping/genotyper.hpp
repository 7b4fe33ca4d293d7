#pragma once

#include <functional>
#include <span>
#include <vector>

#include "callers/evidence/evidence.hpp"
#include "callers/evidence/short_reads/allele.hpp"
#include "callers/samples/cohort.hpp"
#include "callers/samples/ploidy.hpp"

namespace svsignal {

/// Collects the evidence on one variant from samples of any kind.
class Site {
public:
    /// Both arguments must outlive the site.
    Site(const Variant& variant, const Cohort& cohort);

    [[nodiscard]] Evidence evidence(std::size_t sample) const;

private:
    const Variant& variant_;
    const Cohort& cohort_;
    /// What short reads are judged against, where that is not `variant_` itself.
    std::optional<Variant> restated_;
    std::vector<AlleleEnd> ends_;
};

/// Genotypes every sample, and hands the variants to `receive` in order, after which their genotypes are freed. Where
/// two variants of one neighbourhood are alleles of one site, the molecules of one count as reference for the other,
/// so that a sample with both is heterozygous for each.
void genotype_in_batches(std::span<const std::span<Variant>> neighbourhoods, const Cohort& cohort, const Ploidy& ploidy,
                         const Observer& observer, const std::function<void(Variant&)>& receive);

}  // namespace svsignal
