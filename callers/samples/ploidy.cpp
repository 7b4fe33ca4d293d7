#include "callers/samples/ploidy.hpp"

#include <fmt/core.h>

namespace svsignal {
namespace {

std::optional<ContigId> find_any(const Contigs& contigs, const std::vector<std::string>& names) {
    for (const std::string& name : names) {
        if (const auto contig = contigs.find(name)) return contig;
    }
    return std::nullopt;
}

}  // namespace

Ploidy::Ploidy(const Cohort& cohort, PloidyOptions options, const Observer& observer)
    : cohort_(cohort),
      options_(std::move(options)),
      x_(find_any(cohort.reference().contigs(), options_.x_names)),
      y_(find_any(cohort.reference().contigs(), options_.y_names)),
      is_male_(cohort.size()) {
    if (options_.copies == 1) return;
    for (std::size_t sample = 0; sample < cohort.size(); ++sample) {
        const std::string& name = cohort[sample].sample().name;
        const std::optional<double> x_ratio = x_ ? cohort[sample].depth.contig_ratio(*x_) : std::nullopt;
        if (x_ratio) is_male_[sample] = *x_ratio < max_haploid_ratio;
        if (const auto stated = options_.is_male.find(name); stated != options_.is_male.end()) {
            if (x_ratio && is_male_[sample] != stated->second) {
                observer.warn(
                    fmt::format("{}: the pedigree says {}, but X has {:.2f} times the sample's depth; going by "
                                "the pedigree",
                                name, stated->second ? "male" : "female", *x_ratio));
            }
            is_male_[sample] = stated->second;
        }
        if (is_male_[sample]) observer.detail(fmt::format("{}: {}", name, *is_male_[sample] ? "male" : "female"));
    }
}

int Ploidy::copies(std::size_t sample, const Region& region) const {
    const std::optional<bool>& is_male = is_male_[sample];
    if (!is_male || (region.contig != x_ && region.contig != y_)) return options_.copies;
    if (region.contig == y_) return *is_male ? 1 : 0;
    if (!*is_male) return 2;
    if (options_.pseudoautosomal) {
        return options_.pseudoautosomal->overlaps({region.contig, region.start, region.start + 1}) ? 2 : 1;
    }
    const Member& member = cohort_[sample];
    const bool depth_tells = member.depth.contig_ratio(region.contig).value_or(1) < max_haploid_ratio;
    return depth_tells && member.baseline(region) > max_haploid_ratio ? 2 : 1;
}

}  // namespace svsignal
