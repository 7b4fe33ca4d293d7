#include "libsignal/extraction/library_census.hpp"

#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "libsignal/extraction/weighted_median.hpp"

namespace svsignal {
namespace {

using Counts = std::vector<std::int64_t>;

/// Even mate-pair libraries stay well below this; a longer pair is a variant or a chimera.
constexpr Position max_modelled_fragment_bp = 1 << 16;
/// With this many pairs the deviation is known to 7%, which beats that of another library.
constexpr std::int64_t min_pairs_of_own_model = 100;
/// With fewer in the whole sample, any bounds would be noise.
constexpr std::int64_t min_pairs_of_any_model = 20;
/// One normal pair in 30,000 is longer than this by chance.
constexpr double bound_deviations = 4;
/// Variants and chimeras put far less than this share of the pairs out of bounds, so more is a second peak or a long
/// tail of the library. A slice around one deletion can do so too, but it has fewer pairs.
constexpr double second_peak_share = 0.1;
constexpr std::int64_t min_pairs_of_second_peak = 5000;
/// Pairs of more than this many times the median are variants, however many they are.
constexpr Position max_second_peak_medians = 12;
/// The share of such a library that is left beyond each bound.
constexpr double second_peak_tail_share = 0.002;
/// The median absolute deviation of a normal distribution, in standard deviations.
constexpr double normal_median_deviation = 0.6745;

/// Two indels and a clip, which the usual read of an Illumina library never has.
constexpr int min_gapped_operations = 6;
/// Even ultra-long Nanopore runs have a median far below this.
constexpr Position min_assembly_contig_bp = 250'000;

std::int64_t total_of(const Counts& counts) { return std::accumulate(counts.begin(), counts.end(), std::int64_t{0}); }

Position quantile(const Counts& counts, double share) {
    const double rank = share * static_cast<double>(total_of(counts));
    std::int64_t seen = 0;
    for (Position size = 0; size < std::ssize(counts); ++size) {
        seen += counts[size];
        if (static_cast<double>(seen) > rank) return size;
    }
    return 0;
}

/// The median, and the deviation of the pairs that a first, robust estimate does not put out of bounds.
FragmentSize measure(const Counts& counts) {
    const Position median = quantile(counts, 0.5);
    Counts distances(counts.size());
    for (Position size = 0; size < std::ssize(counts); ++size) distances[std::abs(size - median)] += counts[size];
    const double reach = bound_deviations * static_cast<double>(quantile(distances, 0.5) + 1) / normal_median_deviation;
    double squares = 0;
    double pairs = 0;
    for (Position distance = 0; distance < std::ssize(distances) && static_cast<double>(distance) <= reach;
         ++distance) {
        squares += static_cast<double>(distances[distance]) * static_cast<double>(distance * distance);
        pairs += static_cast<double>(distances[distance]);
    }
    return {median, std::max(1.0, std::sqrt(squares / pairs))};
}

Counts normal_counts(const FragmentSize& size) {
    constexpr double peak_count = 1e5;
    Counts counts(size.median_bp + std::llround((bound_deviations + 1) * size.deviation_bp) + 1);
    for (Position length = 1; length < std::ssize(counts); ++length) {
        const double deviations = static_cast<double>(length - size.median_bp) / size.deviation_bp;
        counts[length] = std::llround(peak_count * std::exp(-deviations * deviations / 2));
    }
    return counts;
}

void set_fragment_model(const FragmentSize& size, Counts counts, Library& library) {
    const Position reach = std::llround(bound_deviations * size.deviation_bp);
    library.median_fragment_bp = size.median_bp;
    library.fragment_deviation_bp = size.deviation_bp;
    library.min_fragment_bp = std::max<Position>(0, size.median_bp - reach);
    library.max_fragment_bp = size.median_bp + reach;
    counts.resize(std::min<std::size_t>(
        counts.size(), std::max(max_second_peak_medians * size.median_bp, 2 * library.max_fragment_bp) + 1));
    if (total_of(counts) >= min_pairs_of_second_peak) {
        if (quantile(counts, second_peak_share) < library.min_fragment_bp) {
            library.min_fragment_bp = quantile(counts, second_peak_tail_share);
        }
        if (quantile(counts, 1 - second_peak_share) > library.max_fragment_bp) {
            library.max_fragment_bp = quantile(counts, 1 - second_peak_tail_share);
        }
    }
    counts.resize(std::min<std::size_t>(counts.size(), 2 * library.max_fragment_bp + 1));
    library.fragment_counts = std::move(counts);
}

void add_count(Counts& counts, std::size_t size, std::int64_t count) {
    if (size >= counts.size()) counts.resize(size + 1);
    counts[size] += count;
}

}  // namespace

LibraryCensus::LibraryCensus(std::span<const std::string> names, std::optional<FragmentSize> given_size)
    : given_size_(given_size) {
    for (const std::string& name : names) tallies_.push_back({.name = name});
}

void LibraryCensus::add(std::span<const Span> spans) {
    for (const Span& span : spans) {
        if (span.is_supplementary) continue;
        Tally& tally = tallies_[span.library];
        ++tally.reads;
        tally.paired_reads += static_cast<int>(span.pairing != Pairing::single);
        if (span.mapping != MappingClass::confident) continue;
        tally.aligned_bp += span.end - span.start;
        tally.edits += span.edits;
        if (span.fragment_bp <= 0 || span.fragment_bp > max_modelled_fragment_bp) continue;
        ++tally.pairs;
        add_count(tally.fragments[static_cast<int>(span.pairing) - static_cast<int>(Pairing::ordinary)],
                  span.fragment_bp, 1);
    }
}

void LibraryCensus::add(std::span<const ReadLength> lengths) {
    for (const auto [library, bp, operations] : lengths) {
        tallies_[library].gapped_reads += operations >= min_gapped_operations;
        // Long reads and contigs are rounded, or their table would grow with the input.
        constexpr Position exact_below_bp = 10'000;
        constexpr Position step_bp = 100;
        ++tallies_[library].read_lengths[bp < exact_below_bp ? bp : bp / step_bp * step_bp];
    }
}

void LibraryCensus::discount(std::span<const LongGaps> gaps) {
    for (const auto [library, edits, deleted_bp] : gaps) {
        tallies_[library].edits -= edits;
        tallies_[library].aligned_bp -= deleted_bp;
    }
}

std::int64_t LibraryCensus::pairs() const {
    std::int64_t pairs = 0;
    for (const Tally& tally : tallies_) pairs += tally.pairs;
    return pairs;
}

LibraryCensus::Tally LibraryCensus::pooled() const {
    Tally sum;
    for (const Tally& tally : tallies_) {
        sum.reads += tally.reads;
        sum.paired_reads += tally.paired_reads;
        sum.pairs += tally.pairs;
        sum.gapped_reads += tally.gapped_reads;
        for (const auto& [length, count] : tally.read_lengths) sum.read_lengths[length] += count;
        for (std::size_t facing = 0; facing < sum.fragments.size(); ++facing) {
            const Counts& counts = tally.fragments[facing];
            for (std::size_t size = 0; size < counts.size(); ++size)
                add_count(sum.fragments[facing], size, counts[size]);
        }
    }
    return sum;
}

InputKind LibraryCensus::kind(Platform platform) const {
    const Tally sample = pooled();
    if (2 * sample.paired_reads > sample.reads) return InputKind::short_reads;
    if (weighted_median(sample.read_lengths) >= min_assembly_contig_bp) return InputKind::assembly;
    // By bases, since a Nanopore run may have more short fragments than long reads.
    std::map<Position, std::int64_t> bases_by_length;
    std::int64_t reads = 0;
    for (const auto& [length, count] : sample.read_lengths) {
        bases_by_length[length] = length * count;
        reads += count;
    }
    const bool is_noisy = platform != Platform::flow && 2 * sample.gapped_reads > reads;
    const bool is_long = weighted_median(bases_by_length) >= min_long_read_bp;
    const bool is_stated = platform == Platform::nanopore || platform == Platform::pacbio;
    return is_long || is_noisy || is_stated ? InputKind::long_reads : InputKind::short_reads;
}

void LibraryCensus::model_pairs(const Tally& tally, Library& library) const {
    constexpr std::array orientations{PairOrientation::inward, PairOrientation::outward, PairOrientation::same_strand};
    const auto commonest = std::max_element(tally.fragments.begin(), tally.fragments.end(),
                                            [](const Counts& a, const Counts& b) { return total_of(a) < total_of(b); });
    const bool is_measurable = tally.pairs >= min_pairs_of_any_model;
    if (!is_measurable && !given_size_) return;
    library.orientation = orientations[is_measurable ? commonest - tally.fragments.begin() : 0];
    if (given_size_) {
        set_fragment_model(*given_size_, normal_counts(*given_size_), library);
    } else {
        set_fragment_model(measure(*commonest), *commonest, library);
    }
}

std::vector<Library> LibraryCensus::libraries(const Observer& observer) const {
    const Tally sample = pooled();
    std::vector<Library> libraries;
    for (const Tally& tally : tallies_) {
        Library& library = libraries.emplace_back(Library{.name = tally.name, .reads = tally.reads});
        library.read_length_bp = weighted_median(tally.read_lengths.empty() ? sample.read_lengths : tally.read_lengths);
        library.error_rate = static_cast<double>(tally.edits) / std::max(1.0, static_cast<double>(tally.aligned_bp));
        if (tally.paired_reads == 0 && (tally.reads > 0 || sample.paired_reads == 0)) continue;

        const bool borrows = tally.pairs < min_pairs_of_own_model && tally.pairs < sample.pairs;
        model_pairs(borrows ? sample : tally, library);
        if (tally.reads == 0 || given_size_) continue;
        if (library.orientation == PairOrientation::unpaired) {
            observer.warn(fmt::format(
                "library '{}' has too few pairs to measure its fragment size: of {} paired reads, only {} pairs lie "
                "close together with a mapping quality of {} or more; give --fragment-size, or calls will rest on "
                "split reads and depth",
                tally.name, tally.paired_reads, tally.pairs, confident_mapping_quality));
        } else if (borrows) {
            observer.warn(
                fmt::format("library '{}' has only {} usable pairs, so it takes the fragment size of the "
                            "whole sample",
                            tally.name, tally.pairs));
        }
    }
    return libraries;
}

}  // namespace svsignal
