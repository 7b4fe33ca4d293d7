// libFuzzer's way in; tests/fuzz/run starts it. With --parser=NAME it fuzzes that target. Without, it writes every
// target's seeds to a folder of its name.

#include <fstream>

#include <fmt/core.h>
#include <htslib/hts_log.h>

#include "tests/fuzz/targets.hpp"

namespace {

using svsignal::fuzz::Target;

Target chosen;

void write_seeds(const Target& target) {
    std::filesystem::create_directory(target.name);
    int number = 0;
    for (const std::string& seed : target.seeds()) {
        std::ofstream(fmt::format("{}/seed{}", target.name, ++number), std::ios::binary) << seed;
    }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer sets the name.
extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
    hts_set_log_level(HTS_LOG_OFF);
    for (const Target& target : svsignal::fuzz::all_targets()) {
        if (*argc == 1) {
            write_seeds(target);
        } else if ((*argv)[1] == fmt::format("--parser={}", target.name)) {
            chosen = target;
            return 0;
        }
    }
    if (*argc > 1) fmt::print(stderr, "{} names no target\n", (*argv)[1]);
    std::exit(*argc > 1 ? 2 : 0);
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer sets the name.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    svsignal::fuzz::accepts(chosen, {bytes, size});
    return 0;
}
