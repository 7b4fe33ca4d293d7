#include <random>

#include <gmock/gmock.h>

#include "assembler/cohort/sample_assembly.hpp"
#include "tests/assembler/tiled_reads.hpp"
#include "tests/support/random_bases.hpp"

namespace svsignal {
namespace {

TEST(Satellite, RunsOutOfItsOwnBudgetAndLeavesOtherSequenceWhole) {
    constexpr int monomers = 300;
    std::mt19937 random(1);
    const std::string monomer = random_bases(171, 1);
    std::string satellite;
    for (int copy = 0; copy < monomers; ++copy) {
        std::string own = monomer;
        for (int change = 0; change < 4; ++change) own = mutated(own, random() % own.size());
        satellite += own;
    }
    const std::string unique = random_bases(3000, 2);
    std::vector<FragmentReads> fragments;
    for (const std::string& bases : {satellite, unique}) {
        for (const AssemblyRead& read : tiled_reads(bases, 10)) fragments.push_back({read.bases});
    }
    std::int64_t over_budget = 0;
    const std::vector<std::string> contigs = assemble_fragments(
        fragments, {.over_budget = [&](std::string_view, std::int64_t count) { over_budget += count; }});
    EXPECT_EQ(over_budget, 1);
    EXPECT_THAT(contigs, testing::Contains(testing::AnyOf(unique, reverse_complement(unique))));
}

}  // namespace
}  // namespace svsignal
