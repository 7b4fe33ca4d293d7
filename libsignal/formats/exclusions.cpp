#include "libsignal/formats/exclusions.hpp"

#include "libsignal/bed/bed.hpp"
#include "libsignal/error.hpp"

namespace svsignal {

RegionSet read_exclusions(const std::filesystem::path& path, const Contigs& contigs, const Observer& observer) {
    const NamedRegions listed = read_named_regions(path);
    RegionSet excluded;
    bool is_any_shared = false;
    for (const Region& region : listed.regions) {
        if (const auto contig = contigs.find(listed.contigs[region.contig].name)) {
            excluded.add(contigs.clamp({*contig, region.start, region.end}));
            is_any_shared = true;
        }
    }
    if (is_any_shared || listed.regions.empty()) return excluded;
    const std::string mismatch = fmt::format("{}: has contigs such as {}, but the genome has {}", path.string(),
                                             listed.contigs.example_names(), contigs.example_names());
    for (const Contig& contig : listed.contigs) {
        if (contigs.find(other_spelling(contig.name))) throw Error("{}; give both the same names", mismatch);
    }
    observer.warn(mismatch + ", so it excludes nothing");
    return excluded;
}

std::string other_spelling(const std::string& contig) {
    constexpr std::string_view prefix = "chr";
    return contig.starts_with(prefix) ? contig.substr(prefix.size()) : std::string(prefix) + contig;
}

}  // namespace svsignal
