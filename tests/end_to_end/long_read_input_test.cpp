#include <iterator>
#include <map>
#include <sstream>
#include <utility>
#include <vector>

#include "tests/end_to_end/long_read_fixture.hpp"

namespace svsignal {
namespace {

using testing::MatchesRegex;

using Sequences = std::map<std::string, std::string>;

Sequences sequences_in(const std::string& fasta) {
    Sequences sequences;
    std::istringstream lines(fasta);
    for (std::string name; lines >> name;) lines >> sequences[name.substr(1)];
    return sequences;
}

/// A SAM record of a read with all of its bases, written as an aligner with the given habit would.
std::string restyled(const std::string& line, std::string_view habit, const Sequences& sequences) {
    std::istringstream words(line);
    std::vector<std::string> fields(std::istream_iterator<std::string>(words), {});
    const int flags = std::stoi(fields[1]);
    const std::string bases = (flags & 16) != 0 ? reverse_complement(sequences.at(fields[0])) : sequences.at(fields[0]);
    std::istringstream operations(std::exchange(fields[5], {}));
    fields[9].clear();
    std::size_t at = std::stoul(fields[3]) - 1;
    std::size_t offset = 0;
    char kind = 0;
    for (std::size_t length = 0; operations >> length >> kind;) {
        if (kind == 'S' || kind == 'H') kind = habit == "hard" && (flags & 2048) != 0 ? 'H' : 'S';
        if (kind == 'M' && habit == "eqx") {
            for (std::size_t base = 0; base < length; ++base) {
                fields[5] += bases[offset + base] == sequences.at(fields[2])[at + base] ? "1=" : "1X";
            }
        } else {
            fields[5] += std::to_string(length) + kind;
        }
        if (kind != 'D' && kind != 'H') fields[9] += bases.substr(offset, length);
        if (kind != 'D') offset += length;
        if (kind == 'M' || kind == 'D') at += length;
    }
    fields[10] = habit == "qualities" ? std::string(fields[9].size(), '5') : "*";
    std::string record;
    for (const std::string& field : fields) record += field + (&field == &fields.back() ? '\n' : '\t');
    return record;
}

TEST_F(LongReads, EquivalentAlignmentsGiveTheSameCalls) {
    const std::string bases = chr1.substr(0, 3000) + random_bases(300, 3) + chr1.substr(3000, 3000) +
                              chr1.substr(6200, 3000) + reverse_complement(chr1.substr(9200, 130)) +
                              chr1.substr(9330, 3000) + reverse_complement(chr1.substr(12'330, 4000)) +
                              chr1.substr(16'330, 4000) + chr2.substr(20'000, 5000);
    sandbox.write("reads.fa", tiled(bases, 6000, 600, 30));
    ASSERT_EQ(calls("reads.fa", "%SVTYPE"), "INS\nDEL\nINV\nINV\nBND\nBND\n");
    const Sequences sequences = sequences_in(sandbox.read("ref.fa") + sandbox.read("reads.fa"));
    const std::string aligned = sandbox.run("samtools view -F4 out/reads.aligned.bam").out;
    for (const std::string habit : {"soft", "hard", "eqx", "qualities"}) {
        std::string text = "@RG\tID:reads\tSM:reads\n";
        std::istringstream lines(aligned);
        for (std::string line; std::getline(lines, line);) text += restyled(line, habit, sequences);
        write_sam(habit + ".sam", text);
    }
    const Outcome outcome = sandbox.run(R"(set -e
        samtools calmd soft.sam ref.fa > md.sam
        for file in *.sam; do
            svsignal extract -o s.signals $file
            svsignal call -r ref.fa s.signals | bcftools view -H | diff - <(bcftools view -H out/calls.vcf.gz)
        done
        cksum *.sam | cut -d' ' -f1 | sort -u | wc -l)");
    EXPECT_EQ(outcome.out, "5\n") << outcome.err;
}

TEST_F(LongReads, ACigarOfOver65535OperationsGivesTheSameCalls) {
    // BAM keeps so long a CIGAR in a tag.
    const std::string bases =
        chr1.substr(0, 35'000) + random_bases(200, 3) + chr1.substr(35'000, 2000) + chr1.substr(37'100);
    std::string padded;
    for (int step = 0; step < 35'000; ++step) padded += "1M1P";
    const std::string format = "%POS %SVTYPE %SVLEN %ALT %QUAL [%GT %SR]";
    write_sam("plain.sam", records("a", 4, 0, "35000M200I2000M100D2900M", bases));
    write_sam("long.sam", records("a", 4, 0, padded + "200I2000M100D2900M", bases));
    ASSERT_EQ(sandbox.run("samtools view -o long.bam long.sam").status, 0);
    const std::string expected = calls("plain.sam", format);
    EXPECT_THAT(expected, MatchesRegex("[0-9]+ INS 200 .*\n[0-9]+ DEL -100 .*\n"));
    EXPECT_EQ(calls("long.bam", format), expected);
}

TEST_F(LongReads, ReadsAreAlignedAgainOnlyIfSomethingChanged) {
    write_reads(with_insertion(random_bases(200, 3)));
    const Outcome outcome = sandbox.run(R"(
        run() { svsignal run --verbose -r ref.fa -o out "$@" reads.fa 2>&1 | grep -o 'aligning with\|using the alignments'; }
        run; run; run --sample other; run --sample other
        touch reads.fa; run --sample other
        touch ref.fa ref.fa.fai; run --sample other
        truncate -s -28 out/reads.aligned.bam; run --sample other)");
    EXPECT_EQ(outcome.out,
              "aligning with\nusing the alignments\naligning with\nusing the alignments\naligning with\naligning "
              "with\naligning with\n");
}

}  // namespace
}  // namespace svsignal
