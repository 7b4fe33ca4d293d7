#include "callers/novel/anchoring.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "assembler/local/overlap.hpp"
#include "callers/samples/read_signs.hpp"

namespace svsignal {
namespace {

/// A shorter clip or insertion is more often an error or a small variant.
constexpr int min_stray_bp = 15;
/// One fragment may be a chimera.
constexpr int min_fragments = 2;
/// Bounds the alignment where a repeat's reads hit a long supercontig all over.
constexpr Position max_insertion_bp = 100'000;
/// Each may cost the store a block. At a true end, most of the mates confirm it.
constexpr int max_look_ups = 200;

/// A read that ties a supercontig to a place.
struct Tie {
    std::uint32_t supercontig = 0;
    Position position = 0;
    /// On the supercontig.
    Position offset = 0;
    std::size_t sample = 0;
    std::uint64_t fragment = 0;
    /// What it has beyond the supercontig's start and end, read outwards.
    std::string before;
    std::string after;

    auto operator<=>(const Tie&) const = default;
};

bool may_tie(const EvidenceRead& read) {
    const auto is_stray = [](const CigarOperation& operation) {
        return (operation.kind == CigarKind::soft_clip || operation.kind == CigarKind::insertion) &&
               operation.length >= min_stray_bp;
    };
    return !read.is_mapped ||
           (read.mapping_quality >= confident_mapping_quality && std::ranges::any_of(read.cigar, is_stray));
}

Tie tie_of(const EvidenceRead& read, std::size_t sample, const SequenceIndex::Hit& hit, std::string_view supercontig) {
    Tie tie{hit.sequence, read.region.start, hit.offset, sample, read.fragment};
    const int length = static_cast<int>(read.bases.size());
    const int start = hit.offset - (hit.is_reversed ? length - SequenceIndex::k - hit.query_offset : hit.query_offset);
    const std::string bases = hit.is_reversed ? reverse_complement(read.bases) : read.bases;
    if (!overlap_at(supercontig, bases, start).is_credible()) return tie;
    if (start < 0) tie.before = reverse_complement(bases.substr(0, -start));
    if (start + length > std::ssize(supercontig)) tie.after = bases.substr(supercontig.size() - start);
    return tie;
}

/// Goes on for as long as most of the reads that reach so far agree.
std::string consensus_of(std::span<const Tie> ties, std::string Tie::* overhang) {
    for (std::string bases;;) {
        std::array<int, unknown_base + 1> votes{};
        int voters = 0;
        for (const Tie& tie : ties) {
            if ((tie.*overhang).size() <= bases.size()) continue;
            ++votes[code_of((tie.*overhang)[bases.size()])];
            ++voters;
        }
        const auto* const best = std::max_element(votes.begin(), votes.begin() + unknown_base);
        if (*best < min_fragments || 2 * *best <= voters) return bases;
        bases += base_of(static_cast<std::uint8_t>(best - votes.begin()));
    }
}

/// The length of one round, if `bases` end as they start.
std::optional<std::size_t> period_of(std::string_view bases) {
    const std::size_t period = bases.find(bases.substr(0, SequenceIndex::k), 1);
    if (period == std::string_view::npos || !bases.starts_with(bases.substr(period))) return std::nullopt;
    return period;
}

std::string bases_around(Interval tied, const std::string& supercontig, std::span<const Tie> ties) {
    // New bases between two copies of a flank assemble into a circle, cut open anywhere. Two rounds hold them whole.
    if (const auto period = period_of(supercontig); period && std::cmp_less_equal(*period, max_insertion_bp))
        return supercontig.substr(0, *period) + supercontig;
    const Position start = std::max<Position>(0, tied.start - anchor_reach_bp);
    return reverse_complement(consensus_of(ties, &Tie::before)) +
           supercontig.substr(start, tied.end + anchor_reach_bp - start) + consensus_of(ties, &Tie::after);
}

/// Nothing if the ties are too few or too scattered.
std::optional<Anchorage> anchorage_of(std::span<const Tie> ties, const std::string& supercontig, ContigId contig,
                                      const Contigs& contigs) {
    std::map<std::size_t, std::set<std::uint64_t>> by_sample;
    int fragments = 0;
    for (const Tie& tie : ties) fragments += by_sample[tie.sample].insert(tie.fragment).second;
    const auto [first, last] = std::ranges::minmax_element(ties, {}, &Tie::offset);
    if (fragments < min_fragments || last->offset - first->offset > max_insertion_bp) return std::nullopt;

    Anchorage anchorage{
        .supercontig = first->supercontig,
        .window = contigs.clamp(Region{contig, ties.front().position, ties.back().position}.padded(anchor_reach_bp)),
        .bases = bases_around({first->offset, last->offset}, supercontig, ties)};
    for (const auto& [sample, own] : by_sample)
        add_witnesses(anchorage.witnesses, {{sample, static_cast<int>(own.size())}});
    return anchorage;
}

bool is_foreign_mate_on(const EvidenceRead& mate, std::size_t supercontig, const SequenceIndex& index) {
    if ((mate.is_mapped && fits_its_place(mate)) || has_low_complexity(mate.bases)) return false;
    return std::ranges::count(index.hits(mate.bases), supercontig, &SequenceIndex::Hit::sequence) > 0;
}

}  // namespace

std::vector<Anchorage> find_anchorages(const Region& region, std::span<const std::string> supercontigs,
                                       const SequenceIndex& index, const Cohort& cohort) {
    std::vector<Tie> ties;
    for (const std::size_t sample : cohort.samples_of(InputKind::short_reads)) {
        for (const EvidenceRead& read : cohort[sample].store.evidence(region)) {
            if (!may_tie(read)) continue;
            if (const auto hit = index.best_hit(read.bases))
                ties.push_back(tie_of(read, sample, *hit, supercontigs[hit->sequence]));
        }
    }
    std::ranges::sort(ties);
    std::vector<Anchorage> anchorages;
    for (auto first = ties.begin(); first != ties.end();) {
        auto last = std::adjacent_find(first, ties.end(), [](const Tie& a, const Tie& b) {
            return a.supercontig != b.supercontig || b.position - a.position > anchor_reach_bp;
        });
        if (last != ties.end()) ++last;
        if (auto found = anchorage_of({first, last}, supercontigs[first->supercontig], region.contig,
                                      cohort.reference().contigs()))
            anchorages.push_back(std::move(*found));
        first = last;
    }
    return anchorages;
}

bool has_anchoring_pairs(const Anchorage& anchorage, const Breakend& cut, const SequenceIndex& index,
                         const Cohort& cohort) {
    int pairs = 0;
    int look_ups = 0;
    for (const Witness& witness : anchorage.witnesses) {
        const Member& member = cohort[witness.sample];
        const Position start = cut.position - (cut.side == Side::left ? member.reach_bp : 0);
        for (const EvidenceRead& read : member.store.evidence({cut.contig, start, start + member.reach_bp})) {
            if (!anchors_stray_mate(read, member) || member.fragments[read.library].side_of(read.strand) != cut.side)
                continue;
            if (++look_ups > max_look_ups) {
                cohort.observer().over_budget("mates at an end of new sequence", 1);
                return false;
            }
            const std::optional<EvidenceRead> mate = member.store.mate_of(read);
            if (mate && is_foreign_mate_on(*mate, anchorage.supercontig, index) && ++pairs == min_fragments)
                return true;
        }
    }
    return false;
}

}  // namespace svsignal
