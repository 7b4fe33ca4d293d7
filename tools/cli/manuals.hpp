#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace svsignal {

struct OptionHelp {
    /// Such as `-o` and `--output`, or the bare word of a positional argument.
    std::vector<std::string> names;
    std::string section;
    /// Empty for a flag.
    std::string value_name;
    std::string default_value;
    std::string text;
    bool is_required = false;

    [[nodiscard]] bool is_positional() const { return !names.front().starts_with('-'); }
};

/// What `--help` says of the program or of one command.
struct CommandHelp {
    /// Such as `svsignal track add`.
    std::string words;
    std::string summary;
    /// The heading that its parent lists it under.
    std::string section;
    std::string example;
    std::vector<OptionHelp> options;
    std::vector<CommandHelp> commands;
};

/// Writes a man page for the program and each command to `folder/man1`, and the completion `folder/bash/svsignal`.
void write_manuals(const CommandHelp& program, const std::filesystem::path& folder);

}  // namespace svsignal
