#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "tools/callsets/cohort/site.hpp"

namespace svsignal::cohort {

/// What trios show at sites. A trio counts where all three have a genotype and at least one carries the allele.
struct Tally {
    std::int64_t checked = 0;
    /// The child's genotype cannot come from the parents'.
    std::int64_t errors = 0;
    /// Heterozygous parents in consistent trios, and those of them who passed the allele on.
    std::int64_t meioses = 0;
    std::int64_t transmitted = 0;
    /// The children of two heterozygotes, by their copies. Mendel expects 1:2:1.
    std::array<std::int64_t, 3> intercross{};

    Tally& operator+=(const Tally& other);
    /// Neither is a number where nothing was counted.
    [[nodiscard]] double error_rate() const { return static_cast<double>(errors) / checked; }
    [[nodiscard]] double transmission_rate() const { return static_cast<double>(transmitted) / meioses; }
    bool operator==(const Tally&) const = default;
};

/// A haploid child has its allele from the parent of greater ploidy, as a son has his mother's X, or else from either.
[[nodiscard]] Tally judge_trio(Call child, Call father, Call mother);

[[nodiscard]] int lowest_quality(std::span<const Call> calls, const Trio& trio);

/// Tallies by the lowest GQ in the trio.
class QualityCurve {
public:
    void add(int quality, const Tally& tally);

    /// Element `n` is the tally of the trios with a GQ of at least `n`. Never empty.
    [[nodiscard]] std::vector<Tally> by_cut() const;
    /// The lowest cut that keeps some trio and gives an error rate under `error_rate`.
    [[nodiscard]] std::optional<int> lowest_cut(double error_rate) const;

private:
    std::vector<Tally> by_quality_ = std::vector<Tally>(1);
};

struct FamilyChecks {
    QualityCurve all_sites;
    /// Sites that pass the Hardy-Weinberg filter. Without it, a caller that makes everyone heterozygous looks perfect.
    QualityCurve in_equilibrium;
    /// Sites with one copy among all founders, where a missed carrier shows most plainly in the transmission rate.
    QualityCurve private_sites;
    /// Unfiltered, in the order of `Samples::trios`.
    std::vector<Tally> by_trio;

    /// Returns the site's own tally.
    Tally add(std::span<const Call> calls, std::span<const Trio> trios, bool is_in_equilibrium, bool is_private);
};

}  // namespace svsignal::cohort
