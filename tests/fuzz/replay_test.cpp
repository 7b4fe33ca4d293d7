#include <fstream>

#include <gmock/gmock.h>

#include "tests/fuzz/targets.hpp"
#include "tests/support/program.hpp"

namespace svsignal::fuzz {
namespace {

TEST(FuzzTargets, AcceptTheirSeedsAndSurviveEveryCutOfTheFirst) {
    for (const Target& target : all_targets()) {
        SCOPED_TRACE(target.name);
        const std::vector<std::string> seeds = target.seeds();
        for (const std::string& seed : seeds) EXPECT_NO_THROW(target.run(seed)) << seed;
        int refusals = 0;
        for (std::size_t size = 0; size < seeds.front().size(); ++size) {
            refusals += accepts(target, seeds.front().substr(0, size)) ? 0 : 1;
        }
        EXPECT_GT(refusals, 0);
    }
}

TEST(FuzzTargets, SurviveWhatTheFuzzerFound) {
    const Sandbox sandbox;
    const Outcome unpacked = sandbox.run("from='" + (source_folder() / "tests/fuzz").string() + R"('
        tar -xf "$from/corpus.tar.gz" && if [[ -d $from/cases ]]; then cp -r "$from/cases" .; fi)");
    ASSERT_EQ(unpacked.status, 0) << unpacked.err;
    const std::vector<Target> targets = all_targets();
    int cases = 0;
    for (const auto& file : std::filesystem::recursive_directory_iterator(sandbox / ".")) {
        if (file.is_directory()) continue;
        SCOPED_TRACE(file.path());
        const auto target = std::ranges::find(targets, file.path().parent_path().filename().string(), &Target::name);
        ASSERT_TRUE(target != targets.end());
        std::ifstream stream(file.path(), std::ios::binary);
        EXPECT_NO_THROW(accepts(*target, std::string(std::istreambuf_iterator<char>(stream), {})));
        ++cases;
    }
    EXPECT_GT(cases, std::ssize(targets));
}

}  // namespace
}  // namespace svsignal::fuzz
