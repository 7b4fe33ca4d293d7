#include "tools/cli/failures.hpp"

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <exception>

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/uio.h>
#include <unistd.h>

#include "libsignal/error.hpp"

namespace svsignal {
namespace {

constexpr std::string_view no_memory = "out of memory; allow more, or use fewer threads or a smaller region";
constexpr std::string_view no_thread = "out of memory or of processes for another thread; use fewer, with -t";
/// A process that cannot get this much more is at its limit: the allocator asks the system for a few MB at a time.
constexpr std::size_t spare_bytes = 8 << 20;
constexpr std::size_t signal_stack_bytes = 1 << 16;

/// `errno` shows a failure in this thread, however large the request. Trying shows one in another thread, or of the
/// stack to grow.
bool is_memory_short() {
    if (errno == ENOMEM) return true;
    void* const spare = mmap(nullptr, spare_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (spare != MAP_FAILED) munmap(spare, spare_bytes);
    return spare == MAP_FAILED;
}

/// By the time that an exception is caught, memory has been given back and `errno` may have changed.
bool has_neared_memory_limit() {
    constexpr const char* peak_kb_label = "VmPeak:";
    constexpr std::size_t status_bytes = 4096;
    rlimit limit{};
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return false;
    std::array<char, status_bytes> status{};
    const int file = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
    if (file < 0) return false;
    const bool is_read = read(file, status.data(), status.size() - 1) > 0;
    close(file);
    const char* const line = is_read ? std::strstr(status.data(), peak_kb_label) : nullptr;
    return line != nullptr &&
           (std::strtoull(line + std::strlen(peak_kb_label), nullptr, 10) << 10) + spare_bytes > limit.rlim_cur;
}

void print_error(std::string_view message, std::string_view addition = {}) {
    const auto piece = [](std::string_view text) { return iovec{const_cast<char*>(text.data()), text.size()}; };
    const std::array pieces{piece("svsignal: error: "), piece(message), piece(addition), piece("\n")};
    [[maybe_unused]] const ssize_t written = writev(STDERR_FILENO, pieces.data(), pieces.size());
}

/// Threads tend to fail together, and one message is enough.
void wait_unless_first() {
    static std::atomic_flag is_ending;
    if (!is_ending.test_and_set()) return;
    for (;;) pause();
}

[[noreturn]] void exit_with(std::string_view message) {
    wait_unless_first();
    std::_Exit(report_error(message, failure_status));
}

/// oneTBB's threads start each other, so nothing can catch their failure to.
[[noreturn]] void exit_on_uncaught_failure() {
    if (!std::current_exception()) std::abort();
    wait_unless_first();
    std::_Exit(report_failure());
}

void handle_crash(int signal_number) {
    if (is_memory_short()) exit_with(no_memory);
    (void)std::signal(signal_number, SIG_DFL);
    (void)std::raise(signal_number);
}

}  // namespace

int report_error(std::string_view message, int status) {
    print_error(message);
    return status;
}

int report_failure() try { throw; } catch (const UsageError& error) {
    return report_error(error.what(), usage_status);
} catch (const std::bad_alloc&) {
    return report_error(no_memory, failure_status);
} catch (const std::exception& error) {
    const std::string_view message = error.what();
    // oneTBB has no type of its own for this.
    if (message.starts_with("pthread_create")) return report_error(no_thread, failure_status);
    // htslib fails in the same way for a damaged file as for want of memory.
    const bool is_suspect = is_memory_short() || has_neared_memory_limit();
    print_error(message, is_suspect ? " (the process was nearly out of memory, which may be the real cause)" : "");
    return failure_status;
}

void report_fatal_failures() {
    std::set_terminate(exit_on_uncaught_failure);
    // Only the main thread's stack grows on demand, and so can fail to. A sanitizer's stack and handlers stay.
    static std::array<char, signal_stack_bytes> room;
    if (stack_t stack{}; sigaltstack(nullptr, &stack) == 0 && (stack.ss_flags & SS_DISABLE) != 0) {
        stack = {.ss_sp = room.data(), .ss_size = room.size()};
        sigaltstack(&stack, nullptr);
    }
    for (const int signal_number : {SIGSEGV, SIGBUS, SIGABRT}) {
        struct sigaction action{};
        if (sigaction(signal_number, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
        action.sa_handler = handle_crash;
        action.sa_flags = SA_ONSTACK;
        sigaction(signal_number, &action, nullptr);
    }
}

void exit_for_lack_of_threads() { exit_with(no_thread); }

}  // namespace svsignal
