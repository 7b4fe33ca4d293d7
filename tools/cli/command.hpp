#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "libsignal/observer.hpp"

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace svsignal {

/// A handle on one option or positional argument.
class Option {
public:
    explicit Option(CLI::Option* option) : option_(option) {}

    Option& required();
    /// The placeholder in the help, such as `FILE`.
    Option& value_name(const std::string& name);
    Option& between(double least, double most);
    Option& one_of(const std::vector<std::string>& choices);
    /// Lets `A,B` stand for two values.
    Option& comma_separated();
    Option& excludes(const Option& other);
    Option& needs(const Option& other);
    /// Marks a file that the command writes, as --output is without saying. Every other file that is named is an input,
    /// which no output may replace.
    Option& written();
    /// Valid once the command runs.
    [[nodiscard]] bool was_given() const;

private:
    CLI::Option* option_;
};

/// A handle on the program or one of its commands. It keeps CLI11, which is slow to compile, in one source file.
class Command {
public:
    explicit Command(CLI::App* app) : app_(app) {}

    Command subcommand(const std::string& name, const std::string& summary);

    /// `names` is `-o,--output` for an option and a bare word for a positional argument. `Value` is a string, path,
    /// int, int64 or double, or a vector or optional of one. The help shows its present value as the default.
    template <typename Value>
    Option option(const std::string& names, Value& value, const std::string& help);
    Option flag(const std::string& names, bool& value, const std::string& help);
    /// Adds `-t`, which bounds all parallel work of the action.
    void threads_option();
    /// Adds `-q`, which leaves only errors on the terminal. For a command that keeps its warnings elsewhere.
    void quiet_flag(bool& value);
    /// The heading in the help for the options and commands that are declared from now on.
    void section(const std::string& heading);
    /// Shown at the end of the help.
    void example(const std::string& text);

    /// What the command does. Also adds `--verbose`, which the observer obeys.
    void action(std::function<void(const Observer&)> run);

private:
    CLI::App* app_;
};

/// Parses the arguments for the commands that `add_commands` declares, runs one, and gives the exit status: 0, 2 for
/// wrong usage, or 1 for any other failure.
int run_commands(int argc, char** argv, const std::function<void(Command&)>& add_commands);

/// The words that started this process, for the headers of output files.
[[nodiscard]] std::string command_line();

}  // namespace svsignal
