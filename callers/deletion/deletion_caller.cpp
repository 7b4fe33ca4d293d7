#include "callers/deletion/deletion_caller.hpp"

#include <algorithm>

#include "callers/deletion/lost_units.hpp"
#include "callers/deletion/pair_scan.hpp"
#include "callers/discovery/depth_check.hpp"
#include "libsignal/sequence/tandem_repeat.hpp"

namespace svsignal {

Caller::Description DeletionCaller::describe() const {
    return {.name = "deletion",
            .summary = "Deletions, from a joint test on fragment sizes and from assembled junctions",
            .predictors = survey_predictors()};
}

std::vector<Variant> DeletionCaller::call(const Window& window) const {
    std::vector<Variant> deletions = scan_pairs(window);
    for (const auto& [junction, witnesses] : window.survey().junctions) {
        if (junction.shape() == JunctionShape::forward_jump) {
            deletions.push_back(variant_of(VariantType::deletion, junction, witnesses));
        }
    }
    std::erase_if(deletions, [&](const Variant& deletion) {
        return !depth_allows_copy_change({deletion.junctions.front(), deletion.witnesses}, window.cohort());
    });
    std::ranges::move(find_lost_units(window), std::back_inserter(deletions));
    return deletions;
}

void DeletionCaller::complete(std::span<Variant* const> variants, const Cohort& cohort) const {
    // Fewer new bases at a junction are a scar of the repair.
    constexpr Position min_rewritten_bp = 20;
    for (Variant* deletion : variants) {
        const Position rewritten_bp =
            deletion->junctions.empty() ? 0 : std::ssize(deletion->junctions.front().inserted);
        if (rewritten_bp < min_rewritten_bp || deletion->type != VariantType::deletion) continue;
        if (const auto repeat = find_tandem_repeat(deletion->region, cohort.reference())) {
            const Position start = std::min(repeat->region.start, deletion->region.start);
            deletion->repeat = {repeat->region.contig, start, std::max(repeat->region.end, deletion->region.end)};
            deletion->region = {repeat->region.contig, start, start + deletion->region.length() - rewritten_bp};
        }
    }
}

}  // namespace svsignal
