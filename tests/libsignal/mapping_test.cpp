#include <gmock/gmock.h>

#include "libsignal/error.hpp"
#include "libsignal/mapping/map_reads.hpp"
#include "libsignal/mapping/read_file_name.hpp"
#include "tests/support/program.hpp"
#include "tests/support/random_bases.hpp"

namespace svsignal {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::string fastq(const std::string& name, const std::string& bases) {
    return fmt::format("@{}\n{}\n+\n{}\n", name, bases, std::string(bases.size(), 'I'));
}

class Mapping : public testing::Test {
protected:
    Mapping() { box.write("ref.fa", fmt::format(">a\n{}\n>b\n{}\n", a, b)); }

    MappingPreset map(const std::vector<std::filesystem::path>& inputs, const MappingOptions& options = {}) const {
        const Reference reference(box / "ref.fa");
        return map_reads(reference, pair_files(inputs, reference), box / "out.bam", options);
    }

    [[nodiscard]] std::vector<RawRead> read_all(const std::string& name) const {
        std::vector<RawRead> reads;
        const RawReadFile file = open_raw_reads(box / name);
        while (const auto read = file.next()) reads.push_back(*read);
        return reads;
    }

    [[nodiscard]] std::string columns(const std::string& list) const {
        return box.run("samtools view out.bam | cut -f " + list + " | tr '\t' ' '").out;
    }

    Sandbox box;
    std::string a = random_bases(20'000, 1);
    std::string b = random_bases(20'000, 2);
};

TEST_F(Mapping, ReadsEveryRawFormatAlike) {
    box.write("plain.fq", "@one comment\nACGTN\n+\n@+I#5\n@two\nGG\n+two\nII\n");
    box.write("wrapped.fq", "\xEF\xBB\xBF@one\r\nacg\r\ntR\r\n+\r\n@+I\r\n#5\r\n\r\n@two\r\nGG\r\n+\r\nII");
    ASSERT_EQ(box.run("gzip -k plain.fq && samtools import -0 plain.fq -r ID:1 -r SM:me -o raw.bam").status, 0);
    for (const char* name : {"plain.fq", "wrapped.fq", "plain.fq.gz", "raw.bam"}) {
        EXPECT_THAT(read_all(name), ElementsAre(RawRead{"one", "ACGTN", "@+I#5"}, RawRead{"two", "GG", "II"})) << name;
        EXPECT_TRUE(holds_raw_reads(box / name)) << name;
    }
    EXPECT_EQ(open_raw_reads(box / "raw.bam").sample, "me");
    box.write("wrapped.fa", ">one\nAC\nGT\n>two\nA\n");
    EXPECT_THAT(read_all("wrapped.fa"), ElementsAre(RawRead{"one", "ACGT"}, RawRead{"two", "A"}));
    EXPECT_FALSE(holds_raw_reads(box.write("aligned.sam", "@SQ\tSN:a\tLN:9\n")));
    EXPECT_FALSE(holds_raw_reads(box.write("regions.bed", "a\t1\t2\n")));
}

TEST_F(Mapping, RefusesAFastqCutAnywhereInARecord) {
    const std::string record = fastq("read", "ACGTACGT");
    for (std::size_t kept = 1; kept + 1 < record.size(); ++kept) {
        box.write("cut.fq", record + record.substr(0, kept));
        EXPECT_THAT([&] { (void)read_all("cut.fq"); }, ThrowsMessage<Error>(HasSubstr("cut.fq, line"))) << kept;
    }
}

TEST_F(Mapping, LeavesNothingAfterATruncatedInput) {
    box.write("reads.fq", fastq("one", a) + fastq("two", b));
    box.run("gzip -c reads.fq | head -c -4 > cut.fq.gz; samtools import -0 reads.fq -O bam | head -c -28 > cut.bam");
    for (const char* name : {"cut.fq.gz", "cut.bam"}) {
        EXPECT_THAT([&] { map({box / name}, {.preset = MappingPreset::assembly}); },
                    ThrowsMessage<Error>(HasSubstr("cut short")))
            << name;
    }
    EXPECT_EQ(box.run("ls | grep -c out.bam").out, "0\n");
}

TEST(MappingPresets, FollowLengthAndQuality) {
    const auto preset_of = [](std::size_t length, char quality) {
        const RawRead read{"read", std::string(length, 'A'), std::string(quality == 0 ? 0 : length, quality)};
        return choose_preset({&read, 1});
    };
    EXPECT_EQ(preset_of(150, 'I'), MappingPreset::short_reads);
    EXPECT_EQ(preset_of(10'000, 'I'), MappingPreset::accurate_long_reads);
    EXPECT_EQ(preset_of(10'000, '+'), MappingPreset::noisy_long_reads);
    EXPECT_EQ(preset_of(10'000, 0), MappingPreset::noisy_long_reads);
    EXPECT_EQ(preset_of(1'000'000, 0), MappingPreset::assembly);
}

TEST_F(Mapping, KnowsShortReadsOfLongReadInstruments) {
    const auto kind_of = [&](const std::string& title, std::size_t length, char quality) {
        box.write("r.fq", fmt::format("@{}\n{}\n+\n{}\n", title, a.substr(0, length), std::string(length, quality)));
        const std::string preset = minimap2_name(map({box / "r.fq"}));
        return preset + box.run("samtools view -H out.bam | grep -o '.PL:.*' | tr '\t' ' ' | tr -d '\n'").out;
    };
    EXPECT_EQ(kind_of("0a1b2c3d-0000-4fff-8abc-0123456789ab ch=7", 200, 'I'), "map-ont PL:ONT");
    EXPECT_EQ(kind_of("SRR1.1 m64011_190830_220126/17/ccs", 200, 'I'), "map-ont PL:PACBIO");
    EXPECT_EQ(kind_of("m64011_190830_220126/17/ccs", 5000, 'I'), "map-hifi PL:PACBIO");
    EXPECT_EQ(kind_of("read", 600, '5'), "map-ont PL:ONT");
    EXPECT_EQ(kind_of("read", 600, '~'), "map-ont PL:PACBIO");
    EXPECT_EQ(kind_of("merged", 550, 'I'), "sr");
    EXPECT_EQ(kind_of("poor", 301, '+'), "sr");
    EXPECT_EQ(kind_of("mate/1", 500, '5'), "sr");
    box.run("sed 1s/.1$// r.fq > r_R1.fq; samtools import -0 r_R1.fq -r ID:1 -r PL:IONTORRENT -o r.bam");
    EXPECT_EQ(map({box / "r_R1.fq"}), MappingPreset::short_reads);
    EXPECT_EQ(map({box / "r.bam"}), MappingPreset::short_reads);
}

TEST_F(Mapping, RefusesToPoolShortReadsWithLongOnes) {
    const std::vector files{box.write("short.fq", fastq("s", a.substr(0, 100))), box.write("long.fq", fastq("l", a))};
    EXPECT_THAT([&] { map(files); }, ThrowsMessage<Error>(HasSubstr("make them two samples")));
}

TEST(ReadFileNames, GiveTheSampleTheLaneAndTheMate) {
    const auto parts_of = [](const char* path) {
        const ReadFileName name = parse_read_file_name(path);
        return fmt::format("{}|{}|{}", name.sample, name.lane, name.mate_number);
    };
    EXPECT_EQ(parts_of("run/kid_2_S12_L003_R1_001.fastq.gz"), "kid_2|L003|1");
    EXPECT_EQ(parts_of("kid_S12_R2_001.fastq.gz"), "kid||2");
    EXPECT_EQ(parts_of("SRR123_2.fastq"), "SRR123||2");
    EXPECT_EQ(parts_of("kid_1_val_1.fq.gz"), "kid||1");
    EXPECT_EQ(parts_of("kid.lane2.read2.trimmed.fq"), "kid.trimmed|LANE2|2");
    EXPECT_EQ(parts_of("mouse_1_L001.fq"), "mouse_1|L001|0");
    EXPECT_EQ(parts_of("larva_L1_2P.fq"), "larva_L1||2");
    EXPECT_EQ(parts_of("sample1.fq"), "sample1||0");
}

TEST_F(Mapping, SpellsPairsAsSamDoes) {
    const std::string first = fastq("near/1", a.substr(1000, 100)) + fastq("far/1", a.substr(5000, 100)) +
                              fastq("half/1", random_bases(100, 3)) + fastq("none/1", random_bases(100, 4));
    const std::string second =
        fastq("near/2", reverse_complement(a.substr(1300, 100))) + fastq("far/2", b.substr(7000, 100)) +
        fastq("half/2", reverse_complement(b.substr(9000, 100))) + fastq("none/2", random_bases(100, 5));
    EXPECT_EQ(map({box.write("1.fq", first), box.write("2.fq", second)}), MappingPreset::short_reads);
    EXPECT_EQ(columns("1-4,6-9"),
              "near 99 a 1001 100M = 1301 400\n"
              "near 147 a 1301 100M = 1001 -400\n"
              "far 65 a 5001 100M b 7001 0\n"
              "far 129 b 7001 100M a 5001 0\n"
              "half 101 b 9001 * = 9001 0\n"
              "half 153 b 9001 100M = 9001 0\n"
              "none 77 * 0 * * 0 0\n"
              "none 141 * 0 * * 0 0\n");
    box.write("2.fq", second.substr(0, second.find("@none")));
    EXPECT_THAT([&] { map({box / "1.fq", box / "2.fq"}); }, ThrowsMessage<Error>(HasSubstr("none/1 has no mate")));
}

TEST_F(Mapping, LinksThePartsOfASplitRead) {
    // The Ns keep either part from running on by chance.
    const std::string gapped = a.substr(2000, 2000) + a.substr(4010, 2000);
    const std::string read = gapped + std::string(50, 'N') + reverse_complement(b.substr(8000, 3000));
    EXPECT_EQ(map({box.write("me.fq", fastq("split", read))}), MappingPreset::accurate_long_reads);
    EXPECT_THAT(
        columns("2-6,12,14-"),
        testing::MatchesRegex("0 a 2001 60 [0-9]+M10D[0-9]+M3050S NM:i:10 SA:Z:b,8001,-,3000M4050S,60,0; RG:Z:me\n"
                              "2064 b 8001 60 3000M4050H NM:i:0 SA:Z:a,2001,\\+,4000M10D3050S,60,10; RG:Z:me\n"));
    EXPECT_EQ(columns("10"), read + "\n" + b.substr(8000, 3000) + "\n");
}

TEST_F(Mapping, SortsAlikeInMemoryAndOnDisk) {
    std::string reads;
    for (std::size_t rank = 0; rank < 400; ++rank) {
        reads += fastq(std::to_string(rank), (rank % 3 == 0 ? b : a).substr(rank * 7919 % 50 * 100, 100));
    }
    map({box.write("reads.fq", reads)});
    const std::string in_memory = box.read("out.bam");
    map({box / "reads.fq"}, {.sort_bytes = 500});
    EXPECT_TRUE(box.read("out.bam") == in_memory);
    EXPECT_EQ(box.run("samtools view -c out.bam b").out, "134\n");
    EXPECT_EQ(box.run("LC_ALL=C ls -A").out, "out.bam\nout.bam.bai\nreads.fq\nref.fa\nref.fa.fai\n");
}

TEST_F(Mapping, IndexesVeryLongContigsWithCsi) {
    box.write("out.bam.bai", "stale");
    SortedBamWriter(box / "out.bam", "@SQ\tSN:wheat\tLN:800000000\n").finish();
    EXPECT_EQ(box.run("ls out.bam.*").out, "out.bam.csi\n");
}

}  // namespace
}  // namespace svsignal
