#include "libsignal/extraction/artefact_tally.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "libsignal/extraction/weighted_median.hpp"
#include "libsignal/store/artefacts.hpp"

namespace svsignal {
namespace {

/// Even a mate-pair library has no fragment this long.
constexpr Position min_chimera_jump_bp = 100'000;

/// A read's link from its own place to another.
struct Join {
    ContigId far_contig = ContigId::none;
    Position far = 0;
    const EvidenceRead* read = nullptr;
    bool is_fold = false;
};

bool is_distant(const Region& own, const Region& other) { return !own.padded(min_chimera_jump_bp).overlaps(other); }

/// Whether a part on the other strand begins where the read's own alignment ends.
bool turns_back(const EvidenceRead& read, const SplitPart& part) {
    const bool at_right = read.right_clip_bp() > read.left_clip_bp();
    const Position apart_bp = at_right ? part.region.end - read.region.end : part.region.start - read.region.start;
    return part.strand != read.strand && part.region.contig == read.region.contig && std::abs(apart_bp) < fold_reach_bp;
}

std::optional<Join> join_of(const EvidenceRead& read, PairOrientation orientation) {
    for (const SplitPart& part : read.other_parts) {
        const bool is_fold = turns_back(read, part);
        if (!is_fold && (part.mapping_quality < confident_mapping_quality || !is_distant(read.region, part.region)))
            continue;
        const Position edge = part.right_clip_bp > part.left_clip_bp ? part.region.end : part.region.start;
        return Join{part.region.contig, edge, &read, is_fold};
    }
    if (read.pairing == Pairing::single || read.pairing == Pairing::mate_unmapped) return std::nullopt;
    const bool is_fold = read.pairing == Pairing::same_strand && orientation != PairOrientation::same_strand &&
                         read.region.padded(fold_reach_bp).overlaps(read.mate);
    if (!is_fold && !is_distant(read.region, read.mate)) return std::nullopt;
    return Join{read.mate.contig, read.mate.start, &read, is_fold};
}

/// Whether two molecules make the same join, which is then the genome's. Short reads that fold lie too densely to
/// say, and are left to `drop_piled_folds`.
bool recur(const Join& a, const Join& b) {
    if (a.is_fold && a.read->long_read.length_bp == 0) return false;
    return a.far_contig == b.far_contig && std::abs(a.far - b.far) < fold_reach_bp &&
           a.read->region != b.read->region && a.read->region.padded(fold_reach_bp).overlaps(b.read->region);
}

/// A library folds its molecules wherever they lie, where an inversion piles such reads up.
void drop_piled_folds(std::vector<Join>& joins, const ReadsByPlace& places) {
    constexpr std::int64_t per_million = 1'000'000;
    // Both reads of two folded pairs, and what a hot spot has over the usual rate.
    constexpr std::int64_t chance_reads = 4;
    constexpr std::int64_t hot_spot_factor = 3;
    const auto place_of = [&](const Join& join) {
        const Region start{join.read->region.contig, join.read->region.start, INT64_MAX};
        return std::ranges::upper_bound(places, start, {}, &ReadsByPlace::value_type::first) - places.begin() - 1;
    };
    std::vector<std::int64_t> folds(places.size());
    for (const Join& join : joins) folds[place_of(join)] += join.is_fold;
    std::map<std::int64_t, std::int64_t> reads_by_rate;
    for (std::size_t place = 0; place < places.size(); ++place) {
        reads_by_rate[folds[place] * per_million / places[place].second] += places[place].second;
    }
    const std::int64_t usual_rate = weighted_median(reads_by_rate);
    std::erase_if(joins, [&](const Join& join) {
        const std::int64_t usual = usual_rate * places[place_of(join)].second / per_million;
        return join.is_fold && folds[place_of(join)] > chance_reads + hot_spot_factor * usual;
    });
}

/// A start, a library, and the fragment's length or else the read's.
using Molecule = std::tuple<Position, std::uint16_t, Position>;

void tally_copies(std::vector<Molecule> molecules, std::span<ArtefactTally> tallies) {
    // More copies of one molecule are a pile or an amplicon.
    constexpr std::ptrdiff_t max_copies = 50;
    // Where chance fills more of the places, as on an organelle, copies cannot be told.
    constexpr double max_filled_share = 0.5;
    struct Family {
        std::uint16_t library;
        std::ptrdiff_t size;
        bool is_shifted;
    };
    // They come by their starts already.
    for (auto first = molecules.begin(), last = first; first != molecules.end(); first = last) {
        while (last != molecules.end() && std::get<0>(*last) == std::get<0>(*first)) ++last;
        if (last - first > 1) std::sort(first, last);
    }
    std::vector<Family> families;
    families.reserve(molecules.size());
    auto before = molecules.begin();
    for (auto first = molecules.begin(), last = first; first != molecules.end(); first = last) {
        while (last != molecules.end() && *last == *first) ++last;
        const auto [start, library, length] = *first;
        const Molecule neighbour{start - 1, library, length};
        while (*before < neighbour) ++before;
        if (last - first <= max_copies) families.push_back({library, last - first, *before == neighbour});
    }
    const auto shifted = static_cast<double>(std::ranges::count_if(families, &Family::is_shifted));
    if (shifted > max_filled_share * static_cast<double>(families.size())) return;
    for (const auto [library, size, is_shifted] : families) {
        tallies[library].molecules += size;
        tallies[library].copies += size - 1;
        tallies[library].shifted += is_shifted;
    }
}

double share_of(std::int64_t count, std::int64_t all) {
    return all > 0 ? std::clamp(static_cast<double>(count) / static_cast<double>(all), 0.0, 1.0) : 0;
}

}  // namespace

void ArtefactTally::add(const Trim& trim, bool is_mapped) {
    reads += !is_mapped;
    poly_g += trim.has_poly_g;
    adapters += trim.has_adapter;
    technical_ends += trim.has_barcode_or_primer;
}

ArtefactTally& ArtefactTally::operator+=(const ArtefactTally& more) {
    using Tally = ArtefactTally;
    for (const auto count :
         {&Tally::reads, &Tally::placed_reads, &Tally::fold_backs, &Tally::chimeras, &Tally::poly_g, &Tally::adapters,
          &Tally::technical_ends, &Tally::molecules, &Tally::copies, &Tally::shifted}) {
        this->*count += more.*count;
    }
    return *this;
}

Artefacts ArtefactTally::rates() const {
    // If chance fills a share p of the places, each that is filled holds -ln(1 - p) / p molecules.
    const double filled = share_of(shifted, molecules - copies + 1);
    const double per_place = filled > 0 ? -std::log1p(-filled) / filled : 1;
    const std::int64_t distinct = std::llround(per_place * static_cast<double>(molecules - copies));
    return {.fold_backs = share_of(fold_backs, placed_reads),
            .chimeras = share_of(chimeras, placed_reads),
            .unmarked_duplicates = share_of(molecules - distinct, molecules),
            .poly_g = share_of(poly_g, reads),
            .adapters = share_of(adapters, reads),
            .technical_ends = share_of(technical_ends, reads)};
}

void tally_spans(ContigId contig, std::span<const Span> spans, ReadsByPlace& places, std::span<ArtefactTally> tallies) {
    std::vector<Molecule> molecules;
    molecules.reserve(spans.size());
    for (const Span& span : spans) {
        if (span.is_supplementary) continue;
        ++tallies[span.library].reads;
        if (span.mapping != MappingClass::confident) continue;
        ++tallies[span.library].placed_reads;
        if (places.empty() || !places.back().first.contains(contig, span.start)) {
            const Position start = span.start / fold_reach_bp * fold_reach_bp;
            places.emplace_back(Region{contig, start, start + fold_reach_bp}, 0);
        }
        ++places.back().second;
        if (span.pairing == Pairing::single ? span.strand == Strand::forward : span.fragment_bp > 0) {
            molecules.emplace_back(span.start, span.library, std::max(span.fragment_bp, span.end - span.start));
        }
    }
    tally_copies(std::move(molecules), tallies);
}

void tally_joins(std::span<const EvidenceRead> reads, const ReadsByPlace& places,
                 std::span<const PairOrientation> orientations, std::span<ArtefactTally> tallies) {
    std::vector<Join> joins;
    for (const EvidenceRead& read : reads) {
        if (!read.is_mapped || read.is_supplementary || read.mapping_quality < confident_mapping_quality) continue;
        if (const auto join = join_of(read, orientations[read.library])) joins.push_back(*join);
    }
    drop_piled_folds(joins, places);
    std::ranges::sort(joins, {}, [](const Join& join) { return std::tuple(join.far_contig, join.far, join.read); });
    for (std::size_t index = 0; index < joins.size(); ++index) {
        const Join& join = joins[index];
        if ((index > 0 && recur(join, joins[index - 1])) || (index + 1 < joins.size() && recur(join, joins[index + 1])))
            continue;
        ArtefactTally& tally = tallies[join.read->library];
        ++(join.is_fold ? tally.fold_backs : tally.chimeras);
    }
}

}  // namespace svsignal
