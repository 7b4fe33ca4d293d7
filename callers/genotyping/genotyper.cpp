#include "callers/genotyping/genotyper.hpp"

#include <algorithm>
#include <unordered_set>

#include "callers/evidence/depth_evidence.hpp"
#include "callers/evidence/long_reads/long_read_evidence.hpp"
#include "callers/evidence/short_reads/short_read_evidence.hpp"
#include "callers/genotyping/model.hpp"
#include "libsignal/parallel.hpp"

namespace svsignal {
namespace {

/// Whether one haplotype cannot carry both.
bool are_rivals(const Variant& a, const Variant& b) {
    constexpr Position same_site_bp = 10;
    const auto replaces_bases = [](const Variant& variant) {
        return !variant.junctions.empty() &&
               (variant.type == VariantType::deletion || variant.type == VariantType::insertion);
    };
    return replaces_bases(a) && replaces_bases(b) && a.region.padded(same_site_bp).overlaps(b.region.padded(1));
}

void count_as_reference(const Evidence& rival, Evidence& own) {
    std::unordered_set<std::uint64_t> counted;
    for (const Observation& seen : own.observations) counted.insert(seen.fragment);
    for (Observation other : rival.observations) {
        if (!other.supports_variant() || !counted.insert(other.fragment).second) continue;
        other.reference = 1;
        other.alternative = 0;
        own.observations.push_back(other);
    }
}

struct OpenSite {
    Variant* variant;
    Site site;
};

/// Those that their caller has not genotyped itself.
std::vector<OpenSite> open_sites(std::span<Variant> neighbours, const Cohort& cohort) {
    std::vector<OpenSite> sites;
    for (Variant& variant : neighbours) {
        if (!variant.samples.empty()) continue;
        variant.samples.resize(cohort.size());
        sites.push_back({&variant, Site(variant, cohort)});
    }
    return sites;
}

void weigh_neighbours(std::span<const OpenSite> sites, std::size_t sample, const Ploidy& ploidy) {
    std::vector<Evidence> found;
    for (const OpenSite& open : sites) found.push_back(open.site.evidence(sample));
    for (std::size_t own = 0; own < sites.size(); ++own) {
        Variant& variant = *sites[own].variant;
        Evidence evidence = found[own];
        for (std::size_t other = 0; other < sites.size(); ++other) {
            const Variant& rival = *sites[other].variant;
            if (other == own || !rival.filters.empty() || !are_rivals(variant, rival)) continue;
            if (!found[other].read_names.empty()) continue;  // Long reads of a rival count as reference already.
            const SampleCall call = weigh_evidence(found[other], rival.type, 2);
            if (call.log_likelihoods[1] <= call.log_likelihoods[0]) continue;
            count_as_reference(found[other], evidence);
            evidence.depth.reset();
        }
        // The sex that depth suggests says nothing against a contig that is there.
        const bool is_assembled = evidence.is_assembly && !variant.carriers.empty();
        const int copies = is_assembled ? 2 : ploidy.copies(sample, variant.region);
        variant.samples[sample] = weigh_evidence(evidence, variant.type, copies);
    }
}

}  // namespace

Site::Site(const Variant& variant, const Cohort& cohort)
    : variant_(variant),
      cohort_(cohort),
      restated_(as_flanking_duplication(variant, cohort.reference())),
      ends_(spell_allele(restated_ ? *restated_ : variant, cohort.short_read_length_bp(), cohort.reference())) {}

Evidence Site::evidence(std::size_t sample) const {
    const Member& member = cohort_[sample];
    const bool is_short = member.sample().kind == InputKind::short_reads;
    const Variant& judged = is_short && restated_ ? *restated_ : variant_;
    Evidence evidence =
        is_short ? short_read_evidence(judged, ends_, member) : long_read_evidence(variant_, cohort_, sample);
    if (evidence.examined_share < 1) cohort_.observer().over_budget("reads at a candidate", 1);
    evidence.depth = depth_evidence(judged, member, evidence);
    return evidence;
}

void genotype_in_batches(std::span<const std::span<Variant>> neighbourhoods, const Cohort& cohort, const Ploidy& ploidy,
                         const Observer& observer, const std::function<void(Variant&)>& receive) {
    // Each sample goes through a whole batch at once, so that its blocks are decoded once; the size bounds the memory.
    constexpr std::size_t batch_size = 256;
    for (std::size_t first = 0; first < neighbourhoods.size(); first += batch_size) {
        const auto batch = neighbourhoods.subspan(first, std::min(batch_size, neighbourhoods.size() - first));
        std::vector<std::vector<OpenSite>> sites(batch.size());
        for_each_index(batch.size(), [&](std::size_t index) { sites[index] = open_sites(batch[index], cohort); });
        for_each_index(cohort.size() * batch.size(), [&](std::size_t task) {
            weigh_neighbours(sites[task % batch.size()], task / batch.size(), ploidy);
        });
        for (const std::span<Variant> neighbours : batch) {
            for (Variant& variant : neighbours) {
                call_genotypes(variant);
                receive(variant);
                variant.samples = std::vector<SampleCall>();
            }
        }
        observer.progress("genotyping",
                          static_cast<double>(first + batch.size()) / static_cast<double>(neighbourhoods.size()));
    }
}

}  // namespace svsignal
