#include "libsignal/formats/region_filter.hpp"

#include "libsignal/error.hpp"

namespace svsignal {
namespace {

/// Contigs are handled one by one, each as the only one.
constexpr ContigId only_contig = contig_at(0);

bool lies_on(const std::string& region, const std::string& contig) {
    const std::string name = region.substr(0, region.rfind(':'));
    const std::string braced = "{" + contig + "}";
    return region == contig || name == contig || region == braced || name == braced;
}

}  // namespace

void fail_for_no_region(const std::filesystem::path& path) {
    throw Error("{}: selects no base, so there is nothing to do; check the file, or leave out --regions",
                path == "-" ? "standard input" : path.string());
}

RegionFilter::File::File(const std::filesystem::path& path) : name(path.string()) {
    if (path.empty()) return;
    NamedRegions listed = read_named_regions(path);
    contigs = std::move(listed.contigs);
    bases = RegionSet(listed.regions);
}

RegionSet RegionFilter::File::on(const Contig& contig) {
    RegionSet parts;
    const auto id = contigs.find(contig.name);
    if (!id) return parts;
    has_matched = true;
    for (const Region& part : bases.within({*id, 0, contig.length})) parts.add({only_contig, part.start, part.end});
    return parts;
}

RegionFilter::RegionFilter(const RegionSelection& selection)
    : unmatched_regions_(selection.regions),
      kept_(selection.included),
      excluded_(selection.excluded),
      is_restricted_(!selection.regions.empty() || !selection.included.empty()) {
    if (is_restricted_ && selection.regions.empty() && kept_.bases.empty()) fail_for_no_region(selection.included);
}

std::vector<Interval> RegionFilter::parts_of(const Contig& contig) {
    if (example_contig_.empty()) example_contig_ = contig.name;
    const Contigs genome({contig});
    RegionSet chosen = is_restricted_ ? kept_.on(contig) : RegionSet::whole(genome);
    std::erase_if(unmatched_regions_, [&](const std::string& region) {
        if (!lies_on(region, contig.name)) return false;
        chosen.add(genome.parse_region(region));
        return true;
    });
    std::vector<Interval> parts;
    for (const Region& part : chosen.without(excluded_.on(contig)).regions()) parts.push_back(part.interval());
    return parts;
}

void RegionFilter::require_matches() const {
    if (example_contig_.empty()) return;
    if (!unmatched_regions_.empty()) {
        throw Error("region '{}' names no contig of the input; use one such as '{}'", unmatched_regions_.front(),
                    example_contig_);
    }
    for (const File* file : {&kept_, &excluded_}) {
        if (file->empty() || file->has_matched) continue;
        throw Error("{}: has contigs such as {}, but the input has '{}'; give both the same names", file->name,
                    file->contigs.example_names(), example_contig_);
    }
}

}  // namespace svsignal
