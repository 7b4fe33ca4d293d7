#include "callers/samples/cohort.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "callers/samples/local_depth.hpp"
#include "libsignal/error.hpp"
#include "libsignal/extraction/options.hpp"
#include "libsignal/parallel.hpp"
#include "libsignal/store/artefacts.hpp"

namespace svsignal {

Member::Member(Store opened, std::shared_ptr<const GcContent> gc_content)
    : store(std::move(opened)), depth(store, std::move(gc_content)) {
    if (sample().kind == InputKind::assembly && sample().libraries.size() > max_haplotypes) {
        throw Error(
            "{}: holds {} haplotypes, but a genotype has at most two; 'extract --assembly' one or two at a time",
            store.path().string(), sample().libraries.size());
    }
    for (const Library& library : sample().libraries) {
        reach_bp = std::max(reach_bp, fragments.emplace_back(library).reach_bp());
        read_length_bp = std::max(read_length_bp, library.read_length_bp);
    }
    if (sample().kind == InputKind::long_reads && !sample().libraries.empty()) {
        // A few ultra-long reads must not speak for the sample.
        read_length_bp = std::ranges::max(sample().libraries, {}, &Library::reads).read_length_bp;
    }
}

double Member::baseline(const Region& region) const {
    constexpr Position flank_bp = 5000;
    const std::optional<double> contig_ratio = depth.contig_ratio(region.contig);
    if (!contig_ratio && store.role(region.contig) == ContigRole::circular && sample().depth > 0) {
        return median_depth(store, store.extent(region.contig)) / sample().depth;
    }
    const double usual = contig_ratio.value_or(1);
    const auto is_diploid = [&](Position start) {
        const auto flank = depth.ratio({region.contig, start, start + flank_bp});
        return flank && flank->value > max_haploid_ratio;
    };
    return usual < max_haploid_ratio && is_diploid(region.start - flank_bp) && is_diploid(region.end) ? 1 : usual;
}

std::optional<DepthRatio> Member::relative_depth(const Region& region, Mappability mappability) const {
    // Below this there are only stray reads, as on a female Y.
    constexpr double min_baseline = 0.1;
    if (is_targeted(sample().design)) return std::nullopt;
    const std::optional<Region> judged = sample().design == Design::slice ? sequenced_part(store, region) : region;
    if (!judged) return std::nullopt;
    std::optional<DepthRatio> ratio = depth.ratio(*judged, mappability);
    const double around = baseline(region);
    if (!ratio || around < min_baseline) return std::nullopt;
    if (*judged != region)
        ratio->usable_share *= static_cast<double>(judged->length()) / static_cast<double>(region.length());
    ratio->value /= around;
    ratio->error /= std::sqrt(around);
    if (sample().kind == InputKind::long_reads && read_length_bp > 0) {
        // Neighbouring bins share their long reads, so it is the reads over the region that are counted.
        const double read_lengths = static_cast<double>(region.length()) / static_cast<double>(read_length_bp);
        ratio->error = std::max(ratio->error, 1 / std::sqrt(sample().depth * around * (1 + read_lengths)));
    }
    return ratio;
}

Cohort::Cohort(std::span<const std::filesystem::path> stores, const Reference& reference, const Observer& observer)
    : reference_(reference), observer_(observer), members_(stores.size()), given_order_(stores.size()) {
    std::vector<Store> opened = open_stores(stores, reference, observer);
    const auto gc_content = std::make_shared<const GcContent>(reference);
    std::vector<std::size_t> by_name(size());
    std::iota(by_name.begin(), by_name.end(), 0);
    std::ranges::sort(by_name, {},
                      [&](std::size_t given) -> const std::string& { return opened[given].sample().name; });
    for_each_index(size(), [&](std::size_t sample) {
        members_[sample] = std::make_unique<Member>(std::move(opened[by_name[sample]]), gc_content);
        given_order_[by_name[sample]] = sample;
    });
    for (const auto& member : members_) warn_of_limits(member->sample(), observer);
    for (const std::size_t sample : samples_of(InputKind::short_reads)) {
        short_read_length_bp_ = std::max(short_read_length_bp_, members_[sample]->read_length_bp);
        short_read_reach_bp_ = std::max(short_read_reach_bp_, members_[sample]->reach_bp);
    }
}

Cohort::~Cohort() = default;

std::vector<std::size_t> Cohort::samples_of(InputKind kind) const {
    std::vector<std::size_t> samples;
    for (std::size_t sample = 0; sample < size(); ++sample) {
        if (members_[sample]->sample().kind == kind) samples.push_back(sample);
    }
    return samples;
}

ContigRole Cohort::role(ContigId contig) const {
    for (const auto& member : members_) {
        if (const ContigRole role = member->store.role(contig); role != ContigRole::linear) return role;
    }
    return ContigRole::linear;
}

Region Cohort::extent(ContigId contig) const {
    Region all{contig, 0, 0};
    for (const auto& member : members_) {
        const Region own = member->store.extent(contig);
        if (own.length() <= 0) continue;
        all = all.length() == 0 ? own : Region{contig, std::min(all.start, own.start), std::max(all.end, own.end)};
    }
    return all;
}

}  // namespace svsignal
