#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "libsignal/store/store.hpp"
#include "libsignal/track/region_set.hpp"
#include "predictors/predictor.hpp"

namespace svsignal {

// This header is installed and theirs are not: they are for the callers in this tree.
class Cohort;
struct SurveyResult;

/// Evidence within this distance of a breakend counts as found at it.
inline constexpr Position neighbourhood_bp = 3000;

/// One stretch of the genome as the callers see it. What is found at a place must depend only on the data near it and
/// at the places that its reads point to, so that any division of the genome into windows gives the same calls.
class Window {
public:
    /// Any `given` regions are the candidates of every predictor.
    Window(const Cohort& cohort, const Region& region, std::span<const Predictor> predictors,
           const std::optional<RegionSet>& given);
    ~Window();

    /// Samples are numbered in the order of their names.
    [[nodiscard]] std::size_t sample_count() const;
    [[nodiscard]] const Store& store(std::size_t sample) const;
    [[nodiscard]] const Reference& reference() const;
    [[nodiscard]] const Cohort& cohort() const { return cohort_; }
    /// A caller reports what it finds from evidence in here; the variant itself may start elsewhere.
    [[nodiscard]] const Region& region() const { return region_; }
    /// `region` with the margin that the candidates cover too.
    [[nodiscard]] const Region& surroundings() const { return surroundings_; }

    /// What one predictor marked in one sample, as sorted and disjoint intervals. Only short reads are predicted on.
    [[nodiscard]] const std::vector<Interval>& candidates(std::size_t sample, std::string_view predictor) const;
    /// The same for all predictors together.
    [[nodiscard]] std::vector<Interval> candidates(std::size_t sample) const;
    /// False where the user has given candidates and none overlaps `region`.
    [[nodiscard]] bool admits(const Region& region) const;

    /// The junctions and insertions that short reads show in the candidates, assembled once for all callers.
    [[nodiscard]] const SurveyResult& survey() const;

private:
    const Cohort& cohort_;
    Region region_;
    Region surroundings_;
    std::span<const Predictor> predictors_;
    const std::optional<RegionSet>& given_;
    /// By sample, then by predictor.
    std::vector<std::vector<std::vector<Interval>>> candidates_;
    mutable std::unique_ptr<SurveyResult> survey_;
};

}  // namespace svsignal
