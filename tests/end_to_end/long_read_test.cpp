#include "tests/end_to_end/long_read_fixture.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;

TEST_F(LongReads, KeepsTwoAllelesApartAndCarriesTheirPhase) {
    write_sam("s.sam", records("a", 6, 1000, "3000M68D3000M", "*", "\tHP:i:1\tPS:i:7") +
                           records("b", 6, 1000, "3040=56D3000=", "*", "\tHP:i:2\tPS:i:7"));
    EXPECT_EQ(calls("s.sam", "%SVLEN [%GT %PS %SR]"), "-68 1|0 7 6,6\n-56 0|1 7 6,6\n");
}

TEST_F(LongReads, ReadsBetweenTwoAllelesDoNotMakeOneRedundant) {
    write_sam("s.sam", records("a", 4, 1000, "3000M68D3000M") + records("b", 4, 1000, "3000M62D3000M") +
                           records("c", 6, 1000, "3040M56D3000M"));
    EXPECT_EQ(calls("s.sam", "%SVLEN [%GT]"), "-68 0/1\n-56 0/1\n");
}

TEST_F(LongReads, FindsAnInversionThatIsAlignedAgainWithinTheRead) {
    write_sam("s.sam", records("a", 6, 1000, "6000M", "*", "\tSA:Z:chr1,4001,-,2500S500M3000S,60,0;"));
    EXPECT_EQ(calls("s.sam", "%SVTYPE [%GT]"), "INV 1/1\n");
}

TEST_F(LongReads, JoinsTheFragmentsOfOneDeletionAndNamesItsReads) {
    write_sam("s.sam", records("a", 2, 1000, "3000M40D60M80D3000M") + records("b;", 2, 1000, "3000M120D3060M"));
    const std::string call = calls("--read-names s.sam", "%SVLEN [%GT] %RNAMES");
    EXPECT_THAT(call, testing::StartsWith("-120 1/1 "));
    for (const char* name : {"a0", "a1", "b%3B0", "b%3B1"}) EXPECT_THAT(call, HasSubstr(name));
}

TEST_F(LongReads, SpellsAnInsertionThatNoReadSpans) {
    const std::string inserted = random_bases(5000, 3);
    write_sam("s.sam", records("l", 4, 8000, "2000M3000S", chr1.substr(8000, 2000) + inserted.substr(0, 3000)) +
                           records("r", 4, 10'000, "3000S2000M", inserted.substr(2000) + chr1.substr(10'000, 2000)));
    EXPECT_THAT(calls("s.sam", "%SVLEN [%GT] %ALT"),
                testing::AllOf(testing::StartsWith("5000 1/1 "), HasSubstr(inserted.substr(0, 4980))));
    EXPECT_EQ(calls("--symbolic s.sam", "%ALT %SVLEN"), "<INS> 5000\n");
}

TEST_F(LongReads, CallsATandemCopyWithinOneAlignmentADuplication) {
    write_sam("s.sam", records("a", 6, 1000, "3500M1500I4000M", chr1.substr(1000, 4000) + chr1.substr(3500, 5000)));
    EXPECT_EQ(calls("s.sam", "%SVTYPE %SVLEN %COPIES"), "DUP 1500 2\n");
    EXPECT_EQ(calls("--dup-as-ins s.sam", "%SVTYPE %SVLEN"), "INS 1500\n");
}

TEST_F(LongReads, TracesAnInvertedCopyToItsSource) {
    write_reads(chr1.substr(2000, 3000) + reverse_complement(chr2.substr(10'000, 25'000)) + chr1.substr(5000, 3000));
    EXPECT_THAT(calls("reads.fa", "%CHROM %SVTYPE %SOURCE"), testing::MatchesRegex("chr1 INS chr2:[0-9-]+:-\n"));
    EXPECT_EQ(calls("--dup-int reads.fa", "%ALT"), "<DUP:INT>\n");
    EXPECT_THAT(sandbox.run("svsignal adjacencies -r ref.fa out/calls.vcf.gz").err, HasSubstr("2 kept"));
}

TEST_F(LongReads, AssembliesArePhasedAndMissingWhereTheyHaveNoContig) {
    write_sam("h1.sam", records("one", 1, 0, "5000M100D4900M300D19700M200D5000M"));
    write_sam("h2.sam", records("two", 1, 0, "10000M300D4700M70D5000M"));
    EXPECT_EQ(calls("--assembly h1.sam h2.sam", "%SVLEN [%GT]"), "-100 1|0\n-300 1|1\n-70 0|1\n-200 1|.\n");
    EXPECT_EQ(sandbox.read("out/covered.bed"), "chr1\t0\t20070\n");
    EXPECT_EQ(calls("--assembly h2.sam", "%SVLEN [%GT]"), "-300 1\n-70 1\n");
}

TEST_F(LongReads, ReadsAndAssembliesAreNotTakenForEachOther) {
    write_sam("reads.sam", records("a", 20, 1000, "9000M"));
    EXPECT_THAT(sandbox.run("svsignal run -r ref.fa -o out --assembly reads.sam").err,
                HasSubstr("leave out --assembly"));
    write_sam("contig.sam", records("a", 1, 0, "40000M300000H"));
    const Outcome outcome = sandbox.run("svsignal run -r ref.fa -o out contig.sam");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr("run --assembly"));
}

TEST_F(LongReads, EachAdjacencyFilterCountsWhatItRemoves) {
    sandbox.write("ref.fa", ">chr1\n" + chr1 + "\n>chr2\n" + chr2.substr(100) + std::string(100, 'N') + "\n");
    write_sam("a.sam", records("even", 20, 0, "40000M") + records("pile", 60, 30'000, "10000M"));
    write_sam("b.sam", records("even", 20, 0, "40000M"));
    sandbox.write("segdups.bed", "chr1\t7000\t8000\n");
    std::string vcf = "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ta\tb\n";
    for (const char* record :
         {"1000\tkept\tN\tN[chr2:501[\t.\t.\tSCORE=9\tGT\t0/1\t0/0",
          "3000\tdeep\tN\t<DEL>\t.\t.\tEND=35000\tGT\t0/1\t0/0", "5000\tgap\tN\tN[chr2:35000[\t.\t.\t.\tGT\t0/1\t0/0",
          "7500\trepeat\tN\t<INV>\t.\t.\tEND=9000\tGT\t0/1\t0/0",
          "11000\tweak\tN\t<DUP>\t.\t.\tEND=12000;SCORE=1\tGT\t0/1\t0/0",
          "15000\tcommon\tN\t<DEL>\t.\t.\tEND=16000\tGT\t0/1\t1/1"}) {
        vcf += std::string("chr1\t") + record + "\n";
    }
    sandbox.write("calls.vcf", vcf);
    const Outcome outcome = sandbox.run(
        "for s in a b; do svsignal extract -o $s.signals $s.sam; done; svsignal adjacencies -r ref.fa -o out.bedpe "
        "--stores a.signals,b.signals --segmental-duplications segdups.bed calls.vcf && tail -n +2 out.bedpe");
    EXPECT_EQ(outcome.out, "chr1\t999\t1000\tchr2\t500\t501\tkept\t9\t+\t-\ta\tBND\n");
    EXPECT_THAT(outcome.err,
                HasSubstr("8 adjacencies\n  depth: 1 removed\n  gaps: 1 removed\n  segmental-duplications: "
                          "2 removed\n  score: 1 removed\n  cohort: 2 removed\n1 kept\n"));
    EXPECT_EQ(sandbox.run("svsignal adjacencies -r ref.fa --long-range calls.vcf | bcftools query -f '%POS '").out,
              "1000 501 ");
}

TEST(SimulatedLongReads, EveryKindGivesTheTrueGenotypesAloneAndBesideShortReads) {
    const Sandbox sandbox;
    const Outcome outcome = sandbox.run(R"(set -e
        for reads in accurate noisy assembly short; do
            svsignal simulate -o $reads --reads $reads --length 100000 --variants 6 --depth 24 --max-size 800 \
                --types deletion,novel,inversion
            svsignal extract --sample $reads $([ $reads != assembly ] || echo --assembly) -o $reads.signals $reads/*.bam
        done
        dosages() { bcftools query -f '[%GT ]\n' | sed 's/|/\//g; s/1\/0/0\/1/g'; }
        dosages < short/truth.vcf.gz > truth.txt
        for reads in accurate noisy assembly; do
            svsignal call -r short/ref.fa $reads.signals | dosages | diff - truth.txt
            svsignal genotype -r short/ref.fa --sites short/truth.vcf.gz $reads.signals | dosages | diff - truth.txt
        done
        for pair in accurate,short noisy,short accurate,noisy assembly,short; do
            stores="${pair%,*}.signals ${pair#*,}.signals"
            svsignal call -r short/ref.fa $stores | dosages | diff - <(sed 's/.*/&&/' truth.txt)
            svsignal genotype -r short/ref.fa --sites short/truth.vcf.gz $stores | dosages |
                diff - <(sed 's/.*/&&/' truth.txt)
        done
        wc -l < truth.txt)");
    EXPECT_EQ(outcome.out, "6\n") << outcome.err;
}

TEST(SimulatedLongReads, ATrioGetsItsGenotypesJointlyWithOrWithoutAShortReadMember) {
    const Sandbox sandbox;
    const Outcome outcome = sandbox.run(R"(set -e
        for reads in accurate short; do
            svsignal simulate -o $reads --reads $reads --trios 1 --length 80000 --variants 7 --depth 24 --max-size 2500 \
                --read-length $([ $reads = short ] && echo 150 || echo 5000) --types deletion,novel,inversion,duplication
        done
        for member in accurate/child1 accurate/father1 accurate/mother1 short/mother1; do
            svsignal extract -o $member.signals $member.bam
        done
        dosages() { bcftools query -s child1,father1,mother1 -f '[%GT ]\n' | sed 's/|/\//g; s/1\/0/0\/1/g'; }
        dosages < short/truth.vcf.gz > truth.txt
        for mother in accurate short; do
            stores="accurate/child1.signals accurate/father1.signals $mother/mother1.signals"
            svsignal call -r short/ref.fa $stores | dosages | diff - truth.txt
            svsignal genotype -r short/ref.fa --sites short/truth.vcf.gz $stores | dosages | diff - truth.txt
        done
        wc -l < truth.txt)");
    EXPECT_EQ(outcome.out, "7\n") << outcome.err;
}

TEST(SimulatedLongReads, AShatteredChromosomeIsRebuiltInOrder) {
    const Sandbox sandbox;
    // The truth numbers its junctions along the new chromosome, so its breakends in that order are the fragments' ends.
    const Outcome outcome = sandbox.run(R"(set -e
        svsignal simulate -o sim --reads accurate --shatter 20 --length 400000 --contigs 1 --depth 24
        svsignal run -r sim/ref.fa -o out sim/sample1.bam
        svsignal adjacencies -r sim/ref.fa -o out.bedpe --derivatives derivatives.bed out/calls.vcf.gz
        bcftools query -f '%ID %POS\n' sim/truth.vcf.gz | sort -V | cut -d' ' -f2 > true.txt
        awk '!/^#/ { print ($6 == "+" ? $2 "\n" $3 : $3 "\n" $2) }' derivatives.bed | sed '1d;$d' > found.txt
        paste true.txt found.txt | awk '($1 - $2) ^ 2 > 50 ^ 2 { print "misplaced", $0 }'
        tail -n +2 derivatives.bed | cut -f4,8 | uniq -c | xargs)");
    EXPECT_EQ(outcome.out, "20 der1 complete\n") << outcome.err;
}

}  // namespace
}  // namespace svsignal
