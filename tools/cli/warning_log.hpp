#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "libsignal/observer.hpp"

namespace svsignal {

/// The distinct warnings of a command, and how often each search ran out of its budget. Thread-safe.
class WarningLog {
public:
    /// Passes everything on to `observer`, but each warning only once. Refers to this object.
    [[nodiscard]] Observer watch(Observer observer);

    /// Sorted, since threads raise them in no fixed order, and then the `budget_warning`.
    [[nodiscard]] std::vector<std::string> warnings() const;
    [[nodiscard]] std::map<std::string, std::int64_t> searches_over_budget() const;
    /// One warning for all of those searches, if there are any.
    [[nodiscard]] std::optional<std::string> budget_warning() const;

private:
    mutable std::mutex mutex_;
    std::set<std::string> warnings_;
    std::map<std::string, std::int64_t> over_budget_;
};

}  // namespace svsignal
