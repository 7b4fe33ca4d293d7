#pragma once

#include <string_view>

namespace svsignal {

inline constexpr int failure_status = 1;
inline constexpr int usage_status = 2;

/// Prints the message as the program's error, without allocating, and gives `status`.
int report_error(std::string_view message, int status);

/// Reports the exception that is being handled, and gives the exit status.
int report_failure();

/// From now on, an exception that nothing can catch is reported like any other, and so is a crash that follows a failed
/// allocation: minimap2 and parts of htslib check none. Any other crash stays a signal.
void report_fatal_failures();

/// For a thread that could not be started.
[[noreturn]] void exit_for_lack_of_threads();

}  // namespace svsignal
