#include "tools/cli/manuals.hpp"

#include <algorithm>

#include <fmt/ranges.h>

#include "libsignal/io/text_writer.hpp"
#include "libsignal/version.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

std::string replaced(std::string text, char from, char to) {
    std::ranges::replace(text, from, to);
    return text;
}

std::string page_name(const CommandHelp& command) { return replaced(command.words, ' ', '-'); }

std::string last_word(const CommandHelp& command) { return command.words.substr(command.words.rfind(' ') + 1); }

/// Left alone, roff would take these for requests, or set them as dashes and curly quotes that no shell accepts.
std::string roff(std::string_view text) {
    std::string escaped = "\\&";
    for (const char letter : text) {
        switch (letter) {
            case '\\':
                escaped += "\\e";
                break;
            case '-':
                escaped += "\\-";
                break;
            case '\'':
                escaped += "\\(aq";
                break;
            case '\n':
                escaped += "\n\\&";
                break;
            default:
                escaped += letter;
        }
    }
    return escaped;
}

std::string synopsis(const CommandHelp& command) {
    if (!command.commands.empty()) return "COMMAND [OPTIONS]";
    std::string options;
    std::string positionals;
    for (const OptionHelp& option : command.options) {
        if (option.is_positional()) {
            positionals += option.is_required ? " " + option.names.front() : " [" + option.names.front() + "]";
        } else if (option.is_required) {
            options += fmt::format("{} {} ", option.names.front(), option.value_name);
        }
    }
    return options + "[OPTIONS]" + positionals;
}

/// The entries of `items` under their headings, in the order in which the headings first appear.
template <typename Item, typename Describe>
std::string sections(const std::vector<Item>& items, Describe entry) {
    std::string text;
    for (auto first = items.begin(); first != items.end(); ++first) {
        if (std::ranges::find(items, first->section, &Item::section) != first) continue;
        std::string heading = first->section;
        for (char& letter : heading) letter = static_cast<char>(std::toupper(letter));
        text += fmt::format(".SH \"{}\"\n", roff(heading));
        for (const Item& item : items) {
            if (item.section == first->section) text += entry(item);
        }
    }
    return text;
}

std::string option_entry(const OptionHelp& option) {
    return fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}{}\n", roff(fmt::to_string(fmt::join(option.names, ", "))),
                       roff(option.value_name), roff(option.text),
                       option.default_value.empty() ? "" : " (default: " + roff(option.default_value) + ")");
}

std::string command_entry(const CommandHelp& command) {
    return fmt::format(".TP\n.BR {} (1)\n{}\n", roff(page_name(command)), roff(command.summary));
}

std::string man_page(const CommandHelp& command) {
    std::string page = fmt::format(".TH {} 1 \"\" \"svsignal {}\"\n.nh\n.ad l\n", page_name(command), version());
    page += fmt::format(".SH NAME\n{} \\- {}\n", page_name(command), roff(command.summary));
    page += fmt::format(".SH SYNOPSIS\n\\fB{}\\fR {}\n", roff(command.words), roff(synopsis(command)));
    page += sections(command.commands, command_entry) + sections(command.options, option_entry);
    page += fmt::format(".SH EXAMPLE\n.EX\n{}\n.EE\n", roff(command.example));
    page += ".SH \"EXIT STATUS\"\n0 on success, 2 for wrong usage, and 1 for any other failure.\n";
    return page + ".SH \"SEE ALSO\"\nThe manual, which is installed in share/doc/svsignal/docs.\n";
}

void write_file(const fs::path& path, std::string_view text) {
    fs::create_directories(path.parent_path());
    TextWriter file(path);
    file.write(text);
    file.finish();
}

void write_man_pages(const CommandHelp& command, const fs::path& folder) {
    write_file(folder / (page_name(command) + ".1"), man_page(command));
    for (const CommandHelp& child : command.commands) write_man_pages(child, folder);
}

/// The lines of the script's table, from a command to its commands and options, and from an option to its choices.
std::string completion_table(const CommandHelp& command) {
    const auto row = [](const std::string& key, const auto& words) {
        return fmt::format("        ['{}']='{}'\n", key, fmt::join(words, " "));
    };
    std::string table;
    std::vector<std::string> words;
    for (const CommandHelp& child : command.commands) {
        words.push_back(last_word(child));
        table += completion_table(child);
    }
    for (const OptionHelp& option : command.options) {
        if (option.is_positional()) continue;
        words.push_back(option.names.back());
        if (!option.value_name.starts_with('{')) continue;
        const std::string choices = replaced(option.value_name.substr(1, option.value_name.size() - 2), ',', ' ');
        for (const std::string& name : option.names) table += row(command.words + " " + name, std::array{choices});
    }
    return row(command.words, words) + table;
}

constexpr std::string_view completion_script = R"(# shellcheck shell=bash
# Completes svsignal's commands, options and choices, and leaves file names to bash.
_svsignal() {{
    local -A after=(
{}    )
    local command=svsignal current=${{COMP_WORDS[COMP_CWORD]}} word
    for word in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
        if [[ $word != -* && ${{after[$command $word]-}} ]]; then command+=" $word"; fi
    done
    local words=${{after[$command ${{COMP_WORDS[COMP_CWORD - 1]}}]-}}
    if [[ -z $words && ($current == -* || ${{after[$command]}} != -*) ]]; then words=${{after[$command]}}; fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _svsignal svsignal
)";

}  // namespace

void write_manuals(const CommandHelp& program, const fs::path& folder) {
    write_man_pages(program, folder / "man1");
    write_file(folder / "bash/svsignal", fmt::format(completion_script, completion_table(program)));
}

}  // namespace svsignal
