#include <gmock/gmock.h>

#include "libsignal/error.hpp"
#include "libsignal/io/line_reader.hpp"
#include "libsignal/io/table_cell.hpp"
#include "libsignal/io/text_writer.hpp"
#include "libsignal/vcf/names.hpp"
#include "tests/support/program.hpp"

namespace svsignal {
namespace {

using testing::ElementsAre;

std::vector<std::string> numbered_lines(const std::filesystem::path& path) {
    std::vector<std::string> lines;
    LineReader reader(path);
    while (const auto line = reader.next()) lines.push_back(fmt::format("{} {}", reader.line_number(), *line));
    return lines;
}

TEST(LineReader, ReadsEveryLineEndAlike) {
    const Sandbox sandbox;
    EXPECT_THAT(numbered_lines(sandbox.write("text", "\xEF\xBB\xBFone\r\n\r\ntwo \rthree\nfour")),
                ElementsAre("1 one", "3 two", "4 three", "5 four"));
}

TEST(LineReader, RefusesUtf16AndCutGzip) {
    const Sandbox sandbox;
    EXPECT_THROW(numbered_lines(sandbox.write("wide", std::string("\xFF\xFEo\0n\0", 6))), Error);

    TextWriter writer(sandbox / "whole.gz");
    writer.write("one\n");
    writer.finish();
    EXPECT_THAT(numbered_lines(sandbox / "whole.gz"), ElementsAre("1 one"));
    const std::string whole = sandbox.read("whole.gz");
    constexpr std::size_t end_marker_bytes = 28;
    EXPECT_THROW(numbered_lines(sandbox.write("cut.gz", whole.substr(0, whole.size() - end_marker_bytes))), Error);
}

TEST(TextWriter, LeavesTheOldFileUnlessFinished) {
    const Sandbox sandbox;
    sandbox.write("out.txt", "old");
    TextWriter(sandbox / "out.txt").write("new");
    EXPECT_EQ(sandbox.run("ls; cat out.txt").out, "out.txt\nold");
}

TEST(Names, ComeBackFromATableAndFromInfo) {
    EXPECT_EQ(table_cell("=1+1"), "'=1+1");
    EXPECT_EQ(table_cell("a-b"), "a-b");
    EXPECT_EQ(vcf::info_value("a;b=c"), "a%3Bb%3Dc");
    for (const std::string_view name : {"", "-", "@x", "'=x", "'x", " =x", "\"=x\"", "%3B;", "100%"}) {
        EXPECT_EQ(text_of_cell(table_cell(name)), name);
        EXPECT_EQ(vcf::text_of_info(vcf::info_value(name)), name);
    }
}

}  // namespace
}  // namespace svsignal
