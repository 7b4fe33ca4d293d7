#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace svsignal {

/// How a long job talks to its user, since the libraries never print. May be called from any thread.
struct Observer {
    std::function<void(std::string_view message)> warn = [](std::string_view) {};
    /// Chosen thresholds, the time of a stage, and the like.
    std::function<void(std::string_view message)> detail = [](std::string_view) {};
    /// `done` runs from 0 to 1.
    std::function<void(std::string_view stage, double done)> progress = [](std::string_view, double) {};
    /// Says that `search`, a name in the user's words, ran out of its budget `count` more times and settled for the
    /// best answer so far.
    std::function<void(std::string_view search, std::int64_t count)> over_budget = [](auto, auto) {};
};

}  // namespace svsignal
