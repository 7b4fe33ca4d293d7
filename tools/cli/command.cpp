#include "tools/cli/command.hpp"

#include <cmath>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <optional>
#include <sstream>

#include <CLI/CLI.hpp>
#include <fmt/ranges.h>
#include <htslib/hts_log.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>

#include "libsignal/io/overwriting.hpp"
#include "libsignal/vcf/text_fields.hpp"
#include "libsignal/version.hpp"
#include "tools/cli/failures.hpp"
#include "tools/cli/manuals.hpp"
#include "tools/cli/terminal.hpp"

namespace svsignal {
namespace {

constexpr int max_threads = 1024;
constexpr const char* first_section = "Options";
constexpr std::string_view example_heading = "Example:\n  ";

template <typename Value>
constexpr bool is_list = false;
template <typename Element>
constexpr bool is_list<std::vector<Element>> = true;
template <typename Value>
constexpr bool is_optional = false;
template <typename Element>
constexpr bool is_optional<std::optional<Element>> = true;

template <typename Value>
struct ElementOf {
    using Type = Value;
};
template <typename Value>
    requires is_list<Value> || is_optional<Value>
struct ElementOf<Value> {
    using Type = typename Value::value_type;
};

/// Left to itself, CLI11 reads 010 as eight and an empty word as 0, takes 'nan', and clips what is too large.
template <typename Number>
CLI::Validator decimal_number() {
    const auto respell = [](std::string& text) {
        const std::optional<Number> number = vcf::to_number<Number>(CLI::detail::trim_copy(text));
        if (!number || !std::isfinite(static_cast<double>(*number))) {
            return fmt::format("'{}' is not a number{}", text,
                               std::is_integral_v<Number> ? " that is whole, in plain digits, and not too large" : "");
        }
        text = fmt::format("{}", *number);
        return std::string();
    };
    return {respell, ""};
}

constexpr const char* input_check = "input";

/// Every file that the command line names is protected from the command's own outputs.
CLI::Validator input_protection() {
    const auto protect = [](const std::string& path) {
        protect_input(path);
        return std::string();
    };
    return {protect, "", input_check};
}

/// The writer would refuse too, but perhaps only after the work.
void check_output(const CLI::App& command) {
    const CLI::Option* const option = command.get_option_no_throw("--output");
    if (option != nullptr && option->count() > 0) check_replaceable(option->as<std::string>());
}

int chosen_threads(const CLI::App& command) {
    const CLI::Option* const option = command.get_option_no_throw("--threads");
    return option != nullptr && option->count() > 0 ? option->as<int>() : tbb::info::default_concurrency();
}

/// The names of the program and of the commands that were chosen, such as `svsignal track add`.
std::string chosen_command(const CLI::App& app) {
    const auto chosen = app.get_subcommands();
    return chosen.empty() ? app.get_name() : app.get_name() + " " + chosen_command(*chosen.front());
}

OptionHelp help_of(const CLI::Option& option) {
    const bool is_flag = option.get_expected_max() == 0;
    return {.names = CLI::detail::split(option.get_name(option.get_positional(), true), ','),
            .section = option.get_positional() ? "Arguments" : option.get_group(),
            .value_name = is_flag ? "" : option.get_type_name(),
            .default_value = is_flag ? "" : option.get_default_str(),
            .text = option.get_description(),
            .is_required = option.get_required()};
}

CommandHelp help_of(const CLI::App& app, const std::string& words) {
    CommandHelp help{.words = words, .summary = app.get_description(), .section = app.get_group()};
    if (const std::string footer = app.get_footer(); !footer.empty()) {
        help.example = CLI::detail::find_and_replace(footer.substr(example_heading.size()), "\n  ", "\n");
    }
    for (const CLI::Option* option : app.get_options()) {
        if (!option->get_group().empty()) help.options.push_back(help_of(*option));
    }
    std::ranges::stable_partition(help.options, &OptionHelp::is_positional);
    for (const CLI::App* command : app.get_subcommands({})) {
        help.commands.push_back(help_of(*command, words + " " + command->get_name()));
    }
    return help;
}

/// For the build, which makes the man pages and the completion from the help. An empty group hides the option.
void add_manuals_option(CLI::App& app) {
    const auto write = [&app](const std::string& folder) {
        write_manuals(help_of(app, app.get_name()), folder);
        throw CLI::Success();
    };
    app.add_option_function<std::string>("--write-manuals", write)->group("")->trigger_on_parse();
}

std::string describe_problem(const CLI::App& app, const CLI::ParseError& error) {
    const auto unknown = app.remaining(true);
    if (unknown.empty()) return error.what();
    const CLI::App* last = &app;
    while (!last->get_subcommands().empty()) last = last->get_subcommands().front();
    const bool wants_command = !last->get_subcommands({}).empty() && !unknown.front().starts_with('-');
    return fmt::format("{} '{}'", wants_command ? "there is no command" : "unknown argument", unknown.front());
}

int finish_output() {
    if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return 0;
    return report_error("standard output: cannot write; free some space or write elsewhere", 1);
}

}  // namespace

Option& Option::required() {
    option_->required();
    return *this;
}

Option& Option::value_name(const std::string& name) {
    option_->type_name(name);
    return *this;
}

Option& Option::between(double least, double most) {
    option_->check([least, most](const std::string& text) {
        double value = 0;
        const bool fits = CLI::detail::lexical_cast(text, value) && least <= value && value <= most;
        return fits ? std::string() : fmt::format("'{}' is not a number from {} to {}", text, least, most);
    });
    return *this;
}

Option& Option::one_of(const std::vector<std::string>& choices) {
    option_->check(CLI::IsMember(choices).description(""));
    option_->type_name(fmt::format("{{{}}}", fmt::join(choices, ",")));
    return *this;
}

Option& Option::comma_separated() {
    option_->delimiter(',');
    return *this;
}

Option& Option::excludes(const Option& other) {
    option_->excludes(other.option_);
    return *this;
}

Option& Option::needs(const Option& other) {
    option_->needs(other.option_);
    return *this;
}

Option& Option::written() {
    option_->get_validator(input_check)->active(false);
    return *this;
}

bool Option::was_given() const { return option_->count() > 0; }

Command Command::subcommand(const std::string& name, const std::string& summary) {
    app_->require_subcommand(1);
    const std::string section = app_->option_defaults()->get_group();
    CLI::App* const command = app_->add_subcommand(name, summary);
    command->footer("")->group(section == first_section ? "Commands" : section);
    command->option_defaults()->group(first_section);
    return Command(command);
}

template <typename Value>
Option Command::option(const std::string& names, Value& value, const std::string& help) {
    CLI::Option* const option = app_->add_option(names, value, help);
    if constexpr (is_list<Value>) {
        // Otherwise a repeatable option would swallow the positional arguments after it.
        if (option->nonpositional()) option->allow_extra_args(false);
    } else if constexpr (std::is_same_v<Value, std::filesystem::path>) {
        option->type_name("FILE")->default_str(value.string());
    } else if constexpr (!is_optional<Value>) {
        option->capture_default_str();
    }
    using Element = typename ElementOf<Value>::Type;
    if constexpr (std::is_same_v<Element, std::filesystem::path>) {
        if (!option->check_lname("output")) option->check(input_protection());
    } else if constexpr (std::is_arithmetic_v<Element>) {
        option->transform(decimal_number<Element>());
    }
    return Option(option);
}

template Option Command::option(const std::string&, std::string&, const std::string&);
template Option Command::option(const std::string&, std::filesystem::path&, const std::string&);
template Option Command::option(const std::string&, int&, const std::string&);
template Option Command::option(const std::string&, std::int64_t&, const std::string&);
template Option Command::option(const std::string&, double&, const std::string&);
template Option Command::option(const std::string&, std::vector<std::string>&, const std::string&);
template Option Command::option(const std::string&, std::vector<std::filesystem::path>&, const std::string&);
template Option Command::option(const std::string&, std::vector<int>&, const std::string&);
template Option Command::option(const std::string&, std::optional<std::string>&, const std::string&);
template Option Command::option(const std::string&, std::optional<int>&, const std::string&);
template Option Command::option(const std::string&, std::optional<std::int64_t>&, const std::string&);
template Option Command::option(const std::string&, std::optional<double>&, const std::string&);

Option Command::flag(const std::string& names, bool& value, const std::string& help) {
    return Option(app_->add_flag(names, value, help));
}

void Command::threads_option() {
    CLI::Option* const option = app_->add_option("-t,--threads", "Threads to use (default: one for each core)");
    Option(option->group(first_section)->transform(decimal_number<int>())).value_name("INT").between(1, max_threads);
}

void Command::quiet_flag(bool& value) {
    app_->add_flag("-q,--quiet", value, "Print only errors")->group(first_section);
}

void Command::section(const std::string& heading) { app_->option_defaults()->group(heading); }

void Command::example(const std::string& text) { app_->footer(std::string(example_heading) + text); }

void Command::action(std::function<void(const Observer&)> run) {
    const CLI::Option* const verbose =
        app_->add_flag("--verbose")->description("Also print each stage's time")->group(first_section);
    const CLI::Option* const quiet = app_->get_option_no_throw("--quiet");
    app_->callback([app = app_, verbose, quiet, run = std::move(run)] {
        check_output(*app);
        const int threads = chosen_threads(*app);
        const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
        const bool is_quiet = quiet != nullptr && quiet->count() > 0;
        Terminal terminal(verbose->count() > 0);
        tbb::task_arena(threads).execute([&] { run(is_quiet ? Observer() : terminal.observer()); });
        terminal.finish();
    });
}

int run_commands(int argc, char** argv, const std::function<void(Command&)>& add_commands) {
    // Every failure gets one message of ours, and a file-size limit is a failed write like any other.
    hts_set_log_level(HTS_LOG_OFF);
    (void)std::signal(SIGXFSZ, SIG_IGN);
    report_fatal_failures();

    CLI::App app("Finds and genotypes structural variants, reading each alignment file once", "svsignal");
    app.set_version_flag("--version", fmt::format("svsignal {}", version()));
    add_manuals_option(app);
    try {
        Command program(&app);
        add_commands(program);
        app.parse(argc, argv);
        return finish_output();
    } catch (const CLI::Success& request) {
        std::ostringstream text;
        app.exit(request, text);
        (void)std::fputs(text.str().c_str(), stdout);
        return finish_output();
    } catch (const CLI::ParseError& error) {
        if (argc == 1) fmt::print(stderr, "{}", app.help());
        return report_error(fmt::format("{}; see '{} --help'", describe_problem(app, error), chosen_command(app)),
                            usage_status);
    } catch (const std::exception&) {
        return report_failure();
    }
}

std::string command_line() {
    std::ifstream words("/proc/self/cmdline");
    std::string line;
    for (std::string word; std::getline(words, word, '\0');) line += (line.empty() ? "" : " ") + word;
    std::ranges::replace_if(line, [](char letter) { return letter == '\n' || letter == '\r'; }, ' ');
    return line;
}

}  // namespace svsignal
