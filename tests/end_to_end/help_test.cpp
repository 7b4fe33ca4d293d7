#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/program.hpp"
#include "tools/program.hpp"

namespace svsignal {
namespace {

using testing::AllOf;
using testing::HasSubstr;

/// Leaves the man pages in `man1` and the completion in `bash`.
class Help : public testing::Test {
protected:
    void SetUp() override { ASSERT_EQ(box.run("svsignal --write-manuals .").status, 0); }

    [[nodiscard]] std::string completions(const std::string& words) const {
        return box
            .run(fmt::format("source bash/svsignal; COMP_WORDS=({}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))\n"
                             "_svsignal; printf %s \"${{COMPREPLY[*]}}\"",
                             words))
            .out;
    }

    Sandbox box;
};

TEST_F(Help, BecomesManPagesThatGroffSetsWithoutWarning) {
    const Outcome all = box.run("groff -man -ww -z -Tutf8 man1/*.1");
    EXPECT_EQ(all.status, 0);
    EXPECT_EQ(all.err, "");
    EXPECT_THAT(box.run("groff -man -Tascii -P-cbou -rLL=200n man1/svsignal-extract.1").out,
                AllOf(HasSubstr("svsignal extract -o FILE [OPTIONS] alignments"), HasSubstr("-r, --reference FILE"),
                      HasSubstr("(default: SECONDARY,QCFAIL,DUP)"), HasSubstr("--track 'split=[SA]'")));
}

TEST_F(Help, BecomesCompletionOfCommandsOptionsAndChoices) {
    EXPECT_EQ(completions("svsignal ext"), "extract");
    EXPECT_EQ(completions("svsignal track cop"), "copy-number");
    EXPECT_EQ(completions("svsignal call -r ref.fa --reje"), "--rejected");
    EXPECT_EQ(completions("svsignal simulate --reads no"), "noisy");
    EXPECT_EQ(completions("svsignal call -r ''"), "") << "file names are left to bash";
}

TEST_F(Help, IsPointedToForAnUnknownCommand) {
    const Outcome outcome = box.run("svsignal track smoth");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("there is no command 'smoth'; see 'svsignal track --help'"));
}

TEST(OwnMethods, MayNotShareANameWithAnother) {
    Methods methods;
    methods.callers.push_back(methods.callers.front());
    std::string name = "svsignal";
    char* arguments = name.data();
    testing::internal::CaptureStderr();
    EXPECT_EQ(run_program(1, &arguments, methods), 1);
    EXPECT_THAT(testing::internal::GetCapturedStderr(), HasSubstr("two callers are named 'deletion'"));
}

}  // namespace
}  // namespace svsignal
