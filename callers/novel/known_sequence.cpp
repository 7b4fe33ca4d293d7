#include "callers/novel/known_sequence.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <set>

#include "assembler/cohort/sequence_index.hpp"
#include "libsignal/mapping/local_aligner.hpp"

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

/// Of the earlier paths that share a k-mer with each stretch of path `own`, the one that shares most in all.
std::set<std::size_t> relatives_of(std::size_t own, std::string_view bases, const SequenceIndex& index) {
    std::vector<SequenceIndex::Hit> hits = index.hits(bases);
    std::erase_if(hits, [&](const SequenceIndex::Hit& hit) { return hit.sequence >= own; });
    std::map<std::size_t, int> seeds;
    for (const SequenceIndex::Hit& hit : hits) ++seeds[hit.sequence];
    std::map<int, std::size_t> best;
    for (const SequenceIndex::Hit& hit : hits) {
        std::size_t& held = best.emplace(hit.query_offset / stretch_bp, hit.sequence).first->second;
        if (seeds[hit.sequence] > seeds[held]) held = hit.sequence;
    }
    std::set<std::size_t> relatives;
    for (const auto& [stretch, path] : best) relatives.insert(path);
    return relatives;
}

bool has_novel_stretch(std::string_view bases, std::span<const std::string> known) {
    std::vector<bool> is_known(bases.size());
    for (const std::string& target : known) {
        for (const LocalAlignment& alignment : LocalAligner(target).align(bases)) {
            if (alignment.is_within(alignment.query.length() <= max_short_match_bp ? bases_per_error
                                                                                   : bases_per_difference))
                std::fill_n(is_known.begin() + alignment.query.start, alignment.query.length(), true);
        }
    }
    return std::search_n(is_known.begin(), is_known.end(), min_novel_bp, false) != is_known.end();
}

}  // namespace

void drop_known_sequence(std::vector<GraphPath>& paths, const Cohort& cohort, const ForEachIndex& for_each) {
    if (paths.empty()) return;
    SequenceIndex index;
    for (const GraphPath& path : paths) index.add(path.bases);
    const std::vector<std::vector<Match>> matches = best_matches(index, paths, cohort, for_each);

    std::vector<std::uint8_t> is_novel(paths.size());
    for_each(paths.size(), [&](std::size_t own) {
        std::vector<std::string> known;
        for (const Match& match : std::set(matches[own].begin(), matches[own].end())) {
            if (match.seeds > 0) known.push_back(cohort.reference().bases(match.region.padded(seed_reach_bp)));
        }
        for (const std::size_t path : relatives_of(own, paths[own].bases, index)) known.push_back(paths[path].bases);
        is_novel[own] = has_novel_stretch(paths[own].bases, known);
    });
    std::vector<GraphPath> novel;
    for (std::size_t path = 0; path < paths.size(); ++path) {
        if (is_novel[path] != 0) novel.push_back(std::move(paths[path]));
    }
    paths = std::move(novel);
}

}  // namespace svsignal
