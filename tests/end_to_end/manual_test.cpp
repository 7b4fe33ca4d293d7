#include "tests/support/manual.hpp"

#include <algorithm>
#include <map>
#include <sstream>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/program.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr const char* tutorial = "docs/tutorial.md";

/// As paths from the top of the source tree.
std::vector<std::string> all_pages() {
    std::vector<std::string> pages{"README.md"};
    for (const fs::path& path : fs::directory_iterator(source_folder() / "docs")) {
        if (path.extension() == ".md") pages.push_back("docs" / path.filename());
    }
    std::ranges::sort(pages);
    return pages;
}

struct PageRun {
    Sandbox folder;
    Outcome outcome;
};

/// Runs a page's blocks, once: the tutorial's in an empty folder, and any other's in a copy of what that leaves.
const PageRun& run_page(const std::string& page) {
    static std::map<std::string, PageRun> runs;
    if (runs.contains(page)) return runs[page];
    PageRun& run = runs[page];
    if (page != tutorial) run.folder.run(fmt::format("cp -a '{}' .", (run_page(tutorial).folder / ".").string()));
    run.folder.write("page.sh", read_page(source_folder() / page).script);
    run.outcome = run.folder.run(fmt::format(R"(export SOURCE='{}' PYTHONDONTWRITEBYTECODE=1; set -eEu
        trap 'echo "{}:$LINENO: failed: $BASH_COMMAND" >&2' ERR; source ./page.sh)",
                                             source_folder().string(), page));
    return run;
}

class ManualPages : public testing::TestWithParam<std::string> {
protected:
    const ManualPage page = read_page(source_folder() / GetParam());
};

TEST_P(ManualPages, CommandsRun) {
    const Outcome& outcome = run_page(GetParam()).outcome;
    EXPECT_EQ(outcome.status, 0) << outcome.err;
}

TEST_P(ManualPages, CommandsAndOptionsExist) {
    EXPECT_THAT(unknown_arguments(page.script + page.unrun_script), IsEmpty());
    const std::vector<std::string> commands = all_commands();
    for (const std::string& span : page.spans) {
        const std::string first = span.substr(0, span.find_first_of(" ="));
        const bool names_command = help_of("svsignal").subcommands.contains(first) && span.starts_with(first + " ");
        EXPECT_THAT(unknown_arguments(names_command ? "svsignal " + span : span), IsEmpty());
        if (!first.starts_with("--")) continue;
        const auto takes_it = [&](const std::string& command) { return help_of(command).options.contains(first); };
        EXPECT_TRUE(std::ranges::any_of(commands, takes_it))
            << "no command takes `" << span << "`; if another program does, put its name in front";
    }
}

TEST_P(ManualPages, LinksLeadSomewhere) {
    const fs::path own = source_folder() / GetParam();
    for (const std::string& link : page.links) {
        if (link.starts_with("https://")) continue;
        const std::size_t hash = link.find('#');
        const fs::path target = hash == 0 ? own : own.parent_path() / link.substr(0, hash);
        EXPECT_TRUE(fs::exists(target)) << link;
        if (hash == std::string::npos) continue;
        EXPECT_THAT(read_page(target).anchors, Contains(link.substr(hash + 1))) << link;
    }
}

std::string test_name(const testing::TestParamInfo<std::string>& page) {
    std::string name = fs::path(page.param).replace_extension().string();
    std::ranges::replace_if(name, [](char character) { return character == '/' || character == '-'; }, '_');
    return name;
}

INSTANTIATE_TEST_SUITE_P(Manual, ManualPages, testing::ValuesIn(all_pages()), test_name);

TEST(Manual, TheIndexNamesEveryPage) {
    const ManualPage index = read_page(source_folder() / "docs/README.md");
    for (const fs::path page : all_pages()) {
        if (page.filename() == "README.md") continue;
        EXPECT_THAT(index.links, Contains(page.filename().string()));
    }
}

TEST(Manual, TheCommandsPageNamesEveryCommand) {
    const ManualPage page = read_page(source_folder() / "docs/commands.md");
    ASSERT_THAT(help_of("svsignal").subcommands, Contains("run"));
    for (const std::string& name : help_of("svsignal").subcommands) EXPECT_THAT(page.spans, Contains(name));
}

TEST(Manual, EveryHelpHasAnExampleOfItsOwnOptions) {
    for (const std::string& command : all_commands()) {
        EXPECT_THAT(help_of(command).example, HasSubstr(command));
        EXPECT_THAT(unknown_arguments(help_of(command).example), IsEmpty());
    }
}

/// With one space after each word, so that tabs and padding do not matter.
std::string words_of(const std::string& text) {
    std::istringstream stream(text);
    std::string words;
    for (std::string word; stream >> word;) words += word + " ";
    return words;
}

TEST(Manual, TheTutorialPrintsWhatItShows) {
    const Outcome& outcome = run_page(tutorial).outcome;
    const std::string printed = words_of(outcome.out + outcome.err);
    const ManualPage page = read_page(source_folder() / tutorial);
    ASSERT_FALSE(page.listings.empty());
    for (const std::string& line : page.listings) {
        EXPECT_NE(printed.find(words_of(line)), std::string::npos) << line << "\nis not in\n"
                                                                   << outcome.out << outcome.err;
    }
}

TEST(Manual, TheTrackRecipesFindWhatWasPlanted) {
    const Sandbox& folder = run_page("docs/tracks.md").folder;
    const auto number = [&](const std::string& script) { return std::stod(folder.run(script).out); };
    const auto truth = [](const std::string& type) {
        return fmt::format(R"(bcftools query -i 'SVTYPE="{}"' -f '%CHROM\t%POS\t%END\n' large/truth.vcf.gz)", type);
    };
    EXPECT_EQ(number("wc -l <deletions.bed"), 4);
    EXPECT_EQ(number(truth("DEL") + "| bedtools intersect -u -f 0.9 -r -a - -b deletions.bed | wc -l"), 4);
    EXPECT_EQ(number("awk '!/^#/ && $4 < 20' deletion-depth.tsv | wc -l"), 4);
    EXPECT_EQ(number(truth("DUP") + "| bedtools intersect -u -f 0.5 -r -a - -b gains.bed | wc -l"), 4);
    EXPECT_GT(number("svsignal track threshold clipped-share.bw --min 0.3 | wc -l"), 8);
    EXPECT_GT(number("zcat callable.bed.gz | awk '{ bases += $3 - $2 } END { print bases }'"), 100'000);
    EXPECT_NEAR(number("cat gc-rich-depth.txt"), 30, 5);
}

TEST(Manual, OnlyUnmarkedShellBlocksAndHiddenLinesAreRun) {
    const ManualPage page = parse_page(
        "# The `run` job\n```sh\na\n```\n<!-- not run: slow -->\n```sh\nb\n```\n<!-- test: c -->\n```cpp\nd\n```\n"
        "See `e\nf` and [g](h.md#i).\n");
    EXPECT_EQ(page.script, "\n\na\n\n\n\n\n\nc \n\n\n\n\n\n");
    EXPECT_EQ(page.unrun_script, "b\n");
    EXPECT_THAT(page.spans, ElementsAre("run", "e f"));
    EXPECT_THAT(page.links, ElementsAre("h.md#i"));
    EXPECT_THAT(page.anchors, ElementsAre("the-run-job"));
}

TEST(Manual, AWrongCommandOrOptionIsNoticed) {
    EXPECT_THAT(unknown_arguments("for x in a; do svsignal track bin --size 5 \\\n --step 2 | sort -u; done  # --no\n"
                                  "cat <(build/svsignal cal -r 'a|b') && svsignal bench -B -1 [-z X]"),
                ElementsAre("svsignal track bin has no option --step", "svsignal has no command cal",
                            "svsignal bench has no option -z"));
}

}  // namespace
}  // namespace svsignal
