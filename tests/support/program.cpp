#include "tests/support/program.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>

#include <fmt/core.h>
#include <sys/wait.h>

#include "tests/support/sanitizers.hpp"

namespace svsignal {

namespace fs = std::filesystem;

fs::path Sandbox::write(const fs::path& name, std::string_view content) const {
    fs::path path = *this / name;
    fs::create_directories(path.parent_path());
    std::ofstream(path, std::ios::binary) << content;
    return path;
}

std::string Sandbox::read(const fs::path& name) const {
    std::ostringstream content;
    content << std::ifstream(*this / name, std::ios::binary).rdbuf();
    return content.str();
}

Outcome Sandbox::run(const std::string& script) const {
    const Sandbox streams;
    // No sanitized program can start under `ulimit -v`, but all else that such a test checks still holds.
    const std::string_view preamble = is_sanitized ? R"(ulimit() { [[ $1 == -v ]] || builtin ulimit "$@"; })" : "";
    streams.write("script",
                  fmt::format("{}\nset -o pipefail\nPATH='{}':$PATH\ncd '{}'\n{}\n", preamble,
                              fs::path(SVSIGNAL_PROGRAM).parent_path().string(), folder_.path().string(), script));
    const std::string command =
        fmt::format("bash '{0}/script' </dev/null >'{0}/out' 2>'{0}/err'", streams.folder_.path().string());
    const int status = std::system(command.c_str());
    return {WEXITSTATUS(status), streams.read("out"), streams.read("err")};
}

fs::path source_folder() { return SVSIGNAL_SOURCE; }

std::optional<fs::path> shared_file(const fs::path& name) {
    fs::path path = source_folder().parent_path() / "shared" / name;
    if (!fs::exists(path)) return std::nullopt;
    return path;
}

}  // namespace svsignal
