#include "tests/support/manual.hpp"

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <fstream>
#include <map>
#include <sstream>

#include <fmt/core.h>

#include "tests/support/program.hpp"

namespace svsignal {
namespace {

constexpr std::string_view unrun_mark = "<!-- not run: ";
constexpr std::string_view hidden_mark = "<!-- test: ";
constexpr std::string_view fence = "```";

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts;
    std::istringstream stream{std::string(text)};
    for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
    return parts;
}

bool is_letter(char character) { return std::isalpha(static_cast<unsigned char>(character)) != 0; }

/// By GitHub's rule.
std::string anchor_of(std::string_view heading) {
    std::string anchor;
    for (const unsigned char character : heading.substr(heading.find(' ') + 1)) {
        if (std::isalnum(character) != 0 || character == '_') anchor += static_cast<char>(std::tolower(character));
        if (character == ' ' || character == '-') anchor += '-';
    }
    return anchor;
}

void add_spans_and_links(const std::string& prose, ManualPage& page) {
    bool is_code = false;
    for (const std::string& part : split(prose, '`')) {
        if (is_code) page.spans.push_back(part);
        for (auto start = part.find("]("); !is_code && start != std::string::npos; start = part.find("](", start)) {
            start += 2;
            page.links.push_back(part.substr(start, part.find(')', start) - start));
        }
        is_code = !is_code;
    }
}

void add_options(const std::string& line, PrintedHelp& help) {
    std::string names;
    std::istringstream(line) >> names;
    for (const std::string& name : split(names, ',')) help.options.insert(name);
}

PrintedHelp parse_help(const std::string& text) {
    PrintedHelp help;
    bool has_subcommands = false;
    bool is_example = false;
    for (const std::string& line : split(text, '\n')) {
        if (line.starts_with("Usage:")) has_subcommands = line.find("COMMAND") != std::string::npos;
        if (is_example) {
            help.example += line + "\n";
        } else if (line.starts_with("  -")) {
            add_options(line, help);
        } else if (has_subcommands && line.starts_with("  ") && is_letter(line[2])) {
            help.subcommands.insert(line.substr(2, line.find(' ', 2) - 2));
        }
        is_example = is_example || line.starts_with("Example");
    }
    return help;
}

/// The option in a word such as `[--depth=5]`, or nothing.
std::string option_in(std::string word) {
    std::erase_if(word, [](char character) { return character == '[' || character == ']'; });
    const auto name = word.find_first_not_of('-');
    if (name == 0 || name == std::string::npos || !is_letter(word[name])) return {};
    return word.substr(0, word.find('='));
}

}  // namespace

ManualPage parse_page(std::string_view markdown) {
    enum class Part : std::uint8_t { prose, script, unrun_script, listing, other_code };
    ManualPage page;
    Part part = Part::prose;
    std::string prose;
    bool is_marked = false;
    for (const std::string& line : split(markdown, '\n')) {
        if (line.starts_with(fence) && part != Part::prose) {
            part = Part::prose;
        } else if (line == "```sh" || line == "```bash") {
            part = is_marked ? Part::unrun_script : Part::script;
        } else if (line.starts_with(fence)) {
            part = line == "```text" ? Part::listing : Part::other_code;
        } else if (part == Part::script) {
            page.script += line;
        } else if (part == Part::unrun_script) {
            page.unrun_script += line + "\n";
        } else if (part == Part::listing) {
            page.listings.push_back(line);
        } else if (part == Part::prose && line.starts_with(hidden_mark)) {
            page.script += line.substr(hidden_mark.size(), line.rfind("-->") - hidden_mark.size());
        } else if (part == Part::prose) {
            if (line.starts_with('#')) page.anchors.insert(anchor_of(line));
            prose += line + " ";
        }
        page.script += '\n';
        is_marked = line.starts_with(unrun_mark);
    }
    add_spans_and_links(prose, page);
    return page;
}

ManualPage read_page(const std::filesystem::path& path) {
    std::ostringstream markdown;
    markdown << std::ifstream(path).rdbuf();
    return parse_page(markdown.str());
}

std::vector<Words> simple_commands(std::string_view script) {
    static const std::set<std::string> keywords{"{", "!", "do", "else", "if", "then", "time"};
    std::vector<Words> commands(1);
    std::string word;
    const auto end_word = [&] {
        if (!word.empty() && !(commands.back().empty() && keywords.contains(word))) commands.back().push_back(word);
        word.clear();
    };
    const auto next = [&](char wanted, std::size_t from) { return std::min(script.find(wanted, from), script.size()); };
    for (std::size_t index = 0; index < script.size(); ++index) {
        const char character = script[index];
        if (character == '\\') {
            ++index;
        } else if (character == '\'' || character == '"') {
            const std::size_t end = next(character, index + 1);
            word += script.substr(index + 1, end - index - 1);
            index = end;
        } else if (character == '#' && word.empty()) {
            index = next('\n', index) - 1;
        } else if (std::string_view("|;&()\n").find(character) != std::string_view::npos) {
            end_word();
            commands.emplace_back();
        } else if (character == ' ') {
            end_word();
        } else {
            word += character;
        }
    }
    end_word();
    std::erase(commands, Words());
    return commands;
}

const PrintedHelp& help_of(const std::string& command) {
    static std::map<std::string, PrintedHelp> known;
    if (!known.contains(command)) known[command] = parse_help(Sandbox().run(command + " --help").out);
    return known[command];
}

std::vector<std::string> all_commands() {
    std::vector<std::string> commands{"svsignal"};
    for (std::size_t index = 0; index < commands.size(); ++index) {
        const std::string parent = commands[index];
        for (const std::string& name : help_of(parent).subcommands)
            commands.push_back(fmt::format("{} {}", parent, name));
    }
    return commands;
}

std::vector<std::string> unknown_arguments(std::string_view script) {
    std::vector<std::string> complaints;
    for (const Words& words : simple_commands(script)) {
        if (words.front() != "svsignal" && !words.front().ends_with("/svsignal")) continue;
        std::string command = "svsignal";
        auto word = words.begin() + 1;
        while (word != words.end() && help_of(command).subcommands.contains(*word)) command += " " + *word++;
        const PrintedHelp& help = help_of(command);
        // A word in capitals stands for any command.
        if (word != words.end() && !help.subcommands.empty() && std::islower(word->front()) != 0) {
            complaints.push_back(fmt::format("{} has no command {}", command, *word));
            continue;
        }
        for (; word != words.end(); ++word) {
            const std::string option = option_in(*word);
            if (option.empty() || help.options.contains(option)) continue;
            complaints.push_back(fmt::format("{} has no option {}", command, option));
        }
    }
    return complaints;
}

}  // namespace svsignal
