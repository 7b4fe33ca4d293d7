#include "tests/fuzz/targets.hpp"

#include <stdexcept>

#include "libsignal/error.hpp"
#include "tests/support/program.hpp"

namespace svsignal::fuzz {
namespace {

const Sandbox& scratch() {
    static const Sandbox box;
    return box;
}

}  // namespace

std::vector<Target> all_targets() {
    std::vector<Target> targets = store_targets();
    for (const Target& target : text_targets()) targets.push_back(target);
    return targets;
}

bool accepts(const Target& target, std::string_view input) try {
    target.run(input);
    return true;
} catch (const Error&) {
    return false;
}

std::filesystem::path scratch_path(std::string_view name) { return scratch() / name; }

std::filesystem::path scratch_file(std::string_view name, std::string_view content) {
    return scratch().write(name, content);
}

void require(bool holds, const char* promise) {
    if (!holds) throw std::logic_error(std::string("a promise is broken: ") + promise);
}

}  // namespace svsignal::fuzz
