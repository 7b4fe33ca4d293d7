#include "libsignal/mapping/preset.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>

#include "libsignal/vcf/text_fields.hpp"

namespace svsignal {
namespace {

/// Even ultra-long Nanopore runs have few of their bases in reads this long.
constexpr std::size_t min_contig_bp = 500'000;
/// The long seeds of the accurate preset start to miss above this many errors a base.
constexpr double max_accurate_error_rate = 0.02;

/// Illumina's single reads end at 301 bases. Merged pairs are longer, but also better than `min_nanopore_error_rate`.
constexpr std::size_t max_single_read_bp = 310;
constexpr double min_nanopore_error_rate = 0.005;
/// Only PacBio's consensus claims qualities like this.
constexpr int min_consensus_quality = 60;

/// Without qualities, 1.
double error_rate_of(const RawRead& read) {
    double errors = 0;
    for (const char quality : read.qualities) errors += std::pow(10.0, (phred_offset - quality) / 10.0);
    return read.qualities.empty() ? 1 : errors / static_cast<double>(read.qualities.size());
}

bool is_accurate(const RawRead& read) { return error_rate_of(read) < max_accurate_error_rate; }
bool is_long(const RawRead& read) { return std::ssize(read.bases) >= min_long_read_bp; }
bool is_contig(const RawRead& read) { return read.qualities.empty() && read.bases.size() >= min_contig_bp; }

bool is_like_nanopore(const RawRead& read) {
    return read.bases.size() > max_single_read_bp && error_rate_of(read) >= min_nanopore_error_rate;
}

bool is_like_pacbio(const RawRead& read) {
    const auto is_high = [](char quality) { return quality - phred_offset >= min_consensus_quality; };
    return read.bases.size() > max_single_read_bp &&
           2 * std::ranges::count_if(read.qualities, is_high) > std::ssize(read.bases);
}

bool most_bases_are_in(std::span<const RawRead> reads, bool (*is_of_kind)(const RawRead&)) {
    std::int64_t lead = 0;
    for (const RawRead& read : reads) lead += (is_of_kind(read) ? 1 : -1) * std::ssize(read.bases);
    return lead > 0;
}

/// Nanopore names each read by a UUID.
bool is_nanopore_name(std::string_view word) {
    constexpr std::string_view pattern = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
    const auto fits = [](char wanted, unsigned char letter) {
        return wanted == 'x' ? std::isxdigit(letter) != 0 : letter == '-';
    };
    return std::ranges::equal(pattern, word.substr(0, pattern.size()), fits);
}

/// PacBio's are MOVIE/HOLE/ccs or MOVIE/HOLE/START_END, and a movie's name starts with `m` and a number.
bool is_pacbio_name(std::string_view word) {
    const auto parts = vcf::split(word, '/');
    return parts.size() >= 3 && word.starts_with('m') && std::isdigit(static_cast<unsigned char>(word[1])) != 0 &&
           vcf::to_number<std::int64_t>(parts[1]);
}

}  // namespace

const char* minimap2_name(MappingPreset preset) {
    return std::array{"sr", "map-hifi", "map-ont", "asm5"}[static_cast<std::size_t>(preset)];
}

Platform stated_platform(const RawReadFile& file) {
    if (!file.platform.empty()) return platform_named(file.platform);
    // An archive gives reads names of its own, and keeps the instrument's in the comment.
    for (const std::string_view word : vcf::split(file.first_title, ' ')) {
        if (is_nanopore_name(word) || word.starts_with("runid=")) return Platform::nanopore;
        if (is_pacbio_name(word)) return Platform::pacbio;
    }
    return Platform::unknown;
}

Platform likely_platform(std::span<const RawRead> reads) {
    if (most_bases_are_in(reads, is_long)) return Platform::unknown;
    if (most_bases_are_in(reads, is_like_pacbio)) return Platform::pacbio;
    return most_bases_are_in(reads, is_like_nanopore) ? Platform::nanopore : Platform::unknown;
}

MappingPreset choose_preset(std::span<const RawRead> reads, Platform platform) {
    if (sam_name(platform).empty() && !most_bases_are_in(reads, is_long)) return MappingPreset::short_reads;
    if (most_bases_are_in(reads, is_contig)) return MappingPreset::assembly;
    // The accurate preset drops alignments of under a few hundred bases, and so the parts of a short split read.
    const bool suits_long_seeds = most_bases_are_in(reads, is_accurate) && most_bases_are_in(reads, is_long);
    return suits_long_seeds ? MappingPreset::accurate_long_reads : MappingPreset::noisy_long_reads;
}

}  // namespace svsignal
