#pragma once

#include <optional>
#include <string>
#include <vector>

#include "libsignal/genome/contigs.hpp"
#include "libsignal/vcf/sv_record.hpp"

namespace svsignal::report {

/// The point just before base `position`.
struct Place {
    ContigId contig = ContigId::none;
    Position position = 0;

    auto operator<=>(const Place&) const = default;
};

/// What a benchmark made of a record.
enum class Verdict : std::uint8_t { none, true_call, false_call, missed };

[[nodiscard]] std::string_view name_of(Verdict verdict);

struct ShownSample {
    /// The rank in `CallList::samples`.
    std::size_t sample = 0;
    /// Empty where the file has none for this sample.
    std::string genotype;
    /// The caller's quality and read counts, such as `GQ 99 · SR 14,12`.
    std::string support;
};

/// As much of a record as a picture of it needs, so that its size does not grow with the cohort.
struct Call {
    std::string id;
    vcf::SvType type = vcf::SvType::other;
    /// The two breakpoints. They are equal for an insertion, and for a breakend without a known mate.
    Place start;
    Place end;
    /// The flanks that a breakend joins, at `start` and at `end`.
    std::optional<std::pair<vcf::Flank, vcf::Flank>> flanks;
    /// Where the bases of an insertion come from.
    std::optional<Region> source;
    /// 0 if unknown.
    Position length_bp = 0;
    std::optional<double> quality;
    /// Empty if the call passes.
    std::string filter;
    Verdict verdict = Verdict::none;
    /// Why the benchmark found no match.
    std::string remark;
    std::size_t carriers = 0;
    /// All samples if they are few; otherwise some carriers, and one other sample to compare with.
    std::vector<ShownSample> shown;

    /// A benchmark's miss is a record of the truth, and so no call to count.
    [[nodiscard]] bool is_passing_call() const { return filter.empty() && verdict != Verdict::missed; }
};

/// Such as `Deletion of 1.2 kb`.
[[nodiscard]] std::string title_of(const Call& call);
/// Such as `chr1:1,001-2,200`, or both ends of a breakend.
[[nodiscard]] std::string locus_of(const Call& call, const Contigs& contigs);

/// What to look at, with `flank_bp` around it: the whole call if it is short, else each breakpoint. An insertion's
/// source comes second.
[[nodiscard]] std::vector<Region> windows_of(const Call& call, const Contigs& contigs, Position flank_bp);

}  // namespace svsignal::report
