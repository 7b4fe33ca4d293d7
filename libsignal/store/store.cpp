#include "libsignal/store/store.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "libsignal/store/block_cache.hpp"
#include "libsignal/store/blocks.hpp"
#include "libsignal/store/columns.hpp"
#include "libsignal/store/piles.hpp"
#include "libsignal/store/reference_fit.hpp"
#include "libsignal/store/standard_tracks.hpp"
#include "libsignal/store/store_file.hpp"
#include "libsignal/store/track_sum.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

/// The stores that are opened together share one cache. Each adds room for the blocks around one locus.
constexpr std::size_t base_cache_bytes = 24 << 20;
constexpr std::size_t cache_bytes_per_store = 192 << 10;
/// A locus of long reads takes megabytes, and screening goes back and forth between a few samples.
constexpr std::size_t cache_bytes_per_long_locus = 4 << 20;
constexpr std::size_t max_long_loci = 10;
/// A query of more blocks than this is a scan, which would only push the useful blocks out of the cache.
constexpr std::size_t max_cached_query_blocks = 8;
/// A pileup has more blocks on a short stretch, and each of its many candidates asks for them again.
constexpr Position max_locus_bp = 50'000;
constexpr std::size_t max_cached_locus_blocks = 64;

std::size_t bytes_of(const BlockIndex& page) { return page.size() * (sizeof(BlockEntry) + sizeof(std::uint64_t)); }
std::size_t bytes_of(const Track& runs) { return runs.capacity() * sizeof(Run); }
std::size_t bytes_of(const SpanBlock& block) {
    return block.spans.capacity() * sizeof(Span) + block.gaps.capacity() * sizeof(Gap);
}
std::size_t bytes_of(const std::vector<EvidenceRead>& reads) {
    std::size_t bytes = reads.capacity() * sizeof(EvidenceRead);
    for (const EvidenceRead& read : reads) {
        bytes += read.bases.capacity() + read.cigar.capacity() * sizeof(CigarOperation) +
                 read.other_parts.capacity() * sizeof(SplitPart);
        for (const Excerpt& excerpt : read.long_read.excerpts) bytes += excerpt.bases.capacity();
    }
    return bytes;
}

/// Says from the range in which a block's records start that a query need not decode it.
using Skip = std::function<bool(Position first_start, Position last_start)>;

Skip when_buried(const PileCounter& counter) {
    return [&counter](Position first, Position last) { return first == last && counter.is_full_at(first); };
}

Run cut(const Run& run, const Region& region) {
    return {std::max(run.start, region.start), std::min(run.end, region.end), run.value};
}

/// Gives a dense track the room that all of `region` will need at its density so far. Growing step by step would touch
/// twice the memory, and fresh pages cost more than computing the runs.
void reserve_ahead(Track& track, const Region& region) {
    constexpr std::size_t runs_to_judge_by = 4096;
    constexpr double margin = 1.25;
    constexpr double max_reserved_runs = 1 << 20;
    if (track.size() < runs_to_judge_by || track.capacity() > 2 * runs_to_judge_by) return;
    const double density =
        static_cast<double>(track.size()) / static_cast<double>(track.back().end - track.front().start);
    const double expected = margin * density * static_cast<double>(region.end - track.front().start);
    track.reserve(static_cast<std::size_t>(std::min(expected, max_reserved_runs)));
}

}  // namespace

struct Store::State {
    fs::path path;
    /// Without its contigs and pages, which are kept in the forms below.
    Catalogue catalogue;
    std::vector<BlockIndex> parts;
    /// The reference's, where the store was opened with one.
    const Contigs* contigs = &own_contigs;
    Contigs own_contigs;
    /// For each contig of the file, its id in `contigs`.
    std::vector<ContigId> public_ids;
    /// For each contig with reads, in the order of `contigs`: its id there, and its extent as the file numbers it.
    std::vector<std::pair<ContigId, Region>> extents;

    std::shared_ptr<BlockCache> cache;
    std::size_t number_in_cache = 0;

    explicit State(fs::path file) : path(std::move(file)), catalogue(StoreFile(path).read_catalogue()) {
        for (auto& pages : std::exchange(catalogue.pages, {})) parts.emplace_back(std::move(pages));
        // Only `verify` reads this last one.
        if (catalogue.read_index) parts.emplace_back(std::move(catalogue.read_index->pages));
    }

    void number_contigs(std::vector<ContigId> ids) {
        public_ids = std::move(ids);
        for (const Region& extent : std::exchange(catalogue.extents, {})) {
            const ContigId id = public_ids[index_of(extent.contig)];
            if (id != ContigId::none) extents.emplace_back(id, extent);
        }
        std::sort(extents.begin(), extents.end());
        catalogue.contigs = std::vector<Contig>();
    }

    /// Null for a contig without reads.
    [[nodiscard]] const Region* stored_extent(ContigId contig) const {
        const auto found = std::partition_point(extents.begin(), extents.end(),
                                                [&](const auto& extent) { return extent.first < contig; });
        return found != extents.end() && found->first == contig ? &found->second : nullptr;
    }

    template <typename Decode>
    auto read(StoreFile& file, const BlockEntry& entry, Decode decode) const try {
        return decode(file.read(entry));
    } catch (const MalformedBlock&) {
        file.fail_as_damaged();
    }

    template <typename Decode>
    auto read_through_cache(StoreFile& file, const BlockEntry& entry, Decode decode) const {
        using Block = decltype(decode(std::string_view()));
        const BlockCache::Key key{number_in_cache, entry.offset, typeid(Block)};
        if (const auto cached = cache->find(key)) return std::static_pointer_cast<const Block>(cached);
        auto block = std::make_shared<const Block>(read(file, entry, decode));
        cache->keep(key, block, bytes_of(*block));
        return block;
    }

    /// Visits in order the decoded blocks that overlap `stored`, which is in the file's numbering. Those of a scan are
    /// temporaries, from which `visit` may move.
    template <typename Decode, typename Visit>
    void visit_stored(Part part, const Region& stored, Decode decode, Visit visit, const Skip& skip = {}) const {
        const auto decode_index = [](std::string_view bytes) { return BlockIndex(decode_page(bytes)); };
        const std::uint64_t start = sort_key(stored.contig, stored.start);
        const std::uint64_t end = sort_key(stored.contig, stored.end);
        StoreFile file(path);
        for (const BlockEntry& page : parts[static_cast<std::size_t>(part)].overlapping(start, end)) {
            const auto entries = read_through_cache(file, page, decode_index)->overlapping(start, end);
            for (std::size_t rank = 0; rank < entries.size(); ++rank) {
                const BlockEntry& entry = entries[rank];
                const bool has_next = rank + 1 < entries.size();
                if (skip && has_next && skip(position_in(entry.start_key), position_in(entries[rank + 1].start_key)))
                    continue;
                if (entries.size() <=
                    (stored.length() <= max_locus_bp ? max_cached_locus_blocks : max_cached_query_blocks)) {
                    visit(*read_through_cache(file, entry, decode));
                } else {
                    visit(read(file, entry, decode));
                }
            }
        }
    }

    template <typename Decode, typename Visit>
    void visit_blocks(Part part, const Region& region, Decode decode, Visit visit, const Skip& skip = {}) const {
        const Region* const extent = stored_extent(region.contig);
        if (extent == nullptr || region.length() <= 0) return;
        visit_stored(part, {extent->contig, region.start, region.end}, decode, visit, skip);
    }

    [[nodiscard]] auto span_decoder() const {
        return [this](std::string_view bytes) { return decode_spans(bytes, catalogue.sample.libraries); };
    }

    [[nodiscard]] auto evidence_decoder() const {
        return
            [this](std::string_view bytes) { return decode_evidence(bytes, catalogue.sample.libraries, public_ids); };
    }

    [[nodiscard]] Track stored_runs(Part part, const Region& region) const {
        Track track;
        visit_blocks(part, region, decode_runs, [&](const Track& runs) {
            auto run =
                std::partition_point(runs.begin(), runs.end(), [&](const Run& it) { return it.end <= region.start; });
            for (; run != runs.end() && run->start < region.end; ++run) append(track, cut(*run, region));
        });
        return track;
    }
};

Store::Store(const fs::path& path) : state_(std::make_unique<State>(path)) {
    state_->own_contigs = Contigs(std::move(state_->catalogue.contigs));
    std::vector<ContigId> ids(state_->own_contigs.size());
    for (std::size_t index = 0; index < ids.size(); ++index) ids[index] = contig_at(index);
    state_->number_contigs(std::move(ids));
    state_->cache = std::make_shared<BlockCache>(base_cache_bytes);
}

Store::Store(std::unique_ptr<State> state) : state_(std::move(state)) {}
Store::Store(Store&&) noexcept = default;
Store& Store::operator=(Store&&) noexcept = default;
Store::~Store() = default;

const fs::path& Store::path() const { return state_->path; }
const Sample& Store::sample() const { return state_->catalogue.sample; }
const Contigs& Store::contigs() const { return *state_->contigs; }
int Store::format_version() const { return state_->catalogue.format_version; }
const std::string& Store::provenance() const { return state_->catalogue.provenance; }

Region Store::extent(ContigId contig) const {
    const Region* const extent = state_->stored_extent(contig);
    return extent == nullptr ? Region{contig, 0, 0} : Region{contig, extent->start, extent->end};
}

ContigRole Store::role(ContigId contig) const {
    const Region* const extent = state_->stored_extent(contig);
    return extent == nullptr ? ContigRole::linear : state_->catalogue.roles[index_of(extent->contig)];
}

void Store::verify() const {
    StoreFile file(path());
    try {
        for (const BlockIndex& part : state_->parts) {
            for (const BlockEntry& page : part.overlapping(0, UINT64_MAX)) {
                for (const BlockEntry& entry : decode_page(file.read(page))) (void)file.read(entry);
            }
        }
    } catch (const MalformedBlock&) {
        file.fail_as_damaged();
    }
}

std::vector<std::string> Store::track_names() const {
    std::vector<std::string> names;
    for (const StandardTrack& track : standard_tracks()) names.emplace_back(track.name);
    names.insert(names.end(), state_->catalogue.custom_tracks.begin(), state_->catalogue.custom_tracks.end());
    return names;
}

void Store::require_track(std::string_view name) const {
    std::string known;
    for (const std::string& candidate : track_names()) {
        if (candidate == name) return;
        known += (known.empty() ? "" : ", ") + candidate;
    }
    throw UsageError("{}: has no track '{}'; choose one of {}", path().string(), name, known);
}

Track Store::track(std::string_view name, const Region& region) const {
    const std::string names[] = {std::string(name)};
    return std::move(tracks(names, region).front());
}

std::vector<Track> Store::tracks(std::span<const std::string> names, const Region& region) const {
    struct Computed {
        const StandardTrack* definition;
        Track* track;
        TrackSum sum;
    };
    const Region inside = region.contig == ContigId::none ? Region{} : contigs().clamp(region);
    const std::vector<std::string>& custom = state_->catalogue.custom_tracks;
    std::vector<Track> tracks(names.size());
    std::vector<Computed> computed;
    computed.reserve(names.size());
    for (std::size_t index = 0; index < names.size(); ++index) {
        if (const StandardTrack* const definition = find_standard_track(names[index])) {
            computed.push_back({definition, &tracks[index]});
        } else {
            require_track(names[index]);
            const auto found = std::find(custom.begin(), custom.end(), names[index]);
            tracks[index] = state_->stored_runs(custom_track_part(found - custom.begin()), inside);
        }
    }
    if (computed.empty()) return tracks;

    const std::vector<Library>& libraries = sample().libraries;
    state_->visit_blocks(Part::spans, inside, state_->span_decoder(), [&](const SpanBlock& block) {
        for (Computed& one : computed) {
            one.definition->add(block, libraries, inside.interval(), one.sum);
            reserve_ahead(one.sum.settled(), inside);
        }
    });
    for (Computed& one : computed) {
        one.sum.finish();
        *one.track = std::move(one.sum.settled());
    }
    return tracks;
}

std::vector<DepthBin> Store::depth_bins(const Region& region) const {
    if (region.contig == ContigId::none) return {};
    const Region inside = contigs().clamp(region);
    if (inside.length() == 0) return {};
    const Region numbers{region.contig, inside.start / depth_bin_bp, (inside.end - 1) / depth_bin_bp + 1};
    const Position contig_bp = contigs()[region.contig].length;
    std::vector<DepthBin> bins(numbers.length());
    const auto fill = [&](Part part, float DepthBin::* depth) {
        for (const Run& bases : state_->stored_runs(part, numbers)) {
            for (Position bin = bases.start; bin < bases.end; ++bin) {
                const Position width = std::min(depth_bin_bp, contig_bp - bin * depth_bin_bp);
                bins[bin - numbers.start].*depth = static_cast<float>(bases.value / static_cast<double>(width));
            }
        }
    };
    fill(Part::confident_depth, &DepthBin::confident);
    fill(Part::uncertain_depth, &DepthBin::uncertain);
    return bins;
}

std::vector<Span> Store::spans(const Region& region, Piles piles) const {
    std::vector<Span> spans;
    PileCounter counter(piles);
    const auto take = [&](const SpanBlock& block) {
        for (const Span& span : block.spans) {
            if (span.start >= region.end) break;
            if (span.end > region.start && counter.admits(span.start)) spans.push_back(span);
        }
    };
    state_->visit_blocks(Part::spans, region, state_->span_decoder(), take, when_buried(counter));
    return spans;
}

std::vector<EvidenceRead> Store::evidence(const Region& region, Piles piles) const {
    std::vector<EvidenceRead> found;
    PileCounter counter(piles);
    const auto take = [&](auto&& reads) {
        for (auto& read : reads) {
            if (read.region.start >= region.end) break;
            const bool is_inside = read.region.end > region.start || read.region.start >= region.start;
            if (is_inside && counter.admits(read.region.start)) found.push_back(std::move(read));
        }
    };
    state_->visit_blocks(Part::evidence, region, state_->evidence_decoder(), take, when_buried(counter));
    return found;
}

std::optional<EvidenceRead> Store::mate_of(const EvidenceRead& read) const {
    const Position start = read.mate.start;
    std::optional<EvidenceRead> mate;
    PileCounter counter(Piles::thinned);
    const auto search = [&](const auto& reads) {
        for (const EvidenceRead& other : reads) {
            if (other.region.start != start || !counter.admits(start)) continue;
            if (other.fragment == read.fragment && other.is_second != read.is_second && !other.is_supplementary) {
                mate = other;
            }
        }
    };
    const auto skip = [&](Position, Position last) { return last < start || counter.is_full_at(start); };
    state_->visit_blocks(Part::evidence, {read.mate.contig, start, start + 1}, state_->evidence_decoder(), search,
                         skip);
    return mate;
}

void Store::for_each_unplaced(const std::function<void(const EvidenceRead&)>& visit) const {
    state_->visit_stored(Part::evidence, {ContigId::none, 0, 1}, state_->evidence_decoder(), [&](const auto& reads) {
        for (const EvidenceRead& read : reads) visit(read);
    });
}

std::vector<Store> open_stores(std::span<const fs::path> paths, const Reference& reference, const Observer& observer) {
    std::vector<Store> stores;
    std::map<std::string, fs::path> paths_by_sample;
    std::map<std::string, Position> skipped;
    for (const fs::path& path : paths) {
        auto state = std::make_unique<Store::State>(path);
        const Catalogue& catalogue = state->catalogue;
        if (const auto [first, is_new] = paths_by_sample.emplace(catalogue.sample.name, path); !is_new) {
            throw Error("{} and {} both hold sample '{}'; leave one out, or extract it again with another --sample",
                        first->second.string(), path.string(), catalogue.sample.name);
        }
        std::vector<ContigId> ids = fit_to_reference(path.string(), catalogue.contigs, catalogue.extents, reference);
        for (const Region& extent : catalogue.extents) {
            const Contig& contig = catalogue.contigs[index_of(extent.contig)];
            if (ids[index_of(extent.contig)] == ContigId::none) skipped.emplace(contig.name, contig.length);
        }
        state->number_contigs(std::move(ids));
        state->contigs = &reference.contigs();
        state->number_in_cache = stores.size();
        stores.push_back(Store(std::move(state)));
    }
    const auto has_long_reads = [](const Store& store) { return store.sample().kind == InputKind::long_reads; };
    const auto long_loci = std::min<std::size_t>(std::ranges::count_if(stores, has_long_reads), max_long_loci);
    const auto cache = std::make_shared<BlockCache>(base_cache_bytes + paths.size() * cache_bytes_per_store +
                                                    long_loci * cache_bytes_per_long_locus);
    for (Store& store : stores) store.state_->cache = cache;
    if (!skipped.empty()) {
        std::vector<Contig> contigs;
        contigs.reserve(skipped.size());
        for (const auto& [name, length] : skipped) contigs.push_back({name, length});
        observer.warn(fmt::format("{} lacks {} of the contigs with reads, which calling skips: {}",
                                  reference.path().string(), skipped.size(), Contigs(contigs).example_names()));
    }
    return stores;
}

}  // namespace svsignal
