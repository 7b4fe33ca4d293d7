#include <csignal>
#include <fstream>

#include <gmock/gmock.h>

#include "libsignal/error.hpp"
#include "libsignal/formats/bigwig.hpp"
#include "libsignal/formats/track_writer.hpp"
#include "tests/support/program.hpp"

namespace svsignal {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

[[noreturn]] void die_while_writing(const std::filesystem::path& path, PendingFile::Draft draft) {
    const PendingFile file(path, draft);
    std::ofstream(file.path()) << "the first half of a long text";
    (void)std::raise(SIGKILL);
    std::abort();
}

TEST(PendingFileDeathTest, AHiddenDraftIsTakenOverAfterAKillButNotWhileInUse) {
    constexpr auto hidden = PendingFile::Draft::hidden;
    const Sandbox sandbox;
    EXPECT_EXIT(die_while_writing(sandbox / "x", hidden), testing::KilledBySignal(SIGKILL), "");
    EXPECT_EQ(sandbox.run("ls -A").out, ".x.partial\n");

    PendingFile file(sandbox / "x", hidden);
    std::ofstream(file.path()) << "whole";
    EXPECT_THAT([&] { PendingFile(sandbox / "x", hidden); }, ThrowsMessage<Error>(HasSubstr("another process")));
    file.publish();
    EXPECT_EQ(sandbox.run("ls -A; cat x").out, "x\nwhole");
}

[[noreturn]] void die_with_a_folder(const std::filesystem::path& parent) {
    const TemporaryFolder folder(parent);
    die_while_writing(folder.path() / "x", PendingFile::Draft::hidden);
}

TEST(TemporaryFolderDeathTest, OnlyTheFoldersOfDeadProcessesAreSweptAway) {
    const Sandbox sandbox;
    sandbox.write(".svsignal-another-machine-abcdef/x", "");
    const TemporaryFolder in_use(sandbox / ".");
    EXPECT_EXIT(die_with_a_folder(sandbox / "."), testing::KilledBySignal(SIGKILL), "");
    EXPECT_EQ(sandbox.run("ls -A | wc -l").out, "3\n");
    (void)TemporaryFolder(sandbox / ".");
    EXPECT_EQ(sandbox.run("ls -A | wc -l").out, "2\n");
    EXPECT_TRUE(std::filesystem::exists(in_use.path()));
}

std::vector<Track> bigwig_values(const std::filesystem::path& path) {
    BigWigReader reader(path);
    std::vector<Track> tracks(reader.contigs().size());
    for (std::size_t contig = 0; contig < tracks.size(); ++contig) {
        for (const Run& run : reader.runs(contig_at(contig))) tracks[contig].push_back(run);
    }
    return tracks;
}

TEST(BigWigDamage, NoChangedOrMissingByteGivesOtherValues) {
    const Sandbox sandbox;
    const std::vector<Track> tracks{{{0, 10, 1.5}, {10, 30, 2}, {500, 600, -3}}, {{7, 9, 4}}};
    TrackWriter writer(sandbox / "t.bw");
    writer.write("chr1", tracks[0]);
    writer.write("chr2", tracks[1]);
    writer.finish();
    ASSERT_EQ(bigwig_values(sandbox / "t.bw"), tracks);

    const std::string whole = sandbox.read("t.bw");
    std::fstream bytes(sandbox / "t.bw", std::ios::in | std::ios::out | std::ios::binary);
    for (std::streamoff at = 0; at < std::ssize(whole); ++at) {
        for (const int change : {1, 0x80, static_cast<int>(whole[at])}) {
            bytes.seekp(at).put(static_cast<char>(whole[at] ^ change)).flush();
            try {
                ASSERT_EQ(bigwig_values(sandbox / "t.bw"), tracks) << "byte " << at;
            } catch (const Error& error) {
                ASSERT_THAT(error.what(), HasSubstr("t.bw: the bigWig is damaged"));
            }
        }
        bytes.seekp(at).put(whole[at]).flush();
    }
    for (std::size_t size = whole.size(); size-- > 0;) {
        std::filesystem::resize_file(sandbox / "t.bw", size);
        ASSERT_THROW(bigwig_values(sandbox / "t.bw"), Error) << size << " bytes";
    }
}

}  // namespace
}  // namespace svsignal
