#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace svsignal::fuzz {

/// One of our parsers, as libFuzzer and the replay of its findings both drive it.
struct Target {
    std::string_view name;
    /// Parses `input` and uses all of the result. Refusing it with an `Error` is right; any other exception is a fault.
    void (*run)(std::string_view input);
    /// Valid inputs to start from.
    std::vector<std::string> (*seeds)();
};

[[nodiscard]] std::vector<Target> store_targets();
[[nodiscard]] std::vector<Target> text_targets();
[[nodiscard]] std::vector<Target> all_targets();

/// Gives false if the parser refused `input` as it should, and lets a fault escape.
bool accepts(const Target& target, std::string_view input);

/// A file of this name in a folder that lasts as long as the process.
[[nodiscard]] std::filesystem::path scratch_path(std::string_view name);
[[nodiscard]] std::filesystem::path scratch_file(std::string_view name, std::string_view content);

/// Makes a fault of a result that breaks its parser's `promise`.
void require(bool holds, const char* promise);

}  // namespace svsignal::fuzz
