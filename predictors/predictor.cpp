#include "predictors/predictor.hpp"

#include <atomic>

#include "libsignal/parallel.hpp"

namespace svsignal {
namespace {

/// The coverage of one window takes about 10 MB at 30x.
constexpr Position window_bp = 1'000'000;

void sort_by_start(std::vector<Candidate>& candidates) {
    std::stable_sort(candidates.begin(), candidates.end(),
                     [](const Candidate& a, const Candidate& b) { return a.region < b.region; });
}

/// Where a candidate can be: among the reads, or on the edge just after the last.
Region reached_part(const Store& store, const Region& region) {
    const Region extent = store.extent(region.contig);
    if (extent.interval().empty()) return extent;
    return store.contigs().clamp(
        {region.contig, std::max(region.start, extent.start), std::min(region.end, extent.end + 1)});
}

/// Each predictor's candidates in and around `region`. Those that reach far outside it are not to be trusted there.
std::vector<std::vector<Candidate>> predict_around(std::span<const Predictor> predictors, const Store& store,
                                                   const Region& region) {
    std::vector<std::string> names;
    Position reach_bp = 0;
    for (const Predictor& predictor : predictors) {
        names.insert(names.end(), predictor.tracks.begin(), predictor.tracks.end());
        reach_bp = std::max(reach_bp, predictor.reach_bp);
    }
    std::sort(names.begin(), names.end());
    names.erase(std::unique(names.begin(), names.end()), names.end());

    const Region seen = reached_part(store, region.padded(reach_bp + 2 * fragment_reach_bp(store.sample())));
    const std::vector<Track> tracks = store.tracks(names, seen);
    std::vector<std::vector<Candidate>> candidates;
    for (const Predictor& predictor : predictors) {
        PredictorInput input{store.sample(), seen};
        for (const std::string& name : predictor.tracks) {
            input.tracks.emplace_back(tracks[std::lower_bound(names.begin(), names.end(), name) - names.begin()]);
        }
        candidates.push_back(seen.interval().empty() ? std::vector<Candidate>() : predictor.predict(input));
    }
    return candidates;
}

/// A window's share of the candidates: whole ones that start in it if they are bounded, and otherwise pieces.
std::vector<Candidate> share_of(const Region& window, const Predictor& predictor, const Store& store) {
    if (!predictor.is_bounded) return predict({&predictor, 1}, store, window).front();
    std::vector<Candidate> found = predict_around({&predictor, 1}, store, window).front();
    std::erase_if(found, [&](const Candidate& one) { return !window.interval().contains(one.region.start); });
    return found;
}

/// Windows lie on a fixed grid, so that a candidate is the same whichever regions are asked for.
std::vector<Region> windows_near(const RegionSet& regions, const Store& store, Position reach_bp) {
    std::vector<Region> windows;
    for (const Region& region : regions.regions()) {
        const Region part = reached_part(store, region.padded(reach_bp));
        for (Position start = part.start / window_bp * window_bp; start < part.end; start += window_bp) {
            const Region window{region.contig, start, start + window_bp};
            if (windows.empty() || windows.back() < window) windows.push_back(window);
        }
    }
    return windows;
}

}  // namespace

Position read_length_bp(const Sample& sample) {
    Position longest = 1;
    for (const Library& library : sample.libraries) longest = std::max(longest, library.read_length_bp);
    return longest;
}

Position fragment_reach_bp(const Sample& sample) {
    Position longest = read_length_bp(sample);
    for (const Library& library : sample.libraries) {
        if (library.orientation != PairOrientation::unpaired) longest = std::max(longest, library.max_fragment_bp);
    }
    return longest;
}

std::vector<Candidate> cut_to(std::span<const Candidate> candidates, const RegionSet& regions) {
    std::vector<Candidate> parts;
    for (const Candidate& candidate : candidates) {
        for (const Region& part : regions.within(candidate.region)) parts.push_back({part, candidate.score});
    }
    sort_by_start(parts);
    return parts;
}

std::vector<std::vector<Candidate>> predict(std::span<const Predictor> predictors, const Store& store,
                                            const Region& region) {
    const Region inside = store.contigs().clamp(region);
    const RegionSet wanted({&inside, 1});
    std::vector<std::vector<Candidate>> candidates = predict_around(predictors, store, region);
    for (std::vector<Candidate>& found : candidates) found = cut_to(found, wanted);
    return candidates;
}

std::vector<Candidate> scan(const Predictor& predictor, const Store& store, const RegionSet& regions,
                            const Observer& observer) {
    const std::vector<Region> windows = windows_near(regions, store, predictor.reach_bp);
    std::vector<std::vector<Candidate>> shares(windows.size());
    std::atomic<double> done = 0;
    for_each_index(windows.size(), [&](std::size_t index) {
        shares[index] = share_of(windows[index], predictor, store);
        observer.progress(predictor.name, (done += 1) / windows.size());
    });

    std::vector<Candidate> candidates;
    for (const std::vector<Candidate>& share : shares) {
        for (const Candidate& piece : share) {
            const Region& region = piece.region;
            Candidate* const last = candidates.empty() || predictor.is_bounded ? nullptr : &candidates.back();
            if (last != nullptr && region.start % window_bp == 0 && last->region.contig == region.contig &&
                last->region.end == region.start) {
                if (region.length() > last->region.length()) last->score = piece.score;
                last->region.end = region.end;
            } else {
                candidates.push_back(piece);
            }
        }
    }
    return cut_to(candidates, regions);
}

}  // namespace svsignal
