#include "tools/cli/warning_log.hpp"

#include <fmt/core.h>

namespace svsignal {

Observer WarningLog::watch(Observer observer) {
    observer.warn = [this, warn = observer.warn](std::string_view message) {
        const std::scoped_lock lock(mutex_);
        if (warnings_.emplace(message).second) warn(message);
    };
    observer.over_budget = [this, over_budget = observer.over_budget](std::string_view search, std::int64_t count) {
        if (count == 0) return;
        over_budget(search, count);
        const std::scoped_lock lock(mutex_);
        over_budget_[std::string(search)] += count;
    };
    return observer;
}

std::vector<std::string> WarningLog::warnings() const {
    const std::optional<std::string> last = budget_warning();
    const std::scoped_lock lock(mutex_);
    std::vector<std::string> all(warnings_.begin(), warnings_.end());
    if (last) all.push_back(*last);
    return all;
}

std::map<std::string, std::int64_t> WarningLog::searches_over_budget() const {
    const std::scoped_lock lock(mutex_);
    return over_budget_;
}

std::optional<std::string> WarningLog::budget_warning() const {
    std::string counts;
    for (const auto& [search, count] : searches_over_budget()) {
        counts += fmt::format("{}{} ({})", counts.empty() ? "" : ", ", search, count);
    }
    if (counts.empty()) return std::nullopt;
    return "some searches ran out of their budget, and kept the best answer so far: " + counts;
}

}  // namespace svsignal
