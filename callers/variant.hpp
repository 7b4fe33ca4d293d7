#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "callers/junction.hpp"

namespace svsignal {

/// Smaller events are the business of small-variant callers.
inline constexpr Position min_variant_bp = 50;

enum class VariantType : std::uint8_t { deletion, insertion, duplication, inversion, breakend };

/// As in SVTYPE.
[[nodiscard]] std::string_view name_of(VariantType type);

/// Why a candidate is not a call. `describe` in filters.hpp explains each.
enum class Filter : std::uint8_t { low_quality, no_carrier, low_support, ambiguous_mapping, high_depth, redundant };

/// A sample in which a candidate was first seen, by its index in the cohort.
struct Witness {
    std::size_t sample = 0;
    int reads = 0;

    auto operator<=>(const Witness&) const = default;
};

/// Adds `more` to `witnesses`, and keeps only the few that saw the most, best first.
void add_witnesses(std::vector<Witness>& witnesses, const std::vector<Witness>& more);

struct AlleleCounts {
    int reference = 0;
    int alternative = 0;
};

/// One sample at one variant.
struct SampleCall {
    int ploidy = 2;
    /// Natural logarithms, by copies of the variant from 0 to `ploidy`.
    std::array<double, 3> log_likelihoods{};
    /// Whether any read or depth bears on the genotype. Without, the genotype stays missing.
    bool has_evidence = false;
    /// The copies of the variant.
    std::optional<int> dosage;
    /// Phred-scaled.
    int genotype_quality = 0;

    /// Fragments that tell the alleles apart by where their two reads lie.
    AlleleCounts pairs;
    /// Fragments with a read across the junction, or across its place on the reference.
    AlleleCounts split_reads;
    /// The depth inside a deletion or duplication, over the depth expected there.
    std::optional<double> depth_ratio;

    /// The allele of each haplotype in turn, as `0`, `1` or `.`; empty where the phase is unknown.
    std::string haplotypes;
    /// The PS tag within which that order holds; 0 for an assembly, where it holds throughout.
    std::int32_t phase_set = 0;
    /// The names of the long reads or contigs that show the variant.
    std::vector<std::string> read_names;
};

/// The place that an insertion was copied from.
struct Source {
    Region region;
    Strand strand = Strand::forward;
    /// The sample lacks the bases there, so they were moved and not copied.
    bool is_cut = false;
};

/// A contig of an assembly that has a variant.
struct Carrier {
    std::uint32_t sample = 0;
    std::uint16_t haplotype = 0;
    std::string contig_name;
};

struct Variant {
    VariantType type = VariantType::breakend;
    /// The reference bases that are lost, copied or inverted. For an insertion, those that it replaces, usually
    /// none; for a breakend, none, at the first cut.
    Region region;
    /// Two for an inversion, none for an event known by its depth alone, and otherwise one.
    std::vector<Junction> junctions;
    std::optional<Source> source;
    /// The tandem repeat whose length a deletion changes, where the place within it is a matter of convention. Then
    /// `region` is the net loss, at the repeat's start.
    std::optional<Region> repeat;
    /// The number of repeat units in an insertion rests on depth, because no read spans them.
    bool has_estimated_length = false;

    /// The pipeline fills this in.
    std::string caller;
    std::vector<Witness> witnesses;
    /// Of the joint test on fragment sizes, for a deletion that this test found.
    std::optional<double> log_likelihood_ratio;
    /// Up to 100, from the number of long reads and how well they agree.
    std::optional<double> score;
    /// The copies of `region` on the duplicated allele, where a long read or contig spans them all.
    std::optional<int> tandem_copies;

    /// In the cohort's order. A caller leaves this empty to have the shared model collect the evidence.
    std::vector<SampleCall> samples;
    /// The Phred-scaled odds against the reads, were no sample a carrier.
    double quality = 0;
    std::vector<Filter> filters;
    /// By sample. A caller that fills this in has told the alleles apart itself, and no other haplotype of an assembly
    /// gets the variant.
    std::vector<Carrier> carriers;

    /// Whether its caller has said who has it, so that no screening is needed.
    [[nodiscard]] bool is_settled() const { return !samples.empty() || !carriers.empty(); }
    [[nodiscard]] bool is_precise() const;
    /// A breakend without a mate, whose junction is an `open_junction`.
    [[nodiscard]] bool is_single_breakend() const;
    /// The bases gained, lost or inverted. Nothing for a breakend, or for an insertion with an unknown middle.
    [[nodiscard]] std::optional<Position> length() const;
    /// Its start and end, or a breakend's two cuts, as empty regions.
    [[nodiscard]] std::array<Region, 2> ends() const;
    /// The reads of its best witness.
    [[nodiscard]] int support() const { return witnesses.empty() ? 0 : witnesses.front().reads; }
};

/// The variant of `type` that `junction` makes.
[[nodiscard]] Variant variant_of(VariantType type, const Junction& junction, std::vector<Witness> witnesses);

/// An order by place that also settles every tie between different variants.
[[nodiscard]] bool comes_before(const Variant& a, const Variant& b);

}  // namespace svsignal
