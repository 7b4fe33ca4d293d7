#include "callers/variant.hpp"

#include <algorithm>
#include <tuple>

namespace svsignal {

std::string_view name_of(VariantType type) {
    constexpr std::array names{"DEL", "INS", "DUP", "INV", "BND"};
    return names[static_cast<std::size_t>(type)];
}

void add_witnesses(std::vector<Witness>& witnesses, const std::vector<Witness>& more) {
    // Enough to prove a variant in shallow samples, and few enough that a false one costs little in a large cohort.
    constexpr std::size_t max_witnesses = 8;
    for (const Witness& witness : more) {
        const auto known = std::ranges::find(witnesses, witness.sample, &Witness::sample);
        if (known == witnesses.end()) {
            witnesses.push_back(witness);
        } else {
            known->reads = std::max(known->reads, witness.reads);
        }
    }
    std::ranges::sort(witnesses, {}, [](const Witness& witness) { return std::pair(-witness.reads, witness.sample); });
    if (witnesses.size() > max_witnesses) witnesses.resize(max_witnesses);
}

bool Variant::is_precise() const { return std::ranges::any_of(junctions, &Junction::is_precise); }

bool Variant::is_single_breakend() const {
    return type == VariantType::breakend && !junctions.empty() && junctions.front().gap_at;
}

std::optional<Position> Variant::length() const {
    if (type == VariantType::breakend) return std::nullopt;
    if (type != VariantType::insertion) return region.length();
    const Junction& junction = junctions.front();
    if (junction.gap_at) return std::nullopt;
    return std::ssize(junction.inserted) - region.length();
}

std::array<Region, 2> Variant::ends() const {
    const Breakend last =
        type == VariantType::breakend ? junctions.front().second : Breakend{region.contig, region.end};
    return {Region{region.contig, region.start, region.start}, Region{last.contig, last.position, last.position}};
}

Variant variant_of(VariantType type, const Junction& junction, std::vector<Witness> witnesses) {
    const Breakend& first = junction.first;
    const Region region =
        type == VariantType::breakend ? Region{first.contig, first.position, first.position} : junction.span();
    return {.type = type, .region = region, .junctions = {junction}, .witnesses = std::move(witnesses)};
}

bool comes_before(const Variant& a, const Variant& b) {
    return std::tie(a.region, a.type, a.junctions, a.caller, a.witnesses) <
           std::tie(b.region, b.type, b.junctions, b.caller, b.witnesses);
}

}  // namespace svsignal
