#include "callers/window.hpp"

#include <algorithm>

#include "callers/discovery/survey.hpp"
#include "callers/samples/cohort.hpp"
#include "libsignal/error.hpp"
#include "libsignal/parallel.hpp"

namespace svsignal {
namespace {

/// More than a predictor looks around itself, or a locus is long.
constexpr Position base_margin_bp = 5000;

std::vector<Interval> merged(std::vector<Interval> intervals) {
    std::ranges::sort(intervals);
    std::vector<Interval> disjoint;
    for (const Interval& interval : intervals) {
        if (disjoint.empty() || interval.start > disjoint.back().end) disjoint.push_back(interval);
        disjoint.back().end = std::max(disjoint.back().end, interval.end);
    }
    return disjoint;
}

}  // namespace

Window::Window(const Cohort& cohort, const Region& region, std::span<const Predictor> predictors,
               const std::optional<RegionSet>& given)
    : cohort_(cohort),
      region_(region),
      predictors_(predictors),
      given_(given),
      candidates_(cohort.size(), std::vector<std::vector<Interval>>(predictors.size())) {
    const std::vector<std::size_t> samples = cohort.samples_of(InputKind::short_reads);
    const Position reach_bp = cohort.short_read_reach_bp();
    surroundings_ = cohort.reference().contigs().clamp(region.padded(base_margin_bp + 2 * reach_bp));

    for_each_index(samples.size(), [&](std::size_t index) {
        auto& by_predictor = candidates_[samples[index]];
        if (given) {
            for (const Region& candidate : given->within(surroundings_)) {
                for (auto& intervals : by_predictor) intervals.push_back(candidate.padded(reach_bp).interval());
            }
        } else {
            const auto predicted = predict(predictors, cohort[samples[index]].store, surroundings_);
            for (std::size_t predictor = 0; predictor < predictors.size(); ++predictor) {
                for (const Candidate& found : predicted[predictor]) {
                    by_predictor[predictor].push_back(found.region.interval());
                }
            }
        }
        for (auto& intervals : by_predictor) intervals = merged(std::move(intervals));
    });
}

Window::~Window() = default;

std::size_t Window::sample_count() const { return cohort_.size(); }

const Store& Window::store(std::size_t sample) const { return cohort_[sample].store; }

const Reference& Window::reference() const { return cohort_.reference(); }

const std::vector<Interval>& Window::candidates(std::size_t sample, std::string_view predictor) const {
    const auto found = std::ranges::find(predictors_, predictor, &Predictor::name);
    if (found == predictors_.end()) throw Error("a caller uses the predictor '{}' but does not list it", predictor);
    return candidates_[sample][found - predictors_.begin()];
}

std::vector<Interval> Window::candidates(std::size_t sample) const {
    std::vector<Interval> all;
    for (const auto& intervals : candidates_[sample]) all.insert(all.end(), intervals.begin(), intervals.end());
    return merged(std::move(all));
}

bool Window::admits(const Region& region) const { return !given_ || given_->overlaps(region); }

const SurveyResult& Window::survey() const {
    if (!survey_) survey_ = std::make_unique<SurveyResult>(survey_window(*this));
    return *survey_;
}

}  // namespace svsignal
