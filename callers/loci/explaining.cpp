#include <algorithm>
#include <map>

#include "callers/loci/reconciliation.hpp"
#include "callers/loci/standing.hpp"
#include "callers/window.hpp"

namespace svsignal {
namespace {

/// A junction to an insertion's source leaves the reference within this of the insertion.
constexpr Position at_insertion_bp = 150;

/// The passing variants by the places of their ends, and of their sources' ends.
class EndIndex {
public:
    void add(Variant& variant) {
        for (const Region& end : variant.ends()) ends_.emplace(std::pair(end.contig, end.start), &variant);
        if (!variant.source) return;
        const Region& source = variant.source->region;
        for (const Position end : {source.start, source.end}) ends_.emplace(std::pair(source.contig, end), &variant);
    }

    [[nodiscard]] std::vector<Variant*> within(const Region& region) const {
        std::vector<Variant*> found;
        const auto last = ends_.upper_bound({region.contig, region.end});
        for (auto entry = ends_.lower_bound({region.contig, region.start}); entry != last; ++entry)
            found.push_back(entry->second);
        return found;
    }

private:
    std::multimap<std::pair<ContigId, Position>, Variant*> ends_;
};

void weigh_against_insertions(Variant& variant, Standing standing, const EndIndex& index,
                              std::vector<Variant*>& redundant) {
    // An assembled deletion or duplication with the depth to match is an event of its own, whatever lies at its ends.
    const bool stands_alone = standing == Standing::assembled && variant.type != VariantType::inversion;
    for (const Breakend& end : {variant.junctions.front().first, variant.junctions.front().second}) {
        for (Variant* insertion : index.within(end.range().padded(at_insertion_bp))) {
            const bool is_here = end.range().padded(at_insertion_bp + 1).overlaps(insertion->region.padded(1));
            if (insertion->type != VariantType::insertion || !is_here) continue;
            const Standing its_own = standing_of(*insertion);
            if (its_own < standing && !stands_alone) redundant.push_back(&variant);
            // The two junctions at one end of an inversion can assemble into what looks like one insertion.
            const bool wins_ties = variant.type == VariantType::inversion;
            if ((its_own == Standing::open_insertion && standing < its_own) || (wins_ties && standing == its_own)) {
                redundant.push_back(insertion);
            }
        }
    }
}

/// Whether a variant that tells where the sample goes on has an end at the single breakend.
bool is_continued(const Variant& breakend, const EndIndex& index) {
    return std::ranges::any_of(index.within(breakend.region.padded(at_insertion_bp)),
                               [&](const Variant* other) { return standing_of(*other) < standing_of(breakend); });
}

/// Whether a variant with a junction has an end at one of the segment's, and accounts for most of it.
bool is_located(const Variant& segment, const EndIndex& index) {
    const auto accounts_for_it = [&](const Variant* other) {
        const Region& changed =
            other->source && segment.type == VariantType::duplication ? other->source->region : other->region;
        return (other->type == segment.type || other->source) && changed.contig == segment.region.contig &&
               2 * changed.interval().shared_length(segment.region.interval()) >= segment.region.length();
    };
    for (const Position end : {segment.region.start, segment.region.end}) {
        if (std::ranges::any_of(index.within(Region{segment.region.contig, end, end}.padded(neighbourhood_bp)),
                                accounts_for_it))
            return true;
    }
    return false;
}

}  // namespace

void explain_away(std::span<Variant> variants) {
    EndIndex index;
    for (Variant& variant : variants) {
        if (variant.filters.empty() && !variant.junctions.empty()) index.add(variant);
    }
    // Marked only at the end, so that the outcome does not depend on the order.
    std::vector<Variant*> redundant;
    for (const std::span<Variant> neighbours : neighbourhoods(variants)) {
        for (Variant& variant : neighbours) {
            if (!variant.filters.empty() || (variant.type == VariantType::insertion && !is_one_sided(variant)))
                continue;
            if (is_one_sided(variant)) {
                if (is_continued(variant, index)) redundant.push_back(&variant);
            } else if (!variant.junctions.empty()) {
                weigh_against_insertions(variant, standing_of(variant, neighbours), index, redundant);
            } else if (is_located(variant, index)) {
                redundant.push_back(&variant);
            }
        }
    }
    for (Variant* variant : redundant) variant->filters = {Filter::redundant};
}

}  // namespace svsignal
