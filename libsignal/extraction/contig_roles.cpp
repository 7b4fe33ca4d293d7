#include "libsignal/extraction/contig_roles.hpp"

#include <algorithm>
#include <array>

namespace svsignal {
namespace {

bool is_organelle(std::string_view name) {
    constexpr std::array<std::string_view, 9> names{"chrM", "chrMT", "MT", "M", "Mt", "MtDNA", "ChrM", "ChrC", "Pt"};
    return std::ranges::find(names, name) != names.end();
}

/// By the names of UCSC.
bool is_alternate(std::string_view name) { return name.ends_with("_alt") || name.ends_with("_fix"); }

}  // namespace

std::vector<ContigRole> declared_roles(const AlignmentFile& file) {
    std::vector<ContigRole> roles;
    for (const Contig& contig : file.contigs()) {
        roles.push_back(is_alternate(contig.name)   ? ContigRole::alt
                        : is_organelle(contig.name) ? ContigRole::circular
                                                    : ContigRole::linear);
    }
    // A reference of ALT contigs alone has no primary contig for them to speak for.
    if (std::ranges::count(roles, ContigRole::alt) == std::ssize(roles)) std::ranges::fill(roles, ContigRole::linear);
    // Looking fields up by line makes htslib parse the header, which is slow for a draft genome.
    const char* const text = sam_hdr_str(file.header());
    const std::string_view header = text != nullptr ? text : "";
    if (header.find("\tTP:") == header.npos && header.find("\tAH:") == header.npos) return roles;
    for (int index = 0; index < std::ssize(roles); ++index) {
        const std::string topology = header_field(file.header(), "SQ", index, "TP");
        if (!header_field(file.header(), "SQ", index, "AH").empty()) {
            roles[index] = ContigRole::alt;
        } else if (!topology.empty() && roles[index] != ContigRole::alt) {
            roles[index] = topology == "circular" ? ContigRole::circular : ContigRole::linear;
        }
    }
    return roles;
}

std::optional<Region> wrap_of(const EvidenceRead& read, const Contig& contig) {
    const auto if_wide = [&](const Region& last, const Region& first) {
        const bool is_wide = last.contig == first.contig && 2 * (last.end - first.start) > contig.length;
        return is_wide ? std::optional(Region{last.contig, first.start, last.end}) : std::nullopt;
    };
    if (!read.is_mapped || read.is_supplementary || read.mapping_quality < confident_mapping_quality)
        return std::nullopt;
    for (const SplitPart& part : read.other_parts) {
        if (part.strand != read.strand) continue;
        const bool comes_later = part.left_clip_bp > read.left_clip_bp();
        if (const auto wrap = comes_later ? if_wide(read.region, part.region) : if_wide(part.region, read.region))
            return wrap;
    }
    const bool is_last_of_pair = read.pairing == Pairing::everted && read.strand == Strand::forward;
    return is_last_of_pair ? if_wide(read.region, read.mate) : std::nullopt;
}

void close_circles(std::span<const Region> wraps, std::span<const Region> extents, InputKind kind,
                   std::span<ContigRole> roles) {
    // A pair's reads stop short of the origin by up to a fragment.
    constexpr Position max_shortfall_bp = 300;
    // Two chimeric reads might join the ends, but an assembly has only one contig to show it.
    const int min_wraps = kind == InputKind::assembly ? 1 : 3;
    std::vector<int> counts(extents.size());
    for (const Region& wrap : wraps) {
        const auto extent = std::ranges::lower_bound(extents, wrap.contig, {}, &Region::contig);
        if (extent == extents.end() || extent->contig != wrap.contig) continue;
        if (wrap.start - extent->start > max_shortfall_bp || extent->end - wrap.end > max_shortfall_bp) continue;
        ContigRole& role = roles[index_of(wrap.contig)];
        if (++counts[extent - extents.begin()] >= min_wraps && role == ContigRole::linear) role = ContigRole::circular;
    }
}

}  // namespace svsignal
