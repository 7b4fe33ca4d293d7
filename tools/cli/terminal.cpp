#include "tools/cli/terminal.hpp"

#include <algorithm>
#include <cstdio>

#include <fmt/core.h>
#include <unistd.h>

#include "libsignal/vcf/text_fields.hpp"

namespace svsignal {
namespace {

/// Enough for a family.
constexpr std::size_t shown_warnings_per_kind = 5;

/// The words of a warning, without those that vary: what is quoted, holds a digit, or stands before a colon.
std::string kind_of(std::string_view message) {
    std::string kind;
    bool is_quoted = false;
    for (const std::string_view word : vcf::split(message, ' ')) {
        const bool opens = !is_quoted && word.starts_with('\'');
        const bool varies = word.ends_with(':') || word.find_first_of("0123456789") != std::string_view::npos;
        if (!is_quoted && !opens && !varies) kind.append(word).append(" ");
        is_quoted = (is_quoted || opens) && word.find('\'', opens ? 1 : 0) == std::string_view::npos;
    }
    return kind;
}

}  // namespace

Terminal::Terminal(bool verbose) : verbose_(verbose), interactive_(isatty(STDERR_FILENO) != 0) {}

Terminal::~Terminal() { replace_bar({}); }

Observer Terminal::observer() {
    Observer observer{.warn = [this](std::string_view message) { warn(message); }};
    if (verbose_) observer.detail = [this](std::string_view message) { say("", message); };
    if (interactive_) observer.progress = [this](std::string_view stage, double done) { draw(stage, done); };
    return log_.watch(std::move(observer));
}

void Terminal::warn(std::string_view message) {
    if (!verbose_) {
        const std::scoped_lock lock(mutex_);
        Kind& kind = kinds_[kind_of(message)];
        kind.last = message;
        if (++kind.count > shown_warnings_per_kind) return;
    }
    say("warning: ", message);
}

void Terminal::finish() {
    for (const auto& [words, kind] : kinds_) {
        if (kind.count <= shown_warnings_per_kind) continue;
        const std::size_t others = kind.count - shown_warnings_per_kind - 1;
        say("warning: ",
            others == 0 ? kind.last : fmt::format("{} (and {} more like it; --verbose shows all)", kind.last, others));
    }
    if (const auto warning = log_.budget_warning()) say("warning: ", *warning);
}

void Terminal::say(std::string_view prefix, std::string_view message) {
    const std::scoped_lock lock(mutex_);
    replace_bar({});
    fmt::print(stderr, "svsignal: {}{}\n", prefix, message);
}

void Terminal::draw(std::string_view stage, double done) {
    constexpr int bar_columns = 30;
    const int percent = static_cast<int>(100 * std::clamp(done, 0.0, 1.0));
    const std::string filled(percent * bar_columns / 100, '#');
    const std::scoped_lock lock(mutex_);
    replace_bar(percent == 100 ? "" : fmt::format("[{:<{}}] {:3}% {:.40}", filled, bar_columns, percent, stage));
}

void Terminal::replace_bar(std::string bar) {
    if (bar == bar_) return;
    bar_ = std::move(bar);
    (void)std::fprintf(stderr, "\r\x1b[K%s", bar_.c_str());
}

}  // namespace svsignal
