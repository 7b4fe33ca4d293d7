#pragma once

#include <map>
#include <mutex>
#include <string>
#include <string_view>

#include "libsignal/observer.hpp"
#include "tools/cli/warning_log.hpp"

namespace svsignal {

/// Messages on standard error, below which a progress bar is drawn if that is a terminal. A warning is shown once,
/// and unless `verbose` only the first few of a kind are.
class Terminal {
public:
    explicit Terminal(bool verbose);
    Terminal(const Terminal&) = delete;
    Terminal& operator=(const Terminal&) = delete;
    ~Terminal();

    /// Refers to this object.
    [[nodiscard]] Observer observer();
    /// Says what was saved up for the end of a command: the warnings not shown, and the searches over their budget.
    void finish();

private:
    struct Kind {
        std::size_t count = 0;
        std::string last;
    };

    void warn(std::string_view message);
    void say(std::string_view prefix, std::string_view message);
    void draw(std::string_view stage, double done);
    void replace_bar(std::string bar);

    bool verbose_;
    bool interactive_;
    WarningLog log_;
    std::mutex mutex_;
    /// The distinct warnings of each kind.
    std::map<std::string, Kind> kinds_;
    std::string bar_;
};

}  // namespace svsignal
