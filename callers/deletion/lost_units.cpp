#include "callers/deletion/lost_units.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "callers/samples/cohort.hpp"
#include "libsignal/sequence/tandem_repeat.hpp"

namespace svsignal {
namespace {

/// Of two neighbouring bins, over the contig's usual depth. One unit of two lost from both haplotypes gives a half.
constexpr double max_dip_ratio = 0.6;
/// A longer dip is a depth segment in its own right.
constexpr std::size_t max_dip_bins = 10;
/// In errors of the depth. Chance gives this about once in the few thousand such repeats of a human genome.
constexpr double min_drop_errors = 3.5;
/// Repeats of shorter units show in the reads, and are often so rich in G and C that their depth misleads.
constexpr Position min_unit_reads = 2;

/// The middles of the places where a sample's depth dips.
std::vector<Position> find_dips(const Member& member, const Region& region) {
    const double usual = member.sample().depth * member.depth.contig_ratio(region.contig).value_or(1);
    const std::vector<DepthBin> bins = member.store.depth_bins(region);
    const auto is_low = [&](std::size_t bin) {
        const double depth =
            (bins[bin - 1].confident + bins[bin - 1].uncertain + bins[bin].confident + bins[bin].uncertain) / 2;
        // A repeat that keeps a unit keeps some reads.
        return depth > 0 && depth < max_dip_ratio * usual;
    };
    std::vector<Position> dips;
    for (std::size_t bin = 1; bin < bins.size(); ++bin) {
        const std::size_t first = bin;
        while (bin < bins.size() && is_low(bin)) ++bin;
        if (bin == first || bin - first > max_dip_bins) continue;
        dips.push_back((region.start / depth_bin_bp + static_cast<Position>(first + bin - 1) / 2) * depth_bin_bp);
    }
    return dips;
}

}  // namespace

std::vector<Variant> find_lost_units(const Window& window) {
    const Cohort& cohort = window.cohort();
    const ContigId contig = window.region().contig;
    std::map<Position, std::optional<TandemRepeat>> repeats;
    std::vector<Variant> deletions;
    for (const std::size_t sample : cohort.samples_of(InputKind::short_reads)) {
        const Member& member = cohort[sample];
        for (const Position dip : find_dips(member, window.surroundings())) {
            // Most dips are those of GC content, and this is quicker to rule out than a repeat.
            const auto corrected =
                member.relative_depth(Region{contig, dip, dip}.padded(depth_bin_bp), Mappability::ignored);
            if (!corrected || corrected->value > max_dip_ratio) continue;
            const auto [entry, is_new] = repeats.try_emplace(dip);
            if (is_new)
                entry->second =
                    find_tandem_repeat(Region{contig, dip, dip}.padded(depth_bin_bp / 2), cohort.reference());
            if (!entry->second) continue;
            const auto [repeat, unit_bp] = *entry->second;
            if (unit_bp < min_unit_reads * member.read_length_bp || !window.region().contains(contig, repeat.start) ||
                !window.admits(repeat))
                continue;
            const auto depth = member.relative_depth(repeat, Mappability::ignored);
            if (!depth || 1 - depth->value < min_drop_errors * depth->error) continue;
            // Depth gives only the mean loss of the haplotypes. The fewest units that explain it are taken.
            const double lost_units =
                (1 - depth->value) * static_cast<double>(repeat.length()) / static_cast<double>(unit_bp);
            const Position length = std::max(1L, std::lround(lost_units)) * unit_bp;
            if (length + unit_bp / 2 > repeat.length()) continue;
            deletions.push_back({.type = VariantType::deletion,
                                 .region = {contig, repeat.start, repeat.start + length},
                                 .repeat = repeat,
                                 .witnesses = {{sample}}});
        }
    }
    return deletions;
}

}  // namespace svsignal
