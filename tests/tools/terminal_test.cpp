#include "tools/cli/terminal.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace svsignal {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string shown(const std::function<void(const Observer&)>& job, bool verbose = false) {
    testing::internal::CaptureStderr();
    Terminal terminal(verbose);
    job(terminal.observer());
    terminal.finish();
    return testing::internal::GetCapturedStderr();
}

void exhaust_budgets(const Observer& observer) {
    observer.over_budget("path cover", 2);
    observer.warn("later");
    observer.over_budget("assembly", 1);
    observer.over_budget("realignment", 0);
    observer.over_budget("path cover", 3);
    observer.warn("earlier");
    observer.warn("later");
}

TEST(Warnings, AreShownOnceAndBudgetsSummedAtTheEnd) {
    EXPECT_THAT(shown(exhaust_budgets),
                testing::MatchesRegex("svsignal: warning: later\nsvsignal: warning: earlier\n"
                                      "svsignal: warning: [^\n]*budget[^\n]*: assembly \\(1\\), path cover \\(5\\)\n"));
}

TEST(Warnings, AreLoggedInAnOrderThatThreadsCannotChange) {
    WarningLog log;
    exhaust_budgets(log.watch({}));
    EXPECT_THAT(log.warnings(), ElementsAre("earlier", "later", HasSubstr("path cover (5)")));
    EXPECT_THAT(log.searches_over_budget(), ElementsAre(testing::Pair("assembly", 1), testing::Pair("path cover", 5)));
}

TEST(Warnings, OfOneKindForManySamplesAreCutShort) {
    const auto job = [](const Observer& observer) {
        for (char sample = 'a'; sample <= 'z'; ++sample) {
            observer.warn(fmt::format("sample 'the {}', library 'l': {}% of the reads end in poly-G", sample, +sample));
        }
        observer.warn("sample 'z' looks like an exome");
    };
    const std::string text = shown(job);
    EXPECT_EQ(std::ranges::count(text, '\n'), 7);
    EXPECT_THAT(text, testing::AllOf(HasSubstr("an exome"), HasSubstr("poly-G (and 20 more like it")));
    EXPECT_EQ(std::ranges::count(shown(job, true), '\n'), 27);
}

}  // namespace
}  // namespace svsignal
