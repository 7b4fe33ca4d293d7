#include <algorithm>
#include <map>

#include "callers/loci/reconciliation.hpp"
#include "callers/loci/standing.hpp"

namespace svsignal {
namespace {

/// Two assemblies of one allele differ by this much, through small variants and errors beside the junction.
constexpr Position assembly_slack_bp = 10;
constexpr Position imprecise_slack_bp = 50;
/// Two proposals of one event start no further apart, be they from pairs or from depth.
constexpr Position search_radius_bp = 10'000;
/// Of the longer of two depth segments.
constexpr double min_segment_overlap = 0.7;
constexpr Position max_gap_in_neighbourhood_bp = 600;

bool is_same_allele(const Variant& better, const Variant& other) {
    if (better.type != other.type || better.junctions.empty() != other.junctions.empty()) return false;
    if (other.junctions.empty()) {
        if (better.repeat && !other.repeat)
            return 2 * better.repeat->interval().shared_length(other.region.interval()) > other.region.length();
        const Position shared_bp = better.region.interval().shared_length(other.region.interval());
        return static_cast<double>(shared_bp) >=
               min_segment_overlap * static_cast<double>(std::max(better.region.length(), other.region.length()));
    }
    // A caller that has settled two variants itself has told them apart already.
    if (better.is_settled() && other.is_settled()) return better.junctions == other.junctions;
    const bool both_spelled = better.is_precise() && other.is_precise() && !other.junctions.front().gap_at;
    if (both_spelled && std::abs(better.length().value_or(0) - other.length().value_or(0)) > assembly_slack_bp)
        return false;
    return better.junctions.front().matches(other.junctions.front(),
                                            both_spelled ? assembly_slack_bp : imprecise_slack_bp);
}

void absorb(Variant& better, const Variant& other) {
    add_witnesses(better.witnesses, other.witnesses);
    if (!better.log_likelihood_ratio) better.log_likelihood_ratio = other.log_likelihood_ratio;
    for (std::size_t index = 0; index < std::min(better.junctions.size(), other.junctions.size()); ++index) {
        Junction& own = better.junctions[index];
        own.first.is_seen |= other.junctions[index].first.is_seen;
        own.second.is_seen |= other.junctions[index].second.is_seen;
    }
}

/// A record must follow from the reads near it, or a run over its region alone would not find it.
bool is_seen_at_its_records(const Variant& variant) {
    if (variant.type == VariantType::insertion) return true;
    return variant.junctions.empty() || std::ranges::any_of(variant.junctions, [&](const Junction& junction) {
               return junction.first.is_seen && (variant.type != VariantType::breakend || junction.second.is_seen);
           });
}

}  // namespace

std::vector<Variant> merge_proposals(std::vector<Variant> proposals) {
    std::ranges::sort(proposals, comes_before);
    std::ranges::stable_sort(proposals, {}, [](const Variant& variant) {
        return std::tuple(standing_of(variant), -std::ranges::count_if(variant.junctions, &Junction::is_precise),
                          !variant.repeat, -variant.support());
    });
    std::vector<Variant> kept;
    std::multimap<std::pair<ContigId, Position>, std::size_t> by_start;
    for (Variant& proposal : proposals) {
        const Region& region = proposal.region;
        const auto last = by_start.upper_bound({region.contig, region.start + search_radius_bp});
        const auto same = std::find_if(by_start.lower_bound({region.contig, region.start - search_radius_bp}), last,
                                       [&](const auto& entry) { return is_same_allele(kept[entry.second], proposal); });
        if (same != last) {
            absorb(kept[same->second], proposal);
        } else {
            by_start.emplace(std::pair(region.contig, region.start), kept.size());
            kept.push_back(std::move(proposal));
        }
    }
    std::erase_if(kept, [](const Variant& variant) { return !is_seen_at_its_records(variant); });
    std::ranges::sort(kept, comes_before);
    return kept;
}

std::vector<std::span<Variant>> neighbourhoods(std::span<Variant> variants) {
    std::vector<std::span<Variant>> runs;
    for (auto first = variants.begin(); first != variants.end();) {
        auto last = std::adjacent_find(first, variants.end(), [](const Variant& a, const Variant& b) {
            return a.region.contig != b.region.contig || b.region.start - a.region.start > max_gap_in_neighbourhood_bp;
        });
        if (last != variants.end()) ++last;
        runs.emplace_back(first, last);
        first = last;
    }
    return runs;
}

}  // namespace svsignal
