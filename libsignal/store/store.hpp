#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "libsignal/genome/reference.hpp"
#include "libsignal/observer.hpp"
#include "libsignal/store/records.hpp"
#include "libsignal/store/sample.hpp"
#include "libsignal/track/track.hpp"

namespace svsignal {

/// The format that is written. Every earlier one is read too.
inline constexpr int store_format_version = 2;

/// A run of G or a satellite can draw a million reads to one locus, and so can an amplicon. The first few at each base
/// say as much as all of them.
inline constexpr int max_reads_per_start = 100;

/// Whether a query gives all reads that start at one base, or only the first `max_reads_per_start`.
enum class Piles : std::uint8_t { thinned, whole };

/// One sample's signal store. Thread-safe, and holds no file open between calls. A query reads only its own blocks,
/// throws if one is damaged, and accepts a region that reaches past its contig.
class Store {
public:
    explicit Store(const std::filesystem::path& path);
    Store(Store&&) noexcept;
    Store& operator=(Store&&) noexcept;
    ~Store();

    [[nodiscard]] const std::filesystem::path& path() const;
    [[nodiscard]] const Sample& sample() const;
    /// The table that every `ContigId` going in or out refers to.
    [[nodiscard]] const Contigs& contigs() const;
    /// The smallest region that holds all reads of `contig`; empty without any.
    [[nodiscard]] Region extent(ContigId contig) const;
    /// As the header, the contig's name or its reads showed. `linear` without reads, and in a store of format 1.
    [[nodiscard]] ContigRole role(ContigId contig) const;
    [[nodiscard]] int format_version() const;
    /// The inputs and options that the store was made from, one a line.
    [[nodiscard]] const std::string& provenance() const;
    /// Reads the whole file, and throws if any byte of it has changed.
    void verify() const;

    [[nodiscard]] std::vector<std::string> track_names() const;
    /// Throws a `UsageError` that lists the tracks, unless `name` is one.
    void require_track(std::string_view name) const;
    /// Cut to `region`.
    [[nodiscard]] Track track(std::string_view name, const Region& region) const;
    /// As `track` for each name, for the cost of one.
    [[nodiscard]] std::vector<Track> tracks(std::span<const std::string> names, const Region& region) const;
    /// The bins that overlap `region`; the first is number `max(region.start, 0) / depth_bin_bp` of its contig.
    [[nodiscard]] std::vector<DepthBin> depth_bins(const Region& region) const;

    /// Those that overlap `region`, by start.
    [[nodiscard]] std::vector<Span> spans(const Region& region, Piles piles = Piles::thinned) const;
    /// Those that overlap `region` and the unmapped mates placed in it, by start.
    [[nodiscard]] std::vector<EvidenceRead> evidence(const Region& region, Piles piles = Piles::thinned) const;
    /// The primary record of the other read of the pair, wherever it lies. Nothing if that read agrees with the
    /// reference and lies where it should: then its bases are those of the reference at `read.mate`. Nothing either
    /// for a mate without a place, which only `for_each_unplaced` reaches, or for one deep in a pile.
    [[nodiscard]] std::optional<EvidenceRead> mate_of(const EvidenceRead& read) const;
    /// Visits the reads that have no place, neither their own nor a mate's.
    void for_each_unplaced(const std::function<void(const EvidenceRead&)>& visit) const;

private:
    friend std::vector<Store> open_stores(std::span<const std::filesystem::path> paths, const Reference& reference,
                                          const Observer& observer);
    struct State;
    explicit Store(std::unique_ptr<State> state);

    std::unique_ptr<State> state_;
};

/// Opens stores so that they all number contigs as `reference` does, which must outlive them. A contig with reads must
/// have the reference's length. One that the reference lacks is skipped with a warning, and is `ContigId::none` where
/// a mate or split part lies on it; if none is left, that is an error. So are two stores of one sample name.
[[nodiscard]] std::vector<Store> open_stores(std::span<const std::filesystem::path> paths, const Reference& reference,
                                             const Observer& observer = {});

}  // namespace svsignal
