#include "assembler/cohort/cohort_graph.hpp"

#include <set>

#include <gmock/gmock.h>

#include "assembler/cohort/alignment_merge.hpp"
#include "assembler/cohort/pair_links.hpp"
#include "assembler/cohort/sample_assembly.hpp"
#include "assembler/cohort/stray_reads.hpp"
#include "tests/support/random_bases.hpp"

namespace svsignal {
namespace {

using testing::ElementsAre;
using testing::UnorderedElementsAre;
using Samples = std::vector<std::vector<std::string>>;

constexpr int k = 63;

SampleSequences source_of(const Samples& samples) {
    return {samples.size(), [samples](std::size_t sample) { return samples[sample]; }};
}

std::string canonical(const std::string& bases) { return std::min(bases, reverse_complement(bases)); }

std::vector<std::string> spelled(const std::vector<GraphPath>& paths) {
    std::vector<std::string> sequences;
    sequences.reserve(paths.size());
    for (const GraphPath& path : paths) sequences.push_back(canonical(path.bases));
    return sequences;
}

std::vector<std::string> spelled(const ColouredGraph& graph, const CoverOptions& options = {}) {
    return spelled(cover_with_paths(graph, options));
}

std::string with_snp(std::string bases, std::size_t offset) {
    bases[offset] = complement(bases[offset]);
    return bases;
}

/// Pairs of 100 bp reads from fragments of 400 bp.
void add_pairs(const std::string& bases, std::vector<FragmentReads>& fragments) {
    for (std::size_t start = 0; start + 400 <= bases.size(); start += 10) {
        fragments.push_back({bases.substr(start, 100), reverse_complement(bases.substr(start + 300, 100))});
    }
}

TEST(CohortGraph, EveryMethodJoinsThePiecesOfDifferentSamplesOnEitherStrand) {
    const std::string whole = random_bases(1000, 1);
    const Samples samples{{whole.substr(0, 400)}, {whole.substr(600)}, {reverse_complement(whole.substr(300, 400))}};
    for (const auto method : {graph_of_contigs, multi_k_graph}) {
        EXPECT_THAT(spelled(method(source_of(samples), k)), ElementsAre(canonical(whole)));
    }
    EXPECT_THAT(spelled(merge_by_alignment(source_of(samples), k).paths), ElementsAre(canonical(whole)));
    const ColouredGraph graph = graph_of_contigs(source_of(samples), k);
    EXPECT_THAT(presence_on(cover_with_paths(graph).front(), graph), ElementsAre(37, 37, 37));
}

TEST(CohortGraph, UnitigsHoldEachKmerOnceAndLinksOverlap) {
    constexpr int small_k = 9;
    for (unsigned seed = 0; seed < 20; ++seed) {
        const std::string repeat = random_bases(30, seed);
        const std::string bases = random_bases(200, seed + 100) + repeat + random_bases(50, seed + 200) +
                                  reverse_complement(repeat) + std::string(20, 'A') + repeat +
                                  random_bases(99, seed + 300);
        const ColouredGraph graph = graph_of_contigs(
            source_of({{bases.substr(150)}, {reverse_complement(bases)}, {with_snp(bases, 90)}}), small_k);
        const auto spell = [&](Step step) {
            const std::string& own = graph.unitigs[node_of(step)].bases;
            return is_reversed(step) ? reverse_complement(own) : own;
        };
        std::multiset<std::string> kmers;
        for (Step step = 0; step < forward_step(graph.unitigs.size()); ++step) {
            const std::string own = spell(step);
            for (std::size_t at = 0; at + small_k <= own.size(); ++at) kmers.insert(own.substr(at, small_k));
            for (const Step next : graph.links.after(step)) {
                EXPECT_TRUE(own.ends_with(spell(next).substr(0, small_k - 1))) << seed;
            }
        }
        for (std::size_t at = 20; at + 30 <= bases.size(); ++at)
            EXPECT_EQ(kmers.count(bases.substr(at, small_k)), 1U) << seed;
    }
}

TEST(CohortGraph, DropsShortTipsAndIslands) {
    const std::string whole = random_bases(600, 2);
    const std::string shortest = random_bases(2 * k - 1, 3);
    const ColouredGraph graph = graph_of_contigs(
        source_of({{whole, shortest}, {with_snp(whole.substr(0, 300), 280), random_bases(2 * k - 2, 4), "NNN", ""}}),
        k);
    EXPECT_EQ(graph.unitigs.size(), 2U);
    EXPECT_THAT(spelled(graph), ElementsAre(canonical(whole), canonical(shortest)));
}

TEST(CohortGraph, ReportsOnlyTheCommonAlleleOfSmallVariants) {
    const std::string common = random_bases(900, 5);
    const ColouredGraph graph =
        graph_of_contigs(source_of({{with_snp(with_snp(common, 300), 600)}, {common}, {common}, {common}}), k);
    EXPECT_THAT(spelled(graph), ElementsAre(canonical(common)));
    EXPECT_NEAR(cover_with_paths(graph).front().confidence, 0.8, 0.06);
}

TEST(CohortGraph, ReportsABranchWithoutItsTrunkAndOnlyIfItIsLong) {
    const std::string trunk = random_bases(900, 21);
    const std::string branch = with_snp(trunk, 300).substr(0, 301) + random_bases(300, 22);
    const std::string twig = with_snp(trunk, 600).substr(0, 601) + random_bases(100, 23);
    const std::string offshoot = with_snp(twig, 680);
    EXPECT_THAT(spelled(graph_of_contigs(source_of({{trunk}, {trunk}, {trunk}, {branch, twig, offshoot}}), k)),
                ElementsAre(canonical(trunk), canonical(branch.substr(300 - (k - 1)))));
}

TEST(CohortGraph, ColoursLeadThroughASharedRepeat) {
    const std::string repeat = random_bases(300, 6);
    const std::string first = random_bases(400, 7) + repeat + random_bases(400, 8);
    const std::string second = random_bases(400, 9) + repeat + random_bases(400, 10);
    EXPECT_THAT(spelled(graph_of_contigs(source_of({{first}, {second}, {first}, {second}}), k)),
                UnorderedElementsAre(canonical(first), canonical(second)));
}

TEST(CohortGraph, PairsLeadThroughARepeatWhereColoursCannot) {
    const std::string repeat = random_bases(150, 24);
    const std::array starts{random_bases(400, 25), random_bases(400, 26)};
    const std::array ends{random_bases(400, 27), random_bases(400, 28)};
    const std::vector contigs{starts[0] + repeat, starts[1] + repeat, repeat + ends[0], repeat + ends[1]};
    const ColouredGraph graph = graph_of_contigs(source_of({contigs, contigs}), k);
    // One graph, and either way of joining it.
    for (const int way : {0, 1}) {
        const std::string first = starts[0] + repeat + ends[way];
        const std::string second = starts[1] + repeat + ends[1 - way];
        std::vector<FragmentReads> fragments;
        add_pairs(first, fragments);
        add_pairs(second, fragments);
        PairLinks pairs(graph);
        for (const auto& touched : pairs.trace(fragments)) pairs.add(touched);
        EXPECT_THAT(spelled(graph, {.pairs = &pairs}), UnorderedElementsAre(canonical(first), canonical(second)));
    }
}

TEST(CohortGraph, ThePairsOfACommonSequenceDoNotOverruleTheColoursOfARareOne) {
    const std::string repeat = random_bases(150, 29);
    const std::string common = random_bases(400, 30) + repeat + random_bases(400, 31);
    const std::string rare = random_bases(400, 32) + repeat + random_bases(400, 33);
    const ColouredGraph graph = graph_of_contigs(source_of({{common}, {common}, {rare}}), k);
    std::vector<FragmentReads> fragments;
    add_pairs(common, fragments);
    PairLinks pairs(graph);
    for (const auto& touched : pairs.trace(fragments)) pairs.add(touched);
    EXPECT_THAT(spelled(graph, {.pairs = &pairs}), UnorderedElementsAre(canonical(common), canonical(rare)));
}

TEST(AlignmentMerge, ReportsEveryPathFromLeafToLeaf) {
    // The bases at each fork differ, so that it has one place.
    const std::string middle = random_bases(300, 34);
    const std::array starts{random_bases(300, 35) + "AAAAA", random_bases(200, 36) + "CCCCC"};
    const std::array ends{"AAAAA" + random_bases(300, 37), "CCCCC" + random_bases(200, 38)};
    const AlignmentMerge merge = merge_by_alignment(
        source_of({{starts[0] + middle + ends[0]}, {reverse_complement(starts[1] + middle + ends[1])}}), k);
    std::vector<std::string> expected;
    for (const std::string& start : starts) {
        for (const std::string& end : ends) expected.push_back(canonical((start + middle).append(end)));
    }
    EXPECT_THAT(spelled(merge.paths), testing::UnorderedElementsAreArray(expected));
    EXPECT_EQ(merge.graph.unitigs.size(), 5U);
    EXPECT_THAT(presence_on(merge.paths.front(), merge.graph), ElementsAre(100, 32));
}

TEST(AlignmentMerge, JoinsAllelesThatShareNoKmerAndLeavesOutLowEntropy) {
    const std::string whole = random_bases(900, 39);
    std::string allele = whole.substr(400);
    for (std::size_t offset = 30; offset < 200; offset += 60) allele = with_snp(allele, offset);
    const Samples samples{{whole.substr(0, 600), std::string(200, 'G')}, {allele}};
    EXPECT_THAT(spelled(merge_by_alignment(source_of(samples), k).paths), ElementsAre(canonical(whole)));
}

TEST(CohortGraph, JumpsOverLowEntropy) {
    const std::string left = random_bases(300, 11) + "C";
    const std::string right = "C" + random_bases(300, 12);
    const ColouredGraph graph = graph_of_contigs(source_of({{left + std::string(200, 'A') + right}}), k);
    const std::string run(k - 1, 'A');
    EXPECT_THAT(spelled(graph, {.min_entropy = 0.3}),
                ElementsAre(canonical(left + run + std::string(k, 'N') + run + right)));
}

TEST(SampleAssembly, PairsLeadThroughARepeatThatNoReadSpans) {
    const std::string repeat = random_bases(150, 13);
    const std::string first = random_bases(500, 14) + repeat + random_bases(500, 15);
    const std::string second = random_bases(500, 16) + repeat + random_bases(500, 17);
    std::vector<FragmentReads> fragments{{with_snp(first.substr(200, 100), 50)}, {random_bases(150, 18)}};
    add_pairs(first, fragments);
    add_pairs(second, fragments);
    std::vector<std::string> contigs = assemble_fragments(fragments);
    std::ranges::transform(contigs, contigs.begin(), canonical);
    EXPECT_THAT(contigs, UnorderedElementsAre(canonical(first), canonical(second)));
}

TEST(SampleAssembly, KnowsAContaminantsReadsOnEitherStrand) {
    const std::vector genomes{random_bases(5000, 19)};
    const Contaminants contaminants(genomes);
    EXPECT_TRUE(contaminants.explain(reverse_complement(genomes.front().substr(700, 150))));
    EXPECT_FALSE(contaminants.explain(random_bases(150, 20)));
}

}  // namespace
}  // namespace svsignal
