// Goes into the executable alone, since a library must not replace a function of the system in its user's program.

#include <dlfcn.h>
#include <sys/types.h>

#include "tools/cli/failures.hpp"

/// minimap2 and htslib's BGZF writer go on as if every thread had started, and then crash or wait for ever.
extern "C" int pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*work)(void*),
                              void* argument) noexcept {
    static const auto create = reinterpret_cast<decltype(&pthread_create)>(dlsym(RTLD_NEXT, "pthread_create"));
    if (create == nullptr || create(thread, attributes, work, argument) != 0) svsignal::exit_for_lack_of_threads();
    return 0;
}

namespace {

// The constructors of shared libraries allocate too, and this runs before them.
[[gnu::used, gnu::section(".preinit_array")]] void (*const report_early_failures)() = svsignal::report_fatal_failures;

}  // namespace
