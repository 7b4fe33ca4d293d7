#include "libsignal/formats/region_selection.hpp"

#include "libsignal/formats/region_filter.hpp"

namespace svsignal {

RegionSet RegionSelection::resolve(const Contigs& contigs) const {
    RegionSet selected;
    if (!included.empty()) {
        selected = read_regions(included, contigs);
        if (selected.empty() && regions.empty()) fail_for_no_region(included);
    } else if (regions.empty()) {
        selected = RegionSet::whole(contigs);
    }
    for (const std::string& text : regions) selected.add(contigs.parse_region(text));
    return excluded.empty() ? selected : selected.without(read_regions(excluded, contigs));
}

}  // namespace svsignal
