#include "predictors/depth_model.hpp"

#include <cmath>
#include <functional>
#include <map>
#include <mutex>
#include <numeric>

#include "libsignal/store/blocks.hpp"
#include "libsignal/track/algebra.hpp"
#include "predictors/copy_states.hpp"
#include "predictors/depth_calibration.hpp"

namespace svsignal {
namespace {

/// A longer region is judged on this many evenly spaced pages of `GcContent`: a megabase, by when only waviness is
/// left.
constexpr Position max_judged_pages = 32;
/// A bin further than this many errors above both the region's median and the usual depth is a pile, and is cut down.
constexpr double pile_errors = 4;

/// Depth says nothing on less than 100 kb, since one variant could be the larger part.
constexpr Position min_profile_bins = 200;
/// The share of its extent that a contig's reads must cover. The rest may be N, as most of a human Y is.
constexpr double min_covered_share_of_extent = 0.3;
/// The share of the usable bins that must have reads. An exome or a set of slices has far fewer.
constexpr double min_covered_share_of_usable = 0.8;
/// In captured data, the few targets lift the mean depth far over the median.
constexpr double max_mean_over_median = 2;
/// Reads that span less of their contig are a slice. An acrocentric chromosome begins with a third of N.
constexpr double min_extent_share = 0.5;

/// Chance gives this many errors about once in the bins of a human genome.
constexpr double min_segment_errors = 5.5;
/// One copy of two is a step of 0.5; a wave is rarely half of that.
constexpr double min_segment_step = 0.28;
/// In a segment that is mostly repeats, the few bins that pass have borrowed or lent reads too.
constexpr double min_segment_usable_share = 0.4;

constexpr Position flank_bins = 20;
/// The last bin on either side of a slice is only partly covered, and the others must outvote those.
constexpr std::size_t min_flank_bins = 5;
/// Around a slice, the mates of its reads give up to this ratio.
constexpr double stray_ratio = 0.2;

/// Segments are sought tile by tile. Tiles lie at fixed places, which makes the result the same for any region.
constexpr Position tile_bp = 500 * depth_bin_bp;
/// The usable bins that are read beyond a tile and its segments: their flanks, and room for the likeliest path to
/// forget where it began.
constexpr Position margin_bins = 3 * flank_bins;

/// A usable stretch of at most one bin.
struct Piece {
    Interval interval;
    double ratio = 0;
    bool is_reliable = false;
};

/// The usable bins of a stretch, with ratios relative to the usual one of its contig.
struct Profile {
    std::vector<Position> starts;
    std::vector<double> ratios;
    /// False for a slice.
    bool is_whole = false;

    [[nodiscard]] Position bins_before(Position position) const {
        return std::ranges::lower_bound(starts, position) - starts.begin();
    }
    [[nodiscard]] std::span<const double> ratios_in(Interval bins) const {
        const Position start = std::max<Position>(bins.start, 0);
        return std::span(ratios).subspan(start, std::min(bins.end, std::ssize(ratios)) - start);
    }
};

double median_ratio(const std::vector<Piece>& pieces) {
    std::vector<double> ratios(pieces.size());
    std::transform(pieces.begin(), pieces.end(), ratios.begin(), [](const Piece& piece) { return piece.ratio; });
    return median_of(std::move(ratios));
}

Position length_of(const std::vector<Piece>& pieces) {
    Position length_bp = 0;
    for (const Piece& piece : pieces) length_bp += piece.interval.length();
    return length_bp;
}

/// The region itself, or evenly spaced pages of a long one.
std::vector<Region> judged_parts(const Region& region) {
    constexpr Position page_bp = GcContent::page_bp;
    const Position first_page = (region.start + page_bp - 1) / page_bp;
    const Position pages = region.end / page_bp - first_page;
    if (pages <= max_judged_pages) return {region};
    std::vector<Region> parts;
    for (Position index = 0; index < max_judged_pages; ++index) {
        const Position start = (first_page + index * (pages - 1) / (max_judged_pages - 1)) * page_bp;
        parts.push_back({region.contig, start, start + page_bp});
    }
    return parts;
}

Profile profile_of(const std::vector<Piece>& pieces, double usual_ratio) {
    Profile profile;
    for (const Piece& piece : pieces) {
        if (!piece.is_reliable || piece.interval.length() < depth_bin_bp) continue;
        profile.starts.push_back(piece.interval.start);
        profile.ratios.push_back(piece.ratio / usual_ratio);
    }
    return profile;
}

/// Nothing unless the ratios look like those of a whole-genome library.
std::optional<double> usual_ratio_of(const std::vector<double>& ratios) {
    const Position bins = std::ssize(ratios);
    const double usual = median_of(ratios);
    if (bins < min_profile_bins ||
        bins - std::count(ratios.begin(), ratios.end(), 0.0) < min_covered_share_of_usable * bins ||
        std::reduce(ratios.begin(), ratios.end()) > max_mean_over_median * usual * bins) {
        return std::nullopt;
    }
    return usual;
}

double median_in(std::span<const double> ratios) { return median_of({ratios.begin(), ratios.end()}); }

/// Whether `bins` stand out from the usual level and from each flank, by their median, which a pile does not move.
bool stands_out(const Profile& profile, Interval bins) {
    const auto inside = profile.ratios_in(bins);
    if (!profile.is_whole && std::find(inside.begin(), inside.end(), 0.0) != inside.end()) return false;
    const double level = median_in(inside);
    const double direction = level > 1 ? 1 : -1;
    for (const Interval side : {Interval{bins.start - flank_bins, bins.start}, {bins.end, bins.end + flank_bins}}) {
        const auto flank = profile.ratios_in(side);
        if (flank.empty() ? !profile.is_whole : direction * (level - median_in(flank)) < min_segment_step) return false;
    }
    return direction * (level - 1) >= min_segment_step;
}

/// Whether a gain is made of reads from a sequence that the reference lacks. They are placed with confidence on its
/// nearest relative, but differ from that far more than errors and small variants explain.
bool has_foreign_reads(const Store& store, const Region& gain) {
    constexpr Position max_examined_bp = 5000;
    constexpr double min_foreign_divergence = 0.02;
    // The extra reads of the smallest gain are a third of all.
    constexpr double min_foreign_share = 0.2;
    const std::vector<Span> spans =
        store.spans(gain.padded(std::min<Position>(0, (max_examined_bp - gain.length()) / 2)), Piles::whole);
    const auto is_foreign = [&](const Span& span) {
        const double error_rate = store.sample().libraries[span.library].error_rate;
        return span.edits > (2 * error_rate + min_foreign_divergence) * (span.end - span.start);
    };
    return std::count_if(spans.begin(), spans.end(), is_foreign) > min_foreign_share * spans.size();
}

}  // namespace

struct DepthModel::State {
    State(const Store& its_store, std::shared_ptr<const GcContent> content, const DepthCalibration& fitted)
        : store(its_store), gc_content(std::move(content)), calibration(fitted) {}

    const Store& store;
    std::shared_ptr<const GcContent> gc_content;
    DepthCalibration calibration;
    /// Callers ask for a contig's ratio at every variant.
    std::mutex mutex;
    std::map<ContigId, std::optional<double>> usual_ratios;

    /// Adds the usable parts of `region`. A bin that it cuts is measured base by base.
    void add_pieces(const Region& region, std::vector<Piece>& pieces,
                    Mappability mappability = Mappability::required) const {
        const Region extent = store.extent(region.contig);
        const Region reached{region.contig, std::max(region.start, extent.start), std::min(region.end, extent.end)};
        if (reached.interval().empty()) return;
        Position next_start = reached.start / depth_bin_bp * depth_bin_bp;
        for (const DepthBin& bin : store.depth_bins(reached)) {
            const Position start = std::exchange(next_start, next_start + depth_bin_bp);
            if (mappability == Mappability::required && !is_mappable(bin, store.sample().depth)) continue;
            const Region part{region.contig, std::max(start, reached.start), std::min(next_start, reached.end)};
            const bool is_cut = part.length() < depth_bin_bp;
            const BinContent content = gc_content->at(region.contig, start);
            if (!(is_cut ? content_of(gc_content->reference().bases(part)) : content).is_known) continue;
            const double depth = is_cut ? mean_coverage(store, part) : bin.confident + bin.uncertain;
            pieces.push_back({part.interval(), quotient(depth, calibration.expected_depth(content.gc_percent)),
                              calibration.is_reliable(content.gc_percent)});
        }
    }

    /// The usable pieces of a region, or of evenly spaced samples of a long one, and the bases that were looked at.
    [[nodiscard]] std::pair<std::vector<Piece>, Position> sample_pieces(
        const Region& region, Mappability mappability = Mappability::required) const {
        std::vector<Piece> pieces;
        Position examined_bp = 0;
        for (const Region& part : judged_parts(region)) {
            add_pieces(part, pieces, mappability);
            examined_bp += part.length();
        }
        return {std::move(pieces), examined_bp};
    }

    /// Where fewer copies are `usual`, there are fewer reads to count.
    [[nodiscard]] double error(Position length_bp, double usual) const {
        return calibration.ratio_error(length_bp) / std::sqrt(std::min(usual, 1.0));
    }

    /// The ratio of `region` to a level of `usual` times the expected depth.
    [[nodiscard]] std::optional<DepthRatio> ratio(const Region& region, double usual,
                                                  Mappability mappability = Mappability::required) const {
        auto [pieces, examined_bp] = sample_pieces(region, mappability);
        if (pieces.empty() || store.sample().depth <= 0) return std::nullopt;
        const double usable_share = static_cast<double>(length_of(pieces)) / examined_bp;
        // At a GC content that is not reliable, the depth is mostly below the guess, and would pass for a loss.
        if (std::ranges::any_of(pieces, &Piece::is_reliable)) std::erase_if(pieces, std::not_fn(&Piece::is_reliable));
        const double ceiling = std::max(median_ratio(pieces), usual) * (1 + pile_errors * error(depth_bin_bp, usual));
        double area = 0;
        for (const Piece& piece : pieces) area += std::min(piece.ratio, ceiling) * piece.interval.length();
        const Position judged_bp = length_of(pieces);
        return DepthRatio{
            .value = area / judged_bp / usual, .error = error(judged_bp, usual), .usable_share = usable_share};
    }

    /// The median ratio of the bins with reads on both sides of `region`, if there are enough.
    [[nodiscard]] std::optional<double> flank_level(const Region& region) const {
        const Position before = region.start / depth_bin_bp * depth_bin_bp;
        const Position after = (region.end + depth_bin_bp - 1) / depth_bin_bp * depth_bin_bp;
        std::vector<Piece> pieces;
        add_pieces({region.contig, before - flank_bins * depth_bin_bp, before}, pieces);
        add_pieces({region.contig, after, after + flank_bins * depth_bin_bp}, pieces);
        std::erase_if(pieces, [](const Piece& piece) { return piece.ratio < stray_ratio; });
        return pieces.size() >= min_flank_bins ? std::optional(median_ratio(pieces)) : std::nullopt;
    }

    /// Judged without the reference, so that scattered slices cost next to nothing.
    [[nodiscard]] bool is_mostly_covered(const Region& extent) const {
        if (extent.length() < min_profile_bins * depth_bin_bp) return false;
        std::vector<DepthBin> bins;
        for (const Region& part : judged_parts(extent))
            std::ranges::copy(store.depth_bins(part), std::back_inserter(bins));
        const auto has_reads = [](const DepthBin& bin) { return bin.confident + bin.uncertain > 0; };
        return std::count_if(bins.begin(), bins.end(), has_reads) >= min_covered_share_of_extent * bins.size();
    }

    [[nodiscard]] bool is_whole(const Region& extent) const {
        return extent.length() >= min_extent_share * store.contigs()[extent.contig].length;
    }

    /// Of a contig or a long slice of one.
    [[nodiscard]] std::optional<double> usual_ratio(ContigId contig) {
        const std::scoped_lock lock(mutex);
        const auto [entry, is_new] = usual_ratios.try_emplace(contig);
        const Region extent = store.extent(contig);
        if (is_new && is_mostly_covered(extent))
            entry->second = usual_ratio_of(profile_of(sample_pieces(extent).first, 1).ratios);
        return entry->second;
    }

    /// The unusual stretches that start in `tile`, and a profile that reaches well beyond them.
    [[nodiscard]] std::pair<Profile, std::vector<Interval>> stretches_from(const Region& tile, double usual) const {
        const Region extent = store.extent(tile.contig);
        Position before_bp = 2 * margin_bins * depth_bin_bp;
        Position after_bp = before_bp;
        while (true) {
            std::vector<Piece> pieces;
            add_pieces({tile.contig, tile.start - before_bp, tile.end + after_bp}, pieces);
            Profile profile = profile_of(pieces, usual);
            profile.is_whole = is_whole(extent);
            const Interval own{profile.bins_before(tile.start), profile.bins_before(tile.end)};
            if (own.empty()) return {};
            std::vector<Interval> stretches = unusual_stretches(profile.ratios, error(depth_bin_bp, usual));
            std::erase_if(stretches, [&](Interval bins) { return !own.contains(bins.start); });
            const Position last = std::max(own.end, stretches.empty() ? 0 : stretches.back().end);
            if (own.start < margin_bins && tile.start - before_bp > extent.start) {
                before_bp *= 2;
            } else if (std::ssize(profile.ratios) - last < margin_bins && tile.end + after_bp < extent.end) {
                after_bp *= 2;
            } else {
                return {std::move(profile), std::move(stretches)};
            }
        }
    }

    [[nodiscard]] std::vector<CopyNumberSegment> segments_from(const Region& tile, double usual) const {
        const ContigId contig = tile.contig;
        const auto [profile, stretches] = stretches_from(tile, usual);
        std::vector<CopyNumberSegment> segments;
        for (const Interval bins : stretches) {
            if (!stands_out(profile, bins)) continue;
            const double level = median_in(profile.ratios_in(bins));
            const double halfway = usual * (1 + level) / 2;
            Region region{contig, locate_step(contig, profile.starts[bins.start], halfway, level > 1),
                          locate_step(contig, profile.starts[bins.end - 1] + depth_bin_bp, halfway, level < 1)};
            if (!segments.empty()) region.start = std::max(region.start, segments.back().region.end);
            const auto found = ratio(region, usual);
            if (!found || found->usable_share < min_segment_usable_share) continue;
            if (std::abs(found->value - 1) < min_segment_errors * found->error) continue;
            if (level < 1 || !has_foreign_reads(store, region)) segments.push_back({region, *found});
        }
        return segments;
    }

    /// The place within a bin of `near` where the coverage most likely steps, upwards or down, across `ratio`.
    [[nodiscard]] Position locate_step(ContigId contig, Position near, double ratio, bool is_rising) const {
        const Region window = store.contigs().clamp({contig, near - depth_bin_bp, near + depth_bin_bp});
        const int gc_percent = content_of(gc_content->reference().bases(window)).gc_percent;
        const double depth = ratio * calibration.expected_depth(gc_percent);
        const Track coverage = store.track("coverage", window);
        Position best = window.start;
        double fit = 0;
        double best_fit = 0;
        for (const Run& run : with_zeros(runs_of(coverage), window.interval())) {
            fit += (is_rising ? depth - run.value : run.value - depth) * run.interval().length();
            if (fit <= best_fit) continue;
            best_fit = fit;
            best = run.end;
        }
        return best;
    }
};

DepthModel::DepthModel(const Store& store, const Reference& reference)
    : DepthModel(store, std::make_shared<const GcContent>(reference)) {}

DepthModel::DepthModel(const Store& store, std::shared_ptr<const GcContent> gc_content) {
    const DepthCalibration calibration(store, *gc_content);
    state_ = std::make_unique<State>(store, std::move(gc_content), calibration);
}

DepthModel::DepthModel(DepthModel&&) noexcept = default;
DepthModel::~DepthModel() = default;

std::optional<DepthRatio> DepthModel::ratio(const Region& region, Mappability mappability) const {
    const Region inside = state_->store.contigs().clamp(region);
    const Position contig_bp = state_->store.contigs()[region.contig].length;
    const bool is_slice = state_->store.sample().covered_bp < min_covered_share_of_extent * contig_bp;
    return state_->ratio(inside, is_slice ? state_->flank_level(inside).value_or(1) : 1, mappability);
}

std::optional<double> DepthModel::contig_ratio(ContigId contig) const {
    return state_->is_whole(state_->store.extent(contig)) ? state_->usual_ratio(contig) : std::nullopt;
}

std::vector<CopyNumberSegment> DepthModel::segments(const Region& region) const {
    const std::optional<double> usual = state_->usual_ratio(region.contig);
    if (!usual) return {};
    // A segment's start may move out of the tile of its first bin.
    const Region searched = state_->store.contigs().clamp(region.padded(2 * depth_bin_bp));
    std::vector<CopyNumberSegment> segments;
    for (Position start = searched.start / tile_bp * tile_bp; start < searched.end; start += tile_bp) {
        for (const CopyNumberSegment& segment :
             state_->segments_from({region.contig, start, start + tile_bp}, *usual)) {
            if (region.interval().contains(segment.region.start)) segments.push_back(segment);
        }
    }
    return segments;
}

double DepthModel::gc_bias(double gc_share) const {
    const int percent = static_cast<int>(std::lround(100 * std::clamp(gc_share, 0.0, 1.0)));
    const double depth = state_->store.sample().depth;
    return depth > 0 ? state_->calibration.expected_depth(percent) / depth : 1;
}

std::vector<Candidate> segment_candidates(const DepthModel& model, const RegionSet& regions) {
    std::vector<Candidate> candidates;
    ContigId done = ContigId::none;
    for (const Region& region : regions.regions()) {
        if (std::exchange(done, region.contig) == region.contig) continue;
        for (const CopyNumberSegment& segment : model.segments({region.contig, 0, max_position})) {
            candidates.push_back({segment.region, 2 * segment.ratio.value});
        }
    }
    return cut_to(candidates, regions);
}

}  // namespace svsignal
