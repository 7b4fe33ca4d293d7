#include <array>
#include <csignal>
#include <cstring>
#include <map>
#include <set>

#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/inotify.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/simulated_sample.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

/// A command that writes into the folder `o`.
struct Writer {
    const char* name;
    const char* arguments;
    /// One of the files that it writes.
    const char* output;
    /// Every file that it reads.
    std::vector<std::string> inputs;
};

// NOLINTNEXTLINE(readability-identifier-naming): GoogleTest sets the name.
void PrintTo(const Writer& writer, std::ostream* out) { *out << writer.name; }

std::vector<Writer> writers() {
    return {
        {"run",
         "run -t 1 -r ref.fa --regions r.bed -o o sample1.bam",
         "calls.vcf.gz",
         {"ref.fa", "r.bed", "sample1.bam"}},
        {"extract",
         "extract -r ref.fa --regions r.bed -o o/s.signals @bams",
         "s.signals",
         {"ref.fa", "ref.fa.fai", "r.bed", "bams", "sample1.bam", "sample1.bam.bai"}},
        {"call",
         "call -r ref.fa --ped families.ped -o o/c.bcf @stores",
         "c.bcf",
         {"ref.fa", "families.ped", "stores", "s.signals"}},
        {"genotype",
         "genotype -r ref.fa --sites calls.vcf.gz -o o/g.vcf.gz s.signals",
         "g.vcf.gz.tbi",
         {"ref.fa", "calls.vcf.gz", "calls.vcf.gz.tbi", "s.signals"}},
        {"info", "info -o o/info.txt s.signals", "info.txt", {"s.signals"}},
        {"view", "view s.signals coverage --regions r.bed -o o/v.bedgraph.gz", "v.bedgraph.gz", {"s.signals", "r.bed"}},
        {"track", "track add s.signals:coverage r.bed -o o/t.bw", "t.bw", {"s.signals", "r.bed"}},
        {"track_stats", "track stats --regions r.bed s.signals:coverage -o o/t.tsv", "t.tsv", {"s.signals", "r.bed"}},
        {"track_import", "track import calls.vcf.gz -o o/t.bedgraph", "t.bedgraph", {"calls.vcf.gz"}},
        {"predict", "predict clip-edges s.signals -r ref.fa -o o/p.vcf.gz", "p.vcf.gz", {"s.signals", "ref.fa"}},
        {"assemble", "assemble -r ref.fa --region chr1 -o o/a.bam s.signals", "a.bam.bai", {"s.signals", "ref.fa"}},
        {"novel", "novel -r ref.fa -o o s.signals", "supercontigs.fa", {"ref.fa", "s.signals"}},
        {"adjacencies",
         "adjacencies -r ref.fa --derivatives o/d.bed calls.vcf.gz",
         "d.bed",
         {"ref.fa", "calls.vcf.gz"}},
        {"convert", "convert --regions r.bed calls.vcf.gz -o o/c.bed.gz", "c.bed.gz", {"r.bed", "calls.vcf.gz"}},
        {"bench",
         "bench -b truth.vcf.gz -c calls.vcf.gz -f ref.fa --includebed r.bed -o o",
         "log.txt",
         {"truth.vcf.gz", "calls.vcf.gz", "ref.fa", "r.bed"}},
        {"cohort", "cohort --ped families.ped -o o calls.vcf.gz", "sites.tsv", {"families.ped", "calls.vcf.gz"}},
        {"cohort_filtered", "cohort --filtered o/f.vcf.gz -o checks calls.vcf.gz", "f.vcf.gz", {"calls.vcf.gz"}},
        {"report",
         "report -r ref.fa -o o/r.html calls.vcf.gz s.signals",
         "r.html",
         {"ref.fa", "calls.vcf.gz", "s.signals"}},
        {"report_images", "report -r ref.fa --images o r.bed s.signals", "*.svg", {"ref.fa", "r.bed", "s.signals"}},
        {"igv_session",
         "igv session -r ref.fa --alignments sample1.bam -o o/i.xml s.signals",
         "i.xml",
         {"ref.fa", "sample1.bam", "s.signals"}},
        {"igv_batch", "igv batch -o o/b.batch calls.vcf.gz", "b.batch", {"calls.vcf.gz"}},
        {"simulate", "simulate -r ref.fa --depth 2 --variants 1 -o o", "truth.vcf.gz", {"ref.fa"}},
    };
}

/// A change of the folder `o`.
struct Change {
    std::uint32_t kind;
    std::string name;

    /// A file without a name is reported by its number.
    [[nodiscard]] bool is_visible() const { return !name.starts_with('.') && !name.starts_with('#'); }
};

std::vector<Change> read_changes(int watch) {
    std::array<char, 1 << 16> bytes{};
    std::vector<Change> changes;
    const ssize_t size = read(watch, bytes.data(), bytes.size());
    for (ssize_t at = 0; at < size;) {
        inotify_event event{};
        std::memcpy(&event, &bytes[at], sizeof event);
        if (event.len > 0) changes.push_back({event.mask, &bytes[at + sizeof event]});
        at += static_cast<ssize_t>(sizeof event + event.len);
    }
    return changes;
}

using Files = std::map<std::string, std::string>;

class SafeOutput : public SimulatedSample, public testing::WithParamInterface<Writer> {
protected:
    void SetUp() override {
        SimulatedSample::SetUp();
        sandbox().write("r.bed", "chr1\t10\t19000\tDEL\n");
        output_of("echo sample1.bam > bams; echo s.signals > stores; mkdir o tmp; " + command());
        finished_ = files();
        ASSERT_FALSE(finished_.empty());
    }

    static std::string command() { return fmt::format("TMPDIR=tmp svsignal {} >/dev/null", GetParam().arguments); }

    /// With their contents, and with the hidden folders as empty files.
    [[nodiscard]] Files files() const {
        Files found;
        for (fs::recursive_directory_iterator entry(sandbox() / "o"); entry != end(entry); ++entry) {
            const std::string name = entry->path().lexically_relative(sandbox() / "o");
            if (entry->path().filename().native().starts_with('.')) {
                entry.disable_recursion_pending();
                found[name];
            } else if (entry->is_regular_file()) {
                found[name] = sandbox().read(entry->path());
            }
        }
        return found;
    }

    void expect_finished() const {
        const Files found = files();
        for (const auto& [name, content] : found) EXPECT_TRUE(finished_.contains(name)) << name;
        EXPECT_TRUE(found == finished_);
        EXPECT_TRUE(fs::is_empty(sandbox() / "tmp"));
    }

    void put_in_earlier_files() const {
        for (const auto& [name, content] : finished_) sandbox().write("o/" + name, earlier);
    }

    /// Each file is either the earlier run's or whole, and the two kinds are not mixed.
    void expect_one_run() const {
        std::set<bool> ages;
        for (const auto& [name, content] : files()) {
            if (fs::path(name).filename().native().starts_with('.')) continue;
            EXPECT_TRUE(content == earlier || content == finished_.at(name)) << name;
            // A store says what it was made from, and is checked before it is used again.
            if (!name.ends_with(".signals")) ages.insert(content == earlier);
        }
        EXPECT_LE(ages.size(), 1);
    }

    /// Runs the command, and sends it `signal_number` once `o` has changed `changes_allowed` times.
    std::vector<Change> watch(std::size_t changes_allowed = SIZE_MAX, int signal_number = SIGKILL) const {
        const int watch = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
        EXPECT_GE(inotify_add_watch(watch, (sandbox() / "o").c_str(), IN_CREATE | IN_DELETE | IN_MODIFY | IN_MOVE), 0);
        std::string script = output_of("echo \"cd '$PWD'; PATH='$PATH'\"") + "exec 2>/dev/null env " + command();
        std::string shell = "bash";
        std::string flag = "-c";
        const std::array<char*, 4> words{shell.data(), flag.data(), script.data(), nullptr};
        pid_t child = 0;
        std::vector<Change> changes;
        bool is_running = posix_spawnp(&child, "bash", nullptr, nullptr, words.data(), environ) == 0;
        EXPECT_TRUE(is_running);
        while (is_running) {
            if (changes.size() >= changes_allowed) kill(child, signal_number);
            constexpr int patience_ms = 5;
            pollfd ready{.fd = watch, .events = POLLIN};
            poll(&ready, 1, patience_ms);
            is_running = waitpid(child, nullptr, WNOHANG) == 0;
            std::ranges::copy(read_changes(watch), std::back_inserter(changes));
        }
        close(watch);
        return changes;
    }

private:
    static constexpr std::string_view earlier = "of an earlier run";
    Files finished_;
};

// A kill leaves the folder as it is after some change, so this holds for a kill at any moment.
TEST_P(SafeOutput, EarlierFilesGoBeforeNewOnesComeWholeAndKillsAreMadeGood) {
    put_in_earlier_files();
    const std::vector<Change> changes = watch();
    expect_finished();
    bool has_new_file = false;
    for (const Change& change : changes) {
        if (!change.is_visible() || change.name.ends_with(".signals")) continue;
        EXPECT_EQ(change.kind & IN_MODIFY, 0) << change.name << " is written in place";
        EXPECT_FALSE(has_new_file && (change.kind & IN_DELETE) != 0) << change.name << " stood beside a new file";
        has_new_file = has_new_file || (change.kind & (IN_CREATE | IN_MOVED_TO)) != 0;
    }
    const std::array<std::pair<std::size_t, int>, 2> kills{{{1, SIGTERM}, {changes.size() / 2, SIGKILL}}};
    for (const auto& [changes_allowed, signal_number] : kills) {
        put_in_earlier_files();
        watch(changes_allowed, signal_number);
        expect_one_run();
    }
    output_of(command());
    expect_finished();
}

TEST_P(SafeOutput, AFullDiskIsAnErrorAndLeavesNothingUnfinished) {
    // The limit holds for all files, so the message goes through a pipe.
    const auto run_with_room = [&](int kilobytes) {
        put_in_earlier_files();
        Outcome outcome = run(fmt::format("(ulimit -f {}; {}) 2>&1 | cat", kilobytes, command()));
        expect_one_run();
        for (const auto& [name, content] : files()) EXPECT_THAT(name, testing::Not(HasSubstr(".svsignal-")));
        return outcome;
    };
    for (const int kilobytes : {0, 12}) {
        const Outcome outcome = run_with_room(kilobytes);
        if (outcome.status == 0) {
            expect_finished();
        } else {
            EXPECT_EQ(outcome.status, 1);
            EXPECT_THAT(outcome.out, testing::ContainsRegex("svsignal: error: .*(space|room)")) << kilobytes;
        }
    }
}

TEST_P(SafeOutput, NoInputIsReplacedUnderAnyName) {
    bool is_hard = false;
    for (const std::string& input : GetParam().inputs) {
        is_hard = !is_hard;
        expect_refusal(fmt::format("target=$(ls o/{0} | head -1); cp {1} kept; ln -f {2} $PWD/{1} $target; {3}",
                                   GetParam().output, input, is_hard ? "" : "-s", command()),
                       "is also an input", 2);
        output_of("cmp kept " + input);
    }
}

INSTANTIATE_TEST_SUITE_P(Commands, SafeOutput, testing::ValuesIn(writers()), testing::PrintToStringParamName());

using Outputs = SimulatedSample;

TEST_F(Outputs, AFullStandardOutputIsAnError) {
    for (const std::string command :
         {"extract -o - sample1.bam", "info s.signals", "view s.signals spans", "track stats s.signals:coverage",
          "call -r ref.fa s.signals", "call --list", "genotype -r ref.fa --sites truth.vcf.gz s.signals",
          "predict clip-edges s.signals", "assemble -r ref.fa --region chr1 --format bam s.signals",
          "convert calls.vcf.gz", "report calls.vcf.gz", "igv batch calls.vcf.gz", "--help",
          "bench -b truth.vcf.gz -c calls.vcf.gz -o scores"}) {
        expect_refusal("svsignal " + command + " >/dev/full", "free some space");
    }
}

TEST_F(Outputs, InputsThatNoArgumentNamesAreSpared) {
    output_of("svsignal bench -b truth.vcf.gz -c calls.vcf.gz -o scores; svsignal novel -r ref.fa -o novel s.signals");
    for (const std::string command :
         {"convert - -o calls.vcf.gz < calls.vcf.gz", "call -r ref.fa -o s.signals @<(echo s.signals)",
          "report scores -o scores/fn.vcf.gz", "call -r ref.fa --supercontigs novel -o novel/supercontigs.fa s.signals",
          "novel -r ref.fa --contaminants novel/supercontigs.fa -o novel s.signals"}) {
        expect_refusal("svsignal " + command, "is also an input", 2);
    }
}

TEST_F(Outputs, AnEarlierRunLeavesNoIndexOrTableBehind) {
    EXPECT_EQ(output_of(R"(mkdir o; touch o/{a.bai,a.bam.csi,c.fa.fai,v.vcf.gz.csi}
        for name in a.bam c.fa; do svsignal assemble -r ref.fa --region chr1 -o o/$name s.signals; done
        svsignal convert calls.vcf.gz -o o/v.vcf.gz; ls -A o | xargs)"),
              "a.bam a.bam.bai c.fa v.vcf.gz v.vcf.gz.tbi\n");
    EXPECT_EQ(output_of(R"(bench() { svsignal bench -b truth.vcf.gz -c calls.vcf.gz -o scores "$@" >/dev/null; }
        bench; bench -c truth.vcf.gz; ls -A scores | xargs)"),
              "callers.tsv calls dropped.tsv overlaps.tsv summary.json truth\n");
}

TEST_F(Outputs, ARunThatFailsLeavesNoEarlierResults) {
    output_of("svsignal run -r ref.fa -o out sample1.bam; samtools sort -n -o unsorted.bam sample1.bam");
    expect_refusal("svsignal run -r ref.fa -o out unsorted.bam", "samtools sort");
    EXPECT_EQ(output_of("find out -type f"), "out/sample1.signals\n");
}

}  // namespace
}  // namespace svsignal
