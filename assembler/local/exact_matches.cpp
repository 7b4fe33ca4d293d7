#include "assembler/local/exact_matches.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

#include "assembler/local/overlap.hpp"
#include "libsignal/sequence/seed_index.hpp"

namespace svsignal {
namespace {

/// Looking up every third word of a target finds every match of 14 bases.
constexpr int seed_step_bp = 3;
/// A word that the contig has more often is tried at its first place only.
constexpr std::size_t max_places_per_seed = 24;
/// Repeated words stop seeding in a target once they have been followed for this many times the contig's length.
constexpr std::int64_t max_repeat_effort = 100;
/// A shorter match is mostly chance.
constexpr int min_match_bp = 3;
/// How many diagonals may compete for one stretch of the contig.
constexpr int max_rival_diagonals = 8;
constexpr int rivalry_bin_bp = 8;

/// A part of one diagonal: matches with a few mismatches between them.
struct Segment {
    ExactMatch extent;
    int score = 0;
};

struct Extension {
    int length = 0;
    int score = 0;
};

/// The best-scoring run from the two given bases on, in steps of 1 or -1.
Extension extend(const char* query, const char* target, int step, int room) {
    Extension best;
    int score = 0;
    for (int length = 1; length <= room && score > best.score - jump_cost; ++length) {
        const int offset = (length - 1) * step;
        score += bases_match(query[offset], target[offset]) ? 1 : -mismatch_cost;
        if (score > best.score) best = {length, score};
    }
    return best;
}

/// The contig, turned so that it can be compared with the forward bases of targets on one strand.
struct Query {
    std::string bases;
    SeedIndex index;

    explicit Query(std::string turned) : bases(std::move(turned)), index(bases) {}
};

/// Coordinates are those of `query` and `target`.
void add_segments(const Query& query, std::string_view target, int target_index, std::vector<Segment>& segments) {
    const int query_bp = static_cast<int>(query.bases.size());
    const int target_bp = static_cast<int>(target.size());
    std::vector<int> followed_to;
    std::int64_t effort_left = max_repeat_effort * query_bp;
    for (int at = 0; at + SeedIndex::seed_bp <= target_bp; at += seed_step_bp) {
        std::span<const int> hits = query.index.find(target, at);
        const bool is_repeated = hits.size() > 1;
        if (hits.empty() || (is_repeated && effort_left < 0)) continue;
        if (hits.size() > max_places_per_seed) hits = hits.first(1);
        followed_to.resize(query_bp + target_bp);
        for (const int hit : hits) {
            int& followed = followed_to[at - hit + query_bp];
            if (hit < followed) continue;
            const Extension left = extend(&query.bases[hit], &target[at], -1, std::min(hit - followed, at) + 1);
            const Extension right = extend(&query.bases[hit], &target[at], 1, std::min(query_bp - hit, target_bp - at));
            followed = hit + right.length;
            segments.push_back(
                {{hit + 1 - left.length, followed, at - hit, target_index}, left.score + right.score - 1});
            if (is_repeated) effort_left -= left.length + right.length;
        }
    }
}

ExactMatch on_axis(const ExactMatch& match, const AlignmentTarget& target, int contig_bp) {
    const Position diagonal = match.diagonal + target.region.start;
    if (target.strand == Strand::forward) return {match.start, match.end, diagonal, match.target};
    return {contig_bp - match.end, contig_bp - match.start, -diagonal - contig_bp, match.target};
}

/// Counts the diagonals that were admitted over each stretch of the contig.
class Rivalry {
public:
    explicit Rivalry(int contig_bp) : rivals_(contig_bp / rivalry_bin_bp + 1) {}

    bool admit(const ExactMatch& extent) {
        const std::span<int> bins(&rivals_[extent.start / rivalry_bin_bp],
                                  &rivals_[(extent.end - 1) / rivalry_bin_bp] + 1);
        if (std::ranges::min(bins) >= max_rival_diagonals) return false;
        for (int& rivals : bins) ++rivals;
        return true;
    }

private:
    std::vector<int> rivals_;
};

}  // namespace

std::vector<ExactMatch> find_exact_matches(std::string_view contig, std::span<const AlignmentTarget> targets) {
    std::optional<Query> forward;
    std::optional<Query> reverse;
    const auto query_for = [&](const AlignmentTarget& target) -> const Query& {
        if (target.strand == Strand::forward) return forward ? *forward : forward.emplace(std::string(contig));
        return reverse ? *reverse : reverse.emplace(reverse_complement(contig));
    };
    std::vector<Segment> segments;
    for (int index = 0; index < std::ssize(targets); ++index) {
        add_segments(query_for(targets[index]), targets[index].bases, index, segments);
    }
    std::ranges::stable_sort(segments, std::greater{}, &Segment::score);

    const int contig_bp = static_cast<int>(contig.size());
    Rivalry rivalry(contig_bp);
    std::vector<ExactMatch> matches;
    for (const auto& [extent, score] : segments) {
        const AlignmentTarget& target = targets[extent.target];
        if (!rivalry.admit(on_axis(extent, target, contig_bp))) continue;
        const std::string& query = query_for(target).bases;
        for (ExactMatch match = extent; match.start < extent.end; match.start = match.end + 1) {
            match.end = match.start;
            while (match.end < extent.end && bases_match(query[match.end], target.bases[match.axis_end()])) ++match.end;
            if (match.length() >= min_match_bp) matches.push_back(on_axis(match, target, contig_bp));
        }
    }
    std::ranges::sort(matches, {}, [](const ExactMatch& it) { return std::tie(it.end, it.target, it.diagonal); });
    return matches;
}

}  // namespace svsignal
