#include "tools/igv/track_files.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include <fmt/core.h>

#include "libsignal/formats/bigwig.hpp"
#include "libsignal/formats/track_writer.hpp"
#include "libsignal/parallel.hpp"
#include "libsignal/store/standard_tracks.hpp"

namespace svsignal::igv {
namespace {

/// Less than a read, for the signals that are zero nearly everywhere. The others are binned as the store's depth is.
constexpr Position sparse_bin_bp = 100;
/// Whole bins, and few enough spans to stay in the processor's cache while each track goes over them.
constexpr Position window_bp = 64 * depth_bin_bp;

/// More than GRCh38 has with its decoys and HLA alleles. libBigWig's time grows with the square of this number.
constexpr std::size_t max_contigs = 4000;

/// Where the reads of each contig are, in the contigs' order; of too many, only the longest.
std::vector<Region> shown_extents(const Store& store, const Observer& observer) {
    std::vector<Region> extents;
    for (std::size_t contig = 0; contig < store.contigs().size(); ++contig) {
        if (const Region extent = store.extent(contig_at(contig)); extent.length() > 0) extents.push_back(extent);
    }
    if (extents.size() <= max_contigs) return extents;
    observer.warn(
        fmt::format("{} has reads on {} contigs, and its IGV tracks hold the {} longest; for the others, "
                    "write a .bedgraph.gz with 'svsignal view'",
                    store.sample().name, extents.size(), max_contigs));
    std::ranges::stable_sort(extents, std::greater(), &Region::length);
    extents.resize(max_contigs);
    std::ranges::sort(extents);
    return extents;
}

std::vector<Region> windows_with_reads(const Store& store, const Observer& observer) {
    std::vector<Region> windows;
    for (const Region& extent : shown_extents(store, observer)) {
        for (Position start = extent.start / window_bp * window_bp; start < extent.end; start += window_bp) {
            windows.push_back(store.contigs().clamp({extent.contig, start, start + window_bp}));
        }
    }
    return windows;
}

/// Sums runs that may overlap into the bins of a window.
class Bins {
public:
    Bins(Interval window, Position bin_bp)
        : window_(window), bin_bp_(bin_bp), areas_((window.length() - 1) / bin_bp + 1) {}

    void add(const Run& run) {
        const std::size_t first = std::max<Position>(run.start - window_.start, 0) / bin_bp_;
        for (std::size_t index = first; index < areas_.size() && bin(index).start < run.end; ++index) {
            areas_[index] += run.value * bin(index).shared_length(run.interval());
        }
    }

    [[nodiscard]] Track rounded_means() const {
        Track means;
        for (std::size_t index = 0; index < areas_.size(); ++index) {
            append(means, {bin(index).start, bin(index).end, std::round(areas_[index] / bin(index).length())});
        }
        return means;
    }

private:
    [[nodiscard]] Interval bin(std::size_t index) const {
        const Position start = window_.start + bin_bp_ * static_cast<Position>(index);
        return {start, std::min(start + bin_bp_, window_.end)};
    }

    Interval window_;
    Position bin_bp_;
    std::vector<double> areas_;
};

/// Binning `spans`, which are those of the window, is several times cheaper than summing them base by base first.
Track binned_track(const Store& store, const std::string& name, const Region& window, std::span<const Span> spans) {
    Bins bins(window.interval(), name == "coverage" || name == "edit-distance" ? depth_bin_bp : sparse_bin_bp);
    if (name == "coverage") {
        for (Position end = window.start; const DepthBin& depth : store.depth_bins(window)) {
            end += depth_bin_bp;
            bins.add({end - depth_bin_bp, end, depth.confident + depth.uncertain});
        }
    } else if (const StandardTrack* const track = find_standard_track(name)) {
        const std::vector<Library>& libraries = store.sample().libraries;
        for (const Span& span : spans) {
            const int value = track->value(span, libraries[span.library]);
            if (value != 0) bins.add({span.start, span.end, static_cast<double>(value)});
        }
    } else {
        for (const Run& run : store.track(name, window)) bins.add(run);
    }
    return bins.rounded_means();
}

std::vector<Track> binned_tracks(const Store& store, std::span<const std::string> names, const Region& window) {
    const std::vector<Span> spans = store.spans(window, Piles::whole);
    std::vector<Track> tracks;
    for (const std::string& name : names) tracks.push_back(binned_track(store, name, window, spans));
    return tracks;
}

/// IGV cannot open a bigWig without any value.
void write_zero(const std::filesystem::path& path, const Contig& contig) {
    static constexpr Run zero[] = {{0, 1, 0}};
    PendingFile file(path);
    write_bigwig(file, {contig}, [](const Contig&) { return runs_of(zero); });
    file.publish();
}

}  // namespace

void write_track_files(const Store& store, std::span<const std::filesystem::path> paths, bool is_exact,
                       const Observer& observer) {
    const std::vector<std::string> names = store.track_names();
    const std::vector<Region> windows = windows_with_reads(store, observer);
    std::deque<TrackWriter> writers;
    for (const auto& path : paths) writers.emplace_back(path, store.contigs());
    std::vector<bool> has_values(names.size());

    const std::size_t windows_per_round = 16 * thread_count();
    for (std::size_t first = 0; first < windows.size(); first += windows_per_round) {
        std::vector<std::vector<Track>> round(std::min(windows_per_round, windows.size() - first));
        for_each_index(round.size(), [&](std::size_t index) {
            const Region& window = windows[first + index];
            round[index] = is_exact ? store.tracks(names, window) : binned_tracks(store, names, window);
        });
        for (std::size_t index = 0; index < round.size(); ++index) {
            for (std::size_t track = 0; track < names.size(); ++track) {
                writers[track].write(store.contigs()[windows[first + index].contig].name, round[index][track]);
                if (!round[index][track].empty()) has_values[track] = true;
            }
        }
    }
    for_each_index(names.size(), [&](std::size_t track) {
        writers[track].finish();
        if (!has_values[track]) write_zero(paths[track], *store.contigs().begin());
    });
}

}  // namespace svsignal::igv
