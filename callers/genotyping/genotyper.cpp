#include "callers/genotyping/genotyper.hpp"

#include <algorithm>

#include "callers/genotyping/model.hpp"
#include "callers/genotyping/short_read_evidence.hpp"
#include "callers/long_read/long_read_evidence.hpp"
#include "callers/parallel.hpp"

namespace svsignal {
namespace {

/// Over less than a fragment, depth only repeats what the junction's own reads say.
constexpr Position min_depth_span_bp = 300;
constexpr double min_usable_depth_share = 0.25;

std::optional<DepthRatio> depth_inside(const Variant& variant, const Member& member) {
    const bool changes_copies = variant.type == VariantType::deletion || variant.type == VariantType::duplication;
    if (!changes_copies || variant.region.length() < min_depth_span_bp) return std::nullopt;
    // Where reads span the change in a repeat, they know better than its depth, which GC content distorts.
    if (variant.repeat && !variant.junctions.empty()) return std::nullopt;
    std::optional<DepthRatio> depth = variant.repeat ? member.relative_depth(*variant.repeat, Mappability::ignored)
                                                     : member.relative_depth(variant.region);
    if (!depth || depth->usable_share < min_usable_depth_share) return std::nullopt;
    if (variant.repeat) {
        // The reads of the remaining units spread over the whole repeat.
        const double dilution =
            static_cast<double>(variant.repeat->length()) / static_cast<double>(variant.region.length());
        depth->value = 1 + (depth->value - 1) * dilution;
        depth->error *= dilution;
    }
    return depth;
}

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
    for (Observation other : rival.observations) {
        if (!other.supports_variant() ||
            std::ranges::count(own.observations, other.fragment, &Observation::fragment) > 0)
            continue;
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
        variant.samples[sample] = weigh_evidence(evidence, variant.type, ploidy.copies(sample, variant.region));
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
    // A long read holds a shorter event whole, and a copy that it holds as an insertion adds no depth.
    if (!is_short && 2 * variant_.region.length() < member.read_length_bp && !variant_.junctions.empty()) {
        return evidence;
    }
    // Without a read at any junction, no depth is as likely to mean no data as no copies.
    const std::optional<DepthRatio> depth = depth_inside(judged, member);
    // Inside a pile, the depth that the sample has elsewhere is no measure of a loss.
    constexpr double max_flank_ratio = 2.5;
    if (variant_.type == VariantType::deletion && evidence.flank_depth_ratio > max_flank_ratio) return evidence;
    if (variant_.junctions.empty() || !evidence.observations.empty() || (depth && depth->value > 0))
        evidence.depth = depth;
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
