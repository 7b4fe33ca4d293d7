#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace svsignal {

/// What can be tested of one Markdown page. `docs/architecture.md` tells writers how to mark their blocks.
struct ManualPage {
    /// The lines to run. All others are left empty, so that the shell's line numbers are the page's.
    std::string script;
    /// The lines of the shell blocks that cannot run.
    std::string unrun_script;
    /// The lines of the `text` blocks.
    std::vector<std::string> listings;
    /// The code between backticks in the prose.
    std::vector<std::string> spans;
    /// The targets of links and pictures.
    std::vector<std::string> links;
    /// The headings, as a link names them.
    std::set<std::string> anchors;
};

[[nodiscard]] ManualPage parse_page(std::string_view markdown);
[[nodiscard]] ManualPage read_page(const std::filesystem::path& path);

using Words = std::vector<std::string>;

/// The simple commands of a shell script, without quotes, comments and the keywords before them. Nothing is expanded.
[[nodiscard]] std::vector<Words> simple_commands(std::string_view script);

/// What the `--help` of one command says.
struct PrintedHelp {
    std::set<std::string> options;
    std::set<std::string> subcommands;
    std::string example;
};

/// `command` is as typed, such as `svsignal track add`. The program is asked once for each.
[[nodiscard]] const PrintedHelp& help_of(const std::string& command);

/// The program, its commands and theirs, as typed.
[[nodiscard]] std::vector<std::string> all_commands();

/// A sentence for each command or option that the script gives to svsignal and that `--help` does not list.
[[nodiscard]] std::vector<std::string> unknown_arguments(std::string_view script);

}  // namespace svsignal
