#include <sstream>

#include <gmock/gmock.h>

#include "libsignal/genome/bases.hpp"
#include "libsignal/genome/reference.hpp"
#include "tests/support/program.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;

/// A figure from the summary of `samtools stats`.
double statistic(const Sandbox& box, const std::string& bam, const std::string& name) {
    return std::stod(box.run("samtools stats " + bam + " | grep '^SN\t" + name + ":' | cut -f 3").out);
}

/// The bases on both sides of a record's junction, read from its VCF notation alone.
std::string junction_of(const Reference& reference, const std::string& line) {
    constexpr Position flank_bp = 40;
    std::string contig;
    std::string alt;
    Position position = 0;
    Position end = 0;
    std::istringstream(line) >> contig >> position >> alt >> end;
    const auto up_to = [&](const std::string& name, Position last) {
        return reference.bases({*reference.contigs().find(name), last - flank_bp, last});
    };
    const auto from = [&](const std::string& name, Position first) { return up_to(name, first - 1 + flank_bp); };
    if (alt == "<DEL>") return up_to(contig, position) + from(contig, end + 1);
    if (alt == "<DUP>") return up_to(contig, end) + from(contig, position + 1);
    if (alt == "<INV>") return up_to(contig, position) + reverse_complement(up_to(contig, end));
    const std::size_t bracket = alt.find_first_of("[]");
    if (bracket == std::string::npos) return up_to(contig, position) + alt.substr(1) + from(contig, position + 1);

    const std::size_t colon = alt.find(':');
    const std::string mate_contig = alt.substr(bracket + 1, colon - bracket - 1);
    const Position mate_position = std::stoll(alt.substr(colon + 1));
    const bool extends_left = alt[bracket] == ']';
    std::string mate = extends_left ? up_to(mate_contig, mate_position) : from(mate_contig, mate_position);
    if (extends_left != (bracket == 0)) mate = reverse_complement(mate);
    return bracket == 0 ? mate + from(contig, position) : up_to(contig, position) + mate;
}

TEST(SimulateCommand, TruthDescribesTheHaplotypes) {
    const Sandbox box;
    const Outcome made = box.run(
        "svsignal simulate -o . --reads assembly --length 210000 --contigs 7 --variants 21 --shatter 6 --cut 2 "
        "--max-size 1000 --small-variants 0 --repeats 0 && bcftools norm --check-ref e -f ref.fa truth.vcf.gz");
    ASSERT_EQ(made.status, 0) << made.err;
    const Reference reference(box / "ref.fa");
    const std::array haplotypes{box.run("tr -d '\n' < sample1.hap1.fa").out,
                                box.run("tr -d '\n' < sample1.hap2.fa").out};
    std::istringstream records(box.run(R"(bcftools query -f '%CHROM %POS %ALT %END [%GT]\n' truth.vcf.gz)").out);
    int count = 0;
    for (std::string line; std::getline(records, line); ++count) {
        const std::string junction = junction_of(reference, line);
        const auto allele_in = [&junction](const std::string& bases) {
            const bool is_there = bases.find(junction) != std::string::npos ||
                                  bases.find(reverse_complement(junction)) != std::string::npos;
            return is_there ? "1" : "0";
        };
        EXPECT_THAT(line, testing::EndsWith(std::string(allele_in(haplotypes[0])) + "|" + allele_in(haplotypes[1])));
    }
    EXPECT_EQ(count, 18 + 3 * 4 + 5 * 2 + 2);
}

TEST(SimulateCommand, ATrioIsAsOrderedAndTheSameForAnyThreadCount) {
    const Sandbox box;
    const std::string simulate =
        "svsignal simulate --trios 1 --length 40000 --variants 1 --de-novo 1 --max-size 300 --depth 10 --read-length "
        "100 "
        "--fragment-size 350 --fragment-deviation 40 --error-rate 0.01 --small-variants 0 ";
    const Outcome made = box.run(simulate + "-t 1 -o one && " + simulate + "-t 3 -o three && diff -r one three");
    ASSERT_EQ(made.status, 0) << made.err << made.out;
    EXPECT_EQ(box.read("one/families.ped"),
              "trio1\tchild1\tfather1\tmother1\t0\t0\ntrio1\tfather1\t0\t0\t1\t0\ntrio1\tmother1\t0\t0\t2\t0\n");
    EXPECT_THAT(box.run("bcftools query -i DENOVO=1 -f '[%GT ]' one/truth.vcf.gz").out,
                testing::AnyOf("0|1 0|0 0|0 ", "1|0 0|0 0|0 "));
    const std::string bam = "one/child1.bam";
    EXPECT_NEAR(statistic(box, bam, "bases mapped") / 40'000, 10, 0.2);
    EXPECT_NEAR(statistic(box, bam, "insert size average"), 350, 5);
    EXPECT_NEAR(statistic(box, bam, "insert size standard deviation"), 40, 5);
    EXPECT_NEAR(statistic(box, bam, "error rate"), 0.01, 0.001);
    // samtools complains of every NM that it would change.
    EXPECT_EQ(box.run("samtools calmd one/child1.bam one/ref.fa 2>&1 >/dev/null").out, "");
}

TEST(SimulateCommand, LongReadsShareTheTruthOfTheirSeed) {
    const Sandbox box;
    const std::string simulate = "svsignal simulate --length 40000 --types inversion --max-size 80 --depth 4 ";
    ASSERT_EQ(box.run(simulate + "--reads noisy -o noisy && " + simulate + "--reads accurate --fastq -o good").status,
              0);
    EXPECT_EQ(box.run("cmp noisy/truth.vcf.gz good/truth.vcf.gz").status, 0);
    EXPECT_NEAR(statistic(box, "noisy/sample1.bam", "error rate"), 0.08, 0.01);
    EXPECT_NEAR(statistic(box, "good/sample1.bam", "error rate"), 0.005, 0.003);
    EXPECT_EQ(std::stoi(box.run("zcat good/sample1.fastq.gz | wc -l").out),
              4 * statistic(box, "good/sample1.bam", "sequences"));
}

TEST(SimulateCommand, RefusesWhatCannotBeDoneAndLeavesNothing) {
    const Sandbox box;
    for (const auto& [arguments, message] :
         std::vector<std::pair<std::string, std::string>>{{"--variants 1000", "no room"},
                                                          {"--types translocation", "two contigs"},
                                                          {"--de-novo 1", "--trios"},
                                                          {"--samples 0", "--samples"},
                                                          {"--min-size 9000", "--max-size"},
                                                          {"--read-length 600", "--fragment-size"}}) {
        const Outcome outcome = box.run("svsignal simulate -o out " + arguments);
        EXPECT_EQ(outcome.status, 2) << arguments;
        EXPECT_THAT(outcome.err, HasSubstr(message));
        EXPECT_FALSE(std::filesystem::exists(box / "out"));
    }
    const Outcome full = box.run("ulimit -f 50; svsignal simulate --length 20000 -o out");
    EXPECT_EQ(full.status, 1);
    EXPECT_THAT(full.err, HasSubstr("free some space"));
    EXPECT_FALSE(std::filesystem::exists(box / "out"));
}

TEST(SimulateCommand, TakesAReferenceButNeverOverwritesIt) {
    const Sandbox box;
    const Outcome made = box.run(
        "svsignal simulate --depth 0 -o first && svsignal simulate --depth 0 -r first/ref.fa --seed 2 -o second && "
        "cmp first/ref.fa second/ref.fa && ! cmp first/truth.vcf.gz second/truth.vcf.gz");
    EXPECT_EQ(made.status, 0) << made.err;
    EXPECT_THAT(box.run("svsignal simulate -r first/ref.fa -o first").err, HasSubstr("is also an input"));
}

}  // namespace
}  // namespace svsignal
