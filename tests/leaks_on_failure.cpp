// Goes into the sanitized svsignal. htslib does not free a file that it failed to read or close, so leaks count only in
// a command that succeeds. Suppressing all of htslib's would hide the handles that we forget.

#include <cstdlib>

namespace {

bool has_failed = false;

// Handlers run in reverse order, so this one comes before LeakSanitizer's.
[[gnu::constructor]] void watch_exit_status() {
    on_exit([](int status, void*) { has_failed = status != 0; }, nullptr);
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming,bugprone-reserved-identifier): LeakSanitizer sets the name.
extern "C" int __lsan_is_turned_off() { return has_failed ? 1 : 0; }
