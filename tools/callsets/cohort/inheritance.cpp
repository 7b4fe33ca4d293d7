#include "tools/callsets/cohort/inheritance.hpp"

#include <algorithm>

namespace svsignal::cohort {
namespace {

/// The copies that a parent is sure to pass on.
int certain_copies(Call parent) { return parent.copies == parent.ploidy; }

Tally judge_haploid_child(Call child, Call father, Call mother) {
    const auto can_give = [&](Call parent) {
        return parent.is_heterozygous() || certain_copies(parent) == child.copies;
    };
    if (father.ploidy == mother.ploidy) return {.checked = 1, .errors = !can_give(father) && !can_give(mother)};
    const Call donor = father.ploidy > mother.ploidy ? father : mother;
    if (donor.is_heterozygous()) return {.checked = 1, .meioses = 1, .transmitted = child.copies};
    return {.checked = 1, .errors = !can_give(donor)};
}

}  // namespace

Tally& Tally::operator+=(const Tally& other) {
    checked += other.checked;
    errors += other.errors;
    meioses += other.meioses;
    transmitted += other.transmitted;
    for (std::size_t copies = 0; copies < intercross.size(); ++copies) intercross[copies] += other.intercross[copies];
    return *this;
}

Tally judge_trio(Call child, Call father, Call mother) {
    if (child.is_missing() || father.is_missing() || mother.is_missing()) return {};
    if (child.copies + father.copies + mother.copies == 0) return {};
    if (child.ploidy == 1) return judge_haploid_child(child, father, mother);

    const int meioses = father.is_heterozygous() + mother.is_heterozygous();
    const int transmitted = child.copies - certain_copies(father) - certain_copies(mother);
    if (transmitted < 0 || transmitted > meioses) return {.checked = 1, .errors = 1};
    Tally tally{.checked = 1, .meioses = meioses, .transmitted = transmitted};
    if (meioses == 2) ++tally.intercross[child.copies];
    return tally;
}

void QualityCurve::add(int quality, const Tally& tally) {
    if (quality >= std::ssize(by_quality_)) by_quality_.resize(quality + 1);
    by_quality_[quality] += tally;
}

std::vector<Tally> QualityCurve::by_cut() const {
    std::vector<Tally> tallies = by_quality_;
    for (std::size_t cut = tallies.size() - 1; cut > 0; --cut) tallies[cut - 1] += tallies[cut];
    return tallies;
}

std::optional<int> QualityCurve::lowest_cut(double error_rate) const {
    const std::vector<Tally> tallies = by_cut();
    const auto found = std::ranges::find_if(
        tallies, [&](const Tally& tally) { return tally.checked > 0 && tally.error_rate() < error_rate; });
    return found == tallies.end() ? std::nullopt : std::optional<int>(found - tallies.begin());
}

Tally FamilyChecks::add(std::span<const Call> calls, std::span<const Trio> trios, bool is_in_equilibrium,
                        bool is_private) {
    Tally of_site;
    for (std::size_t rank = 0; rank < trios.size(); ++rank) {
        const auto [child, father, mother] = trios[rank];
        const Tally tally = judge_trio(calls[child], calls[father], calls[mother]);
        if (tally.checked == 0) continue;
        const int quality = lowest_quality(calls, trios[rank]);
        all_sites.add(quality, tally);
        if (is_in_equilibrium) in_equilibrium.add(quality, tally);
        if (is_private) private_sites.add(quality, tally);
        by_trio[rank] += tally;
        of_site += tally;
    }
    return of_site;
}

int lowest_quality(std::span<const Call> calls, const Trio& trio) {
    return std::min({calls[trio.child].quality, calls[trio.father].quality, calls[trio.mother].quality});
}

}  // namespace svsignal::cohort
