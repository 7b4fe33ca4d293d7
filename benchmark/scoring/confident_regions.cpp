#include "benchmark/scoring/confident_regions.hpp"

#include "libsignal/bed/bed.hpp"
#include "libsignal/error.hpp"

namespace svsignal::bench {
namespace {

/// Each set holds one contig.
constexpr ContigId only_contig = contig_at(0);

}  // namespace

ConfidentRegions::ConfidentRegions(const std::filesystem::path& bed) {
    BedReader reader(bed);
    while (const auto line = reader.next()) {
        const auto [start, end] = line->interval;
        by_contig_[std::string(line->contig)].add({only_contig, start, end});
    }
    if (by_contig_.empty()) throw Error("{}: lists no region; give the truth set's BED file", reader.lines().name());
}

ConfidentRegions ConfidentRegions::padded(Position margin_bp) const {
    ConfidentRegions wider = *this;
    for (auto& [name, regions] : wider.by_contig_) {
        for (const Region& region : regions.regions()) regions.add(region.padded(margin_bp));
    }
    return wider;
}

bool ConfidentRegions::contain(const Variant& variant) const {
    const auto found = by_contig_.find(variant.record.contig());
    if (found == by_contig_.end()) return false;
    const RegionSet& regions = found->second;
    const auto [start, end] = variant.record.extent();
    // An insertion needs a confident base after it too.
    if (regions.contains({only_contig, start, variant.type == vcf::SvType::insertion ? end + 1 : end})) return true;
    // Tandem-repeat callers replace a whole region, with a padding base just before it.
    const auto around = regions.within({only_contig, start - 1, end + 1});
    return !around.empty() && around.back().end == end &&
           (around.back().start == start || around.back().start == start + 1);
}

Contigs ConfidentRegions::contigs() const {
    std::vector<Contig> contigs;
    contigs.reserve(by_contig_.size());
    for (const auto& [name, regions] : by_contig_) contigs.push_back({name, vcf::max_position});
    return Contigs(std::move(contigs));
}

}  // namespace svsignal::bench
