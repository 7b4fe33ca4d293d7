#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "libsignal/extraction/track_definition.hpp"
#include "libsignal/formats/region_selection.hpp"
#include "libsignal/genome/reference.hpp"

namespace svsignal {

/// Of an assembly: genotypes have room for no more.
inline constexpr std::size_t max_haplotypes = 2;

struct FragmentSize {
    Position median_bp = 0;
    double deviation_bp = 0;
};

struct ExtractionOptions {
    /// Empty takes the name from the header, or else from the file's name. Where a file holds several samples, the name
    /// of one picks its reads and any other name pools them.
    std::string sample;
    /// Needed for CRAM. Any other input is only checked against it.
    const Reference* reference = nullptr;
    /// Each file is one haplotype of an assembly, and becomes a library.
    bool is_assembly = false;

    /// As in `samtools depth`.
    int excluded_flags = BAM_FSECONDARY | BAM_FQCFAIL | BAM_FDUP;
    int min_mapping_quality = 0;
    /// An htslib filter expression that every read must pass; empty for none.
    std::string filter;
    /// The share of the fragments to keep, chosen by their names.
    double subsample = 1;
    /// Reads that overlap none of these regions are left out.
    RegionSelection regions;

    /// Deleted bases count as aligned.
    bool count_deletions = false;
    /// Bases that both reads of a pair cover count for the right one only.
    bool count_overlap_once = false;
    /// Takes all bases to be good, which spares a CRAM's qualities from being decoded.
    bool ignore_qualities = false;

    /// For every library, instead of what is measured.
    std::optional<FragmentSize> fragment_size;
    std::vector<TrackDefinition> tracks;
};

/// The filter for an expression as `samtools view -e` takes it. Throws a `UsageError` if it is malformed.
[[nodiscard]] ReadFilter expression_filter(const std::string& expression);
/// The track that counts the reads of `NAME=EXPRESSION`.
[[nodiscard]] TrackDefinition parse_track_definition(std::string_view text);

/// Throws a `UsageError` for options that make no sense, or none for these `inputs`.
void validate(std::span<const std::filesystem::path> inputs, const ExtractionOptions& options);
/// Throws a `UsageError` for a name that cannot head a column of VCF, wherever it came from.
void check_sample_name(std::string_view name);

}  // namespace svsignal
