#include "callers/long_read/edits.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include <edlib.h>

namespace svsignal {
namespace {

class EditAlignment {
public:
    EditAlignment(std::string_view query, std::string_view target, Position max_edits, EdlibAlignMode mode,
                  EdlibAlignTask task)
        : result_(edlibAlign(query.data(), static_cast<int>(query.size()), target.data(),
                             static_cast<int>(target.size()),
                             edlibNewAlignConfig(static_cast<int>(max_edits), mode, task, nullptr, 0))) {}
    EditAlignment(const EditAlignment&) = delete;
    EditAlignment& operator=(const EditAlignment&) = delete;
    ~EditAlignment() { edlibFreeAlignResult(result_); }

    [[nodiscard]] bool exists() const { return result_.editDistance >= 0; }
    const EdlibAlignResult* operator->() const { return &result_; }

private:
    EdlibAlignResult result_;
};

Position share_of(std::size_t length, double share) { return std::llround(share * static_cast<double>(length)); }

}  // namespace

std::optional<Position> edit_distance(std::string_view a, std::string_view b, Position max_edits) {
    const EditAlignment alignment(a, b, max_edits, EDLIB_MODE_NW, EDLIB_TASK_DISTANCE);
    if (!alignment.exists() || alignment->editDistance > max_edits) return std::nullopt;
    return alignment->editDistance;
}

bool are_alike(std::string_view a, std::string_view b, double divergence) {
    return edit_distance(a, b, share_of(std::max(a.size(), b.size()), divergence)).has_value();
}

std::optional<Interval> locate(std::string_view query, std::string_view target, double divergence) {
    if (query.empty() || target.empty()) return std::nullopt;
    const EditAlignment alignment(query, target, share_of(query.size(), divergence), EDLIB_MODE_HW, EDLIB_TASK_LOC);
    if (!alignment.exists()) return std::nullopt;
    return Interval{alignment->startLocations[0], alignment->endLocations[0] + 1};
}

std::vector<Position> query_offsets(std::string_view query, std::string_view target, Reach reach, double divergence) {
    std::vector<Position> offsets(target.size() + 1, -1);
    if (query.empty() || target.empty()) return offsets;
    // Without a bound edlib widens its band step by step, which is far quicker for accurate reads.
    const EditAlignment alignment(query, target, -1, reach == Reach::whole ? EDLIB_MODE_NW : EDLIB_MODE_SHW,
                                  EDLIB_TASK_PATH);
    if (alignment->editDistance > share_of(query.size(), divergence)) return offsets;
    std::size_t in_target = 0;
    Position in_query = offsets.front() = 0;
    for (const unsigned char step : std::span(alignment->alignment, alignment->alignmentLength)) {
        in_query += static_cast<Position>(step != EDLIB_EDOP_DELETE);
        if (step != EDLIB_EDOP_INSERT) offsets[++in_target] = in_query;
    }
    if (reach == Reach::whole) offsets.back() = in_query;
    return offsets;
}

}  // namespace svsignal
