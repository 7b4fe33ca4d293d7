#include "tools/callsets/cohort/site.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "libsignal/error.hpp"
#include "libsignal/genetics/hardy_weinberg.hpp"
#include "libsignal/vcf/text_fields.hpp"

namespace svsignal::cohort {
namespace {

std::int16_t parse_quality(std::string_view text) {
    const auto quality = vcf::to_number<double>(text);
    if (!quality) throw Error("GQ is '{}'; it must be a number or a dot", text);
    return static_cast<std::int16_t>(std::isnan(*quality) ? 0 : std::clamp<double>(*quality, 0, max_quality));
}

}  // namespace

Site read_site(const vcf::SvRecord& record) {
    const std::vector<vcf::Genotype> genotypes = record.genotypes();
    const std::vector<std::string_view> qualities = record.format("GQ");
    Site site{.calls = std::vector<Call>(genotypes.size())};
    for (std::size_t sample = 0; sample < genotypes.size(); ++sample) {
        const std::size_t ploidy = genotypes[sample].alleles.size();
        const auto copies = genotypes[sample].dosage();
        site.has_polyploids |= ploidy > 2;
        if (!copies || ploidy > 2) continue;
        Call& call = site.calls[sample] = {static_cast<std::uint8_t>(ploidy), static_cast<std::uint8_t>(*copies)};
        if (qualities[sample] == ".") continue;
        call.quality = parse_quality(qualities[sample]);
        site.has_quality = true;
    }
    return site;
}

void AlleleCounts::add(Call call) {
    samples += !call.is_missing();
    alleles += call.ploidy;
    copies += call.copies;
    heterozygotes += call.is_heterozygous();
    carriers += call.copies > 0;
}

SiteCounts count_alleles(std::span<const Call> calls, const Samples& samples) {
    SiteCounts counts{.by_population = std::vector<AlleleCounts>(samples.populations.size())};
    std::vector<std::array<int, 3>> founder_genotypes(samples.populations.size());
    for (std::size_t rank = 0; rank < calls.size(); ++rank) {
        const Sample& sample = samples.members[rank];
        const Call call = calls[rank];
        counts.everyone.add(call);
        counts.by_population[sample.population].add(call);
        if (sample.is_founder) counts.founders.add(call);
        if (sample.is_founder && call.ploidy == 2) ++founder_genotypes[sample.population][call.copies];
    }
    int tests = 0;
    double least_p = 1;
    for (const auto& genotypes : founder_genotypes) {
        if (genotypes[1] == 0 && (genotypes[0] == 0 || genotypes[2] == 0)) continue;
        least_p = std::min(least_p, hardy_weinberg_p(genotypes));
        ++tests;
    }
    if (tests > 0) counts.hardy_weinberg_p = std::min(1.0, least_p * tests);
    return counts;
}

}  // namespace svsignal::cohort
