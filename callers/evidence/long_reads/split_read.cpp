#include "callers/evidence/long_reads/split_read.hpp"

#include <algorithm>

#include "callers/evidence/long_reads/trust.hpp"
#include "libsignal/genome/bases.hpp"

namespace svsignal {
namespace {

/// A read that comes back this close to where it left has crossed an insertion, whatever it aligned to meanwhile.
constexpr Position max_return_bp = 200;
/// The store keeps no more bases between two parts.
constexpr Position max_unaligned_bp = 100'000;
/// Of a tail, the most that is used.
constexpr Position max_tail_bp = 50'000;
/// An aligner runs no further than this into a gap of a scaffold.
constexpr Position gap_flank_bp = 100;
/// An insertion names the part within it as its source if that makes up this much of it.
constexpr double min_source_share = 0.8;

/// One alignment of a read, with its place along the read as it was sequenced.
struct Part {
    Interval in_read;
    Region region;
    Strand strand = Strand::forward;
    bool is_placed = false;
    bool is_own = false;

    [[nodiscard]] Breakend edge(Side side) const {
        return {region.contig, side == Side::left ? region.end : region.start, side};
    }
    [[nodiscard]] Breakend exit() const { return edge(strand == Strand::forward ? Side::left : Side::right); }
    [[nodiscard]] Breakend entry() const { return edge(opposite(exit().side)); }
};

std::vector<Part> parts_of(const EvidenceRead& read, InputKind kind) {
    std::vector<SplitPart> splits = read.other_parts;
    splits.push_back({read.region, read.strand, read.mapping_quality, read.left_clip_bp(), read.right_clip_bp()});
    std::vector<Part> parts;
    for (const SplitPart& split : splits) {
        const bool is_forward = split.strand == Strand::forward;
        const Interval in_read{is_forward ? split.left_clip_bp : split.right_clip_bp,
                               read.long_read.length_bp - (is_forward ? split.right_clip_bp : split.left_clip_bp)};
        if (in_read.empty() || split.region.contig == ContigId::none) continue;
        parts.push_back({in_read, split.region, split.strand,
                         is_placed(mapping_class(split.mapping_quality), split.region.length(), kind),
                         &split == &splits.back()});
    }
    std::ranges::sort(parts, {}, [](const Part& part) { return std::pair(part.in_read, part.region); });
    return parts;
}

std::string excerpted_bases(const EvidenceRead& primary, Interval stretch) {
    const Position length = primary.long_read.length_bp;
    if (primary.strand == Strand::reverse) stretch = {length - stretch.end, length - stretch.start};
    std::string bases(stretch.length(), 'N');
    for (const auto& [offset, known] : primary.long_read.excerpts) {
        const Position start = std::max<Position>(stretch.start, offset);
        const Position count = stretch.shared_length({offset, offset + std::ssize(known)});
        if (count > 0) bases.replace(start - stretch.start, count, known, start - offset, count);
    }
    return primary.strand == Strand::reverse ? reverse_complement(bases) : bases;
}

/// As sequenced. N where the primary record is not in the store, or `read` is another and they are not needed.
std::string bases_of(const EvidenceRead& read, Interval stretch, PrimaryRecords& primaries, bool are_needed) {
    if (stretch.empty()) return {};
    const EvidenceRead* const primary = read.is_supplementary && are_needed ? primaries.of(read) : nullptr;
    return excerpted_bases(primary != nullptr ? *primary : read, stretch);
}

bool returns_after_insertion(const Part& from, const Part& to) {
    if (!to.is_placed || from.region.contig != to.region.contig || from.strand != to.strand) return false;
    const Position onward = from.exit().outward();
    const Position skipped_bp = (to.entry().position - from.exit().position) * onward;
    // After the copies of a short unit in tandem, it comes back to the unit's start and then goes on beyond its end.
    const bool leads_out = (to.exit().position - from.exit().position) * onward > max_return_bp;
    const bool is_back = skipped_bp <= max_return_bp && -skipped_bp < (leads_out ? min_duplication_bp : max_return_bp);
    return is_back && to.in_read.start - from.in_read.end >= std::max<Position>(skipped_bp, 0) + min_variant_bp;
}

using PartIterator = std::vector<Part>::const_iterator;

/// The part that the read is taken to go on with after `from`.
PartIterator successor(PartIterator from, PartIterator end) {
    const auto back = std::find_if(from + 1, end, [&](const Part& to) { return returns_after_insertion(*from, to); });
    const bool is_near = back != end && back->in_read.start - from->in_read.end <= max_unaligned_bp;
    return is_near ? back : std::find_if(from + 1, end, [](const Part& to) { return to.is_placed; });
}

std::optional<Source> source_between(PartIterator from, PartIterator to) {
    const auto inserted_bp = static_cast<double>(to->in_read.start - from->in_read.end);
    for (auto part = from + 1; part != to; ++part) {
        if (part->is_placed && static_cast<double>(part->in_read.length()) >= min_source_share * inserted_bp) {
            return Source{part->region, part->strand == from->strand ? Strand::forward : Strand::reverse};
        }
    }
    return std::nullopt;
}

Signature join(PartIterator from, PartIterator to, std::string inserted) {
    Junction junction{from->exit(), to->entry(), std::move(inserted)};
    // Bases that both parts claim are in the read only once.
    const Position shared_bp = std::clamp<Position>(from->in_read.end - to->in_read.start, 0, to->region.length());
    junction.second.position -= junction.second.outward() * shared_bp;
    Signature signature = signature_of(junction);
    signature.is_split = true;
    signature.ordinal = from->in_read.end;
    if (!signature.is_collinear()) return signature;
    if (signature.kind == SignatureKind::gain) signature.source = source_between(from, to);
    if (from->strand == Strand::reverse) std::swap(from, to);
    signature.with_flanks = signature.junction;
    signature.aligned = {from->region.start, to->region.end};
    return signature;
}

/// Drops the parts that lie within another on the read. Some aligners run through a short inversion and then align it
/// once more, reversed, in the same place; those in `region` are added to `found`.
std::vector<Part> without_nested(const std::vector<Part>& parts, const Region& region, std::vector<Signature>& found) {
    std::vector<Part> kept;
    for (const Part& part : parts) {
        if (kept.empty() || part.in_read.end >= kept.back().in_read.end) {
            kept.push_back(part);
            continue;
        }
        const Part& outer = kept.back();
        const bool is_inverted_in_place = part.strand != outer.strand && part.region.overlaps(outer.region);
        if (outer.is_own && is_inverted_in_place && part.region.overlaps(region)) {
            add_inversion(part.region, part.in_read.start, found);
        }
    }
    return kept;
}

Signature tail_at(const Breakend& cut, std::string outward_bases, Position ordinal) {
    return {.kind = SignatureKind::tail, .junction = {cut, cut, std::move(outward_bases)}, .ordinal = ordinal};
}

}  // namespace

PrimaryRecords::PrimaryRecords(std::span<const EvidenceRead> loaded, const Store& store) : store_(store) {
    for (const EvidenceRead& read : loaded) {
        if (!read.is_supplementary && !read.other_parts.empty())
            known_.try_emplace({read.library, read.fragment}, &read);
    }
}

const EvidenceRead* PrimaryRecords::of(const EvidenceRead& read) {
    const auto [entry, is_new] = known_.try_emplace({read.library, read.fragment}, nullptr);
    for (const SplitPart& part : read.other_parts) {
        if (!is_new || entry->second != nullptr) break;
        // Asked for as a mate is, it costs one block however many reads lie over the place.
        auto primary = store_.mate_of({.fragment = read.fragment, .is_second = !read.is_second, .mate = part.region});
        if (primary && primary->library == read.library) entry->second = &fetched_.emplace_back(std::move(*primary));
    }
    return entry->second;
}

std::vector<Signature> split_signatures(const EvidenceRead& read, const Region& region, PrimaryRecords& primaries,
                                        Detail detail) {
    std::vector<Signature> found;
    const std::vector<Part> parts = without_nested(parts_of(read, primaries.store().sample().kind), region, found);
    const auto is_wanted = [&](const Part& part, const Breakend& cut) {
        return part.is_own && region.padded(1).contains(cut.contig, cut.position);
    };
    const auto tail_bases = [&](const Breakend& cut, Interval tail) {
        const auto holds_cut = [&](const Region& place) { return place.contains(cut.contig, cut.position); };
        return bases_of(read, tail, primaries,
                        detail.tail_places.empty() || std::ranges::any_of(detail.tail_places, holds_cut));
    };
    auto from = std::ranges::find_if(parts, &Part::is_placed);
    if (from == parts.end()) return found;
    if (const Position start = from->in_read.start; start >= min_tail_bp && is_wanted(*from, from->entry())) {
        const Interval tail{std::max<Position>(0, start - max_tail_bp), start};
        found.push_back(tail_at(from->entry(), reverse_complement(tail_bases(from->entry(), tail)), 0));
    }
    for (auto to = successor(from, parts.end()); to != parts.end(); from = to, to = successor(to, parts.end())) {
        const Interval between{from->in_read.end, to->in_read.start};
        if (between.length() <= max_unaligned_bp && (is_wanted(*from, from->exit()) || is_wanted(*to, to->entry()))) {
            const bool is_link = from->region.contig != to->region.contig || from->strand != to->strand;
            Signature signature = join(from, to, bases_of(read, between, primaries, detail.has_links || !is_link));
            const Interval around{
                std::max<Position>(0, std::min(between.start, between.end) - gap_flank_bp),
                std::min<Position>(read.long_read.length_bp, std::max(between.start, between.end) + gap_flank_bp)};
            if (!is_scaffold_gap(signature, bases_of(read, around, primaries, !is_link)))
                found.push_back(std::move(signature));
        }
    }
    const Interval tail{from->in_read.end,
                        std::min<Position>(read.long_read.length_bp, from->in_read.end + max_tail_bp)};
    if (tail.length() >= min_tail_bp && is_wanted(*from, from->exit())) {
        found.push_back(tail_at(from->exit(), tail_bases(from->exit(), tail), tail.start));
    }
    return found;
}

}  // namespace svsignal
