#include "tools/report/genome_axis.hpp"

#include <cmath>

#include "tools/report/wording.hpp"

namespace svsignal::report {
namespace {

/// Keeps the 24 human chromosomes, and drops decoys and unplaced scaffolds.
constexpr double min_share_of_longest = 0.02;
constexpr std::size_t max_contigs = 60;
/// Beyond this many contigs, a label has room only for its number.
constexpr std::size_t max_spelled_contigs = 10;

/// A contig of unknown length ends with its last call.
std::vector<Region> contigs_in_use(const CallList& list, std::span<const Store> stores) {
    std::map<ContigId, Position> reach;
    for (const Call& call : list.calls) {
        for (const Place place : {call.start, call.end})
            reach[place.contig] = std::max(reach[place.contig], place.position + 1);
    }
    std::vector<Region> used;
    for (std::size_t index = 0; index < list.contigs.size(); ++index) {
        Region whole = list.contigs.whole(contig_at(index));
        const auto has_reads = [&](const Store& store) { return store.extent(whole.contig).length() > 0; };
        if (!reach.contains(whole.contig) && std::ranges::none_of(stores, has_reads)) continue;
        if (whole.end == vcf::max_position) whole.end = reach[whole.contig];
        used.push_back(whole);
    }
    return used;
}

}  // namespace

GenomeAxis::GenomeAxis(const CallList& list, std::span<const Store> stores) {
    std::vector<Region> contigs = contigs_in_use(list, stores);
    std::ranges::stable_sort(contigs, std::greater(), &Region::length);
    const double min_bp = contigs.empty() ? 0 : min_share_of_longest * contigs.front().length();
    std::erase_if(contigs, [&](const Region& contig) { return contig.length() < min_bp; });
    contigs.resize(std::min(contigs.size(), max_contigs));
    std::sort(contigs.begin(), contigs.end());
    for (const Region& contig : contigs) total_bp_ += contig.length();

    double from = gap_share / 2;
    for (const Region& contig : contigs) {
        const double to = from + (1 - gap_share * contigs.size()) * contig.length() / total_bp_;
        std::string_view name = list.contigs[contig.contig].name;
        if (contigs.size() > max_spelled_contigs && name.starts_with("chr")) name.remove_prefix(3);
        parts_.push_back({contig, abridged(name, 12), from, to});
        from = to + gap_share;
    }
}

std::optional<double> GenomeAxis::share(Place place) const {
    const auto part = std::ranges::find(parts_, place.contig, [](const Part& each) { return each.region.contig; });
    if (part == parts_.end()) return std::nullopt;
    return std::lerp(part->from, part->to, static_cast<double>(place.position) / part->region.length());
}

}  // namespace svsignal::report
