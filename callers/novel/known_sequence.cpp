#include "callers/novel/known_sequence.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <set>

#include "libsignal/sequence/local_aligner.hpp"
#include "libsignal/sequence/sequence_index.hpp"

namespace svsignal {
namespace {

/// More than small variants and errors leave unmatched, and less than the shortest insertion.
constexpr std::ptrdiff_t min_novel_bp = 35;
/// A match of two reads' length may be their errors, and may have as many differences as poor reads do. A longer one
/// must be closer than most copies of a repeat are.
constexpr Position max_short_match_bp = 300;
constexpr Position bases_per_error = 16;
constexpr Position bases_per_difference = 25;
/// Shared k-mers this close belong to one match, which may go on as far beyond them.
constexpr Position seed_reach_bp = 200;
/// Each stretch of a path keeps its one best match, so a repeat's many do not crowd out the short half of a chimera.
constexpr int stretch_bp = 32;
constexpr Position reference_window_bp = 100'000;
/// A path is compared in sections of this length, each with what is like it, so that a long one costs no more a base.
constexpr Position section_bp = Position{128} * stretch_bp;
constexpr Position section_margin_bp = 1000;
/// A chimera or an error has a relative or two. Each stretch of a satellite has another, and is new all the same.
constexpr std::size_t max_relatives = 4;

/// Where a path shares k-mers with the reference.
struct Match {
    std::size_t seeds = 0;
    Region region;

    auto operator<=>(const Match&) const = default;
};

/// Offers each run of `hits` in `window` to the stretches that it has a k-mer of.
void offer_matches(std::span<const SequenceIndex::Hit> hits, const Region& window,
                   std::vector<std::vector<Match>>& best) {
    for (auto first = hits.begin(); first != hits.end();) {
        auto last = std::adjacent_find(first, hits.end(), [](const SequenceIndex::Hit& a, const SequenceIndex::Hit& b) {
            return a.sequence != b.sequence || b.query_offset - a.query_offset > seed_reach_bp;
        });
        if (last != hits.end()) ++last;
        const std::span run(first, last);
        const Match match{run.size(),
                          {window.contig, window.start + run.front().query_offset,
                           window.start + run.back().query_offset + SequenceIndex::k}};
        for (const SequenceIndex::Hit& hit : run) {
            Match& held = best[hit.sequence][hit.offset / stretch_bp];
            held = std::max(held, match);
        }
        first = last;
    }
}

/// By path and stretch. The reference streams past an index of the paths, since its own would take gigabytes.
std::vector<std::vector<Match>> best_matches(const SequenceIndex& index, std::span<const GraphPath> paths,
                                             const Cohort& cohort, const ForEachIndex& for_each) {
    std::vector<Region> windows;
    for (std::size_t contig = 0; contig < cohort.reference().contigs().size(); ++contig) {
        const Region extent = cohort.extent(contig_at(contig));
        for (Position start = extent.start; start < extent.end; start += reference_window_bp)
            windows.push_back({extent.contig, start, start + reference_window_bp + SequenceIndex::k - 1});
    }
    std::vector<std::vector<Match>> best;
    for (const GraphPath& path : paths) best.emplace_back(path.bases.size() / stretch_bp + 1);
    std::mutex mutex;
    for_each(windows.size(), [&](std::size_t window) {
        const Region region = cohort.reference().contigs().clamp(windows[window]);
        std::vector<SequenceIndex::Hit> hits = index.hits(cohort.reference().bases(region));
        std::ranges::stable_sort(hits, {}, &SequenceIndex::Hit::sequence);
        const std::scoped_lock lock(mutex);
        offer_matches(hits, region, best);
    });
    return best;
}

/// Of the paths before `own` that share a k-mer with each stretch of `bases`, the one that shares most in all. Each
/// comes with the section in which it does, those of the most stretches first.
std::vector<std::pair<std::size_t, Position>> relatives_of(std::size_t own, std::string_view bases,
                                                           const SequenceIndex& index) {
    std::vector<SequenceIndex::Hit> hits = index.hits(bases);
    std::erase_if(hits, [&](const SequenceIndex::Hit& hit) { return hit.sequence >= own; });
    std::map<std::size_t, int> seeds;
    for (const SequenceIndex::Hit& hit : hits) ++seeds[hit.sequence];
    std::map<int, SequenceIndex::Hit> best;
    for (const SequenceIndex::Hit& hit : hits) {
        SequenceIndex::Hit& held = best.emplace(hit.query_offset / stretch_bp, hit).first->second;
        if (seeds[hit.sequence] > seeds[held.sequence]) held = hit;
    }
    std::map<std::pair<std::size_t, Position>, int> stretches;
    for (const auto& [stretch, hit] : best) ++stretches[{hit.sequence, hit.offset / section_bp}];
    std::vector<std::pair<std::size_t, Position>> relatives;
    relatives.reserve(stretches.size());
    for (const auto& [relative, count] : stretches) relatives.push_back(relative);
    std::ranges::stable_sort(relatives, std::greater(), [&](const auto& relative) { return stretches[relative]; });
    return relatives;
}

/// A section comes with enough on either side to hold the ends of its alignments.
Position start_of_section(Position section) { return std::max<Position>(0, section * section_bp - section_margin_bp); }

std::string section_of(const std::string& bases, Position section) {
    const Position start = start_of_section(section);
    return bases.substr(start, (section + 1) * section_bp + section_margin_bp - start);
}

void mark_known(std::string_view bases, const std::string& target, std::vector<bool>::iterator is_known) {
    for (const LocalAlignment& alignment : LocalAligner(target).align(bases)) {
        if (alignment.is_within(alignment.query.length() <= max_short_match_bp ? bases_per_error
                                                                               : bases_per_difference))
            std::fill_n(is_known + alignment.query.start, alignment.query.length(), true);
    }
}

/// `matches` are those of path `own`, by stretch.
bool has_novel_stretch(std::size_t own, std::span<const GraphPath> paths, std::span<const Match> matches,
                       const SequenceIndex& index, const Cohort& cohort) {
    const Reference& reference = cohort.reference();
    constexpr Position stretches_per_section = section_bp / stretch_bp;
    std::vector<bool> is_known(paths[own].bases.size());
    for (Position section = 0; section * section_bp < std::ssize(is_known); ++section) {
        const std::string bases = section_of(paths[own].bases, section);
        const auto first = is_known.begin() + start_of_section(section);
        const auto nearby = matches.subspan(section * stretches_per_section);
        const auto last = is_known.begin() + std::min((section + 1) * section_bp, std::ssize(is_known));
        const auto is_novel = [&] { return std::search_n(first, last, min_novel_bp, false) != last; };
        for (const Match& match :
             std::set(nearby.begin(), nearby.begin() + std::min(stretches_per_section, std::ssize(nearby)))) {
            if (match.seeds > 0 && is_novel())
                mark_known(bases, reference.bases(match.region.padded(seed_reach_bp)), first);
        }
        if (!is_novel()) continue;
        const auto relatives = relatives_of(own, bases, index);
        for (const auto& [path, its_section] : std::span(relatives).first(std::min(relatives.size(), max_relatives))) {
            if (is_novel()) mark_known(bases, section_of(paths[path].bases, its_section), first);
        }
        if (!is_novel()) continue;
        if (relatives.size() > max_relatives) cohort.observer().over_budget("relatives of new sequence", 1);
        return true;
    }
    return false;
}

}  // namespace

void drop_known_sequence(std::vector<GraphPath>& paths, const Cohort& cohort, const ForEachIndex& for_each) {
    if (paths.empty()) return;
    SequenceIndex index;
    for (const GraphPath& path : paths) index.add(path.bases);
    const std::vector<std::vector<Match>> matches = best_matches(index, paths, cohort, for_each);

    std::vector<std::uint8_t> is_novel(paths.size());
    for_each(paths.size(),
             [&](std::size_t own) { is_novel[own] = has_novel_stretch(own, paths, matches[own], index, cohort); });
    std::vector<GraphPath> novel;
    for (std::size_t path = 0; path < paths.size(); ++path) {
        if (is_novel[path] != 0) novel.push_back(std::move(paths[path]));
    }
    paths = std::move(novel);
}

}  // namespace svsignal
