#include "assembler/read_pool.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <unordered_set>
#include <utility>

#include "assembler/overlap.hpp"
#include "assembler/packed_reads.hpp"
#include "libsignal/parallel.hpp"

namespace svsignal {
namespace {

/// Bounds the work at any depth.
constexpr std::size_t max_voters = 100;
/// A fork is real if the weaker side has two reads, this share of the stronger side's vote...
constexpr double min_fork_share = 0.5;
/// ...and goes on differently in this many of the next bases, as the other allele of a SNP does not.
constexpr int fork_window_bp = 16;
constexpr int min_fork_differences = 5;
/// An overlap with the goal must be this long to join the two.
constexpr int min_goal_overlap_bp = 20;
/// A walk that follows the goal for this long has met it, even if the goal's first bases are astray.
constexpr int convincing_goal_overlap_bp = 100;

/// A mapped read belongs elsewhere if this share of it is clipped or edited.
constexpr double min_misfit_share = 0.03;
/// The evidence of this much takes a megabyte or two.
constexpr Position store_window_bp = 250'000;
constexpr std::size_t unplaced_reads_per_batch = 1024;

bool fits_badly(const EvidenceRead& read) {
    const double misfit_bp = read.edits + read.left_clip_bp() + read.right_clip_bp();
    return !read.is_mapped || read.pairing == Pairing::mate_unmapped || read.pairing == Pairing::other_contig ||
           misfit_bp >= min_misfit_share * static_cast<double>(read.bases.size());
}

std::size_t batches_per_round() { return 8 * thread_count(); }

/// Fills the batches side by side, and adds them in their order until the pool is full.
void add_batches(std::size_t count, const std::function<void(std::size_t, PackedReads::Batch&)>& fill,
                 PackedReads& reads) {
    for (std::size_t first = 0; first < count && !reads.is_full(); first += batches_per_round()) {
        std::vector<PackedReads::Batch> batches(std::min(batches_per_round(), count - first));
        for_each_index(batches.size(), [&](std::size_t index) { fill(first + index, batches[index]); });
        for (const PackedReads::Batch& batch : batches) {
            if (!reads.is_full()) reads.add(batch);
        }
    }
}

void add_unplaced_reads(const Store& store, PackedReads& reads) {
    std::vector<std::vector<std::string>> groups(1);
    const auto pack = [&](std::size_t group, PackedReads::Batch& batch) {
        for (const std::string& bases : groups[group]) batch.add(bases);
    };
    store.for_each_unplaced([&](const EvidenceRead& read) {
        groups.back().push_back(read.bases);
        if (groups.back().size() < unplaced_reads_per_batch) return;
        if (groups.size() == batches_per_round()) {
            add_batches(groups.size(), pack, reads);
            groups.clear();
        }
        groups.emplace_back();
    });
    add_batches(groups.size(), pack, reads);
}

void add_misplaced_reads(const Store& store, PackedReads& reads) {
    std::vector<Region> windows;
    for (std::size_t index = 0; index < store.contigs().size(); ++index) {
        const Region extent = store.extent(contig_at(index));
        for (Position start = extent.start; start < extent.end; start += store_window_bp) {
            windows.push_back({extent.contig, start, start + store_window_bp});
        }
    }
    const auto pack = [&](std::size_t window, PackedReads::Batch& batch) {
        for (const EvidenceRead& read : store.evidence(windows[window])) {
            if (read.region.start >= windows[window].start && fits_badly(read)) batch.add(read.bases);
        }
    };
    add_batches(windows.size(), pack, reads);
}

/// Grows a sequence base by base, by the vote of the reads that overlap its end.
class Consensus {
public:
    Consensus(const PackedReads& reads, std::string_view start) : reads_(reads), bases_(start) {
        const std::size_t tail = bases_.size() - std::min(bases_.size(), PackedReads::max_read_bp);
        enlist_reads_from(tail);
    }

    [[nodiscard]] const std::string& bases() const { return bases_; }

    /// False where the reads run out or disagree.
    bool grow() {
        const std::optional<char> base = elect();
        if (!base) return false;
        for (Voter& voter : voters_) {
            const char own = voter.ahead().front();
            ++voter.overlap.length;
            if (code_of(own) != code_of(*base))
                ++(is_poor(own) ? voter.overlap.poor_mismatches : voter.overlap.mismatches);
            ++voter.next;
        }
        bases_ += *base;
        std::erase_if(voters_,
                      [](const Voter& voter) { return voter.ahead().empty() || !voter.overlap.is_credible(); });
        enlist_reads_from(bases_.size() - PackedReads::k);
        return true;
    }

private:
    struct Voter {
        std::string bases;
        /// The offset of the base that follows the end of the consensus.
        std::size_t next = 0;
        Overlap overlap;

        [[nodiscard]] std::string_view ahead() const { return std::string_view(bases).substr(next); }
    };

    struct Tally {
        double weight = 0;
        int voters = 0;
        /// The voter that sees furthest.
        std::string_view ahead;
    };

    void enlist_reads_from(std::size_t first) {
        for_each_kmer(std::string_view(bases_).substr(first), PackedReads::k, [&](int offset, const RollingKmer& kmer) {
            for (const PackedReads::Entry& entry : reads_.find(kmer)) {
                enlist(entry, static_cast<int>(first) + offset, (entry.is_canonical != 0) != kmer.is_canonical());
            }
        });
    }

    void enlist(const PackedReads::Entry& entry, int kmer_start, bool is_reversed) {
        if (enlisted_.contains(entry.read)) return;
        std::string read = reads_.bases(entry, is_reversed);
        const int length = static_cast<int>(read.size());
        const int offset = static_cast<int>(entry.offset);
        const int start = kmer_start - (is_reversed ? length - PackedReads::k - offset : offset);
        const Overlap overlap = overlap_at(bases_, read, start);
        if (!overlap.is_credible()) return;
        if (voters_.size() >= max_voters) {
            const auto weakest =
                std::ranges::min_element(voters_, {}, [](const Voter& it) { return it.overlap.score(); });
            if (weakest->overlap.score() >= overlap.score()) return;
            voters_.erase(weakest);
        }
        // Each read votes in one place only, so that no walk goes round a loop for ever.
        enlisted_.insert(entry.read);
        const std::size_t next = std::ssize(bases_) - start;
        if (next < read.size()) voters_.push_back({std::move(read), next, overlap});
    }

    [[nodiscard]] std::optional<char> elect() const {
        std::array<Tally, unknown_base> tallies;
        for (const Voter& voter : voters_) {
            const std::string_view ahead = voter.ahead();
            if (code_of(ahead.front()) == unknown_base) continue;
            Tally& tally = tallies[code_of(ahead.front())];
            tally.weight += vote_weight(voter.overlap.score(), ahead.front());
            ++tally.voters;
            if (ahead.size() > tally.ahead.size()) tally.ahead = ahead;
        }
        const auto strength = [](const Tally& tally) {
            return tally.weight * (tally.voters == 1 ? lone_vote_share : 1);
        };
        std::ranges::stable_sort(tallies, std::greater{}, strength);
        const auto& [best, second] = std::tie(tallies[0], tallies[1]);
        if (best.voters == 0) return std::nullopt;
        const bool is_contested = second.voters > 1 && strength(second) >= min_fork_share * strength(best);
        if (is_contested && diverge(best.ahead, second.ahead)) return std::nullopt;
        return base_of(code_of(best.ahead.front()));
    }

    static bool diverge(std::string_view first, std::string_view second) {
        int differences = 0;
        for (int i = 0; i < std::min<Position>({fork_window_bp, std::ssize(first), std::ssize(second)}); ++i) {
            differences += code_of(first[i]) == code_of(second[i]) ? 0 : 1;
        }
        return differences >= min_fork_differences;
    }

    const PackedReads& reads_;
    std::string bases_;
    std::vector<Voter> voters_;
    std::unordered_set<std::uint32_t> enlisted_;
};

/// Tells when a growing sequence has run into the goal.
class Goal {
public:
    explicit Goal(std::string_view bases) : bases_(bases), index_(bases) {}

    /// `walked` carried on to the goal's end, if the two overlap by way of the word at `seed` of `walked`.
    [[nodiscard]] std::optional<std::string> join(std::string_view walked, std::size_t seed) const {
        // A word that the goal repeats cannot tell how far the two overlap.
        const std::span<const int> hits = index_.find(walked, seed);
        if (hits.size() != 1) return std::nullopt;
        const int start = static_cast<int>(seed) - hits.front();
        if (!meets(walked, start)) return std::nullopt;
        const std::size_t end = start + bases_.size();
        if (end <= walked.size()) return std::string(walked.substr(0, end));
        // The last bases of a walk rest on few reads, so the goal's are used from the seed on.
        return std::string(walked.substr(0, seed)).append(bases_.substr(hits.front()));
    }

private:
    [[nodiscard]] bool meets(std::string_view walked, int start) const {
        const Overlap whole = overlap_at(walked, bases_, start);
        if (whole.length < min_goal_overlap_bp) return false;
        const int end = std::max(0, start) + whole.length;
        const int length = std::min(whole.length, convincing_goal_overlap_bp);
        const std::string_view shared = walked.substr(end - length, length);
        if (whole.is_credible()) return !has_low_complexity(walked.substr(end - whole.length, whole.length));
        return overlap_at(shared, bases_, start - (end - length)).score() >= convincing_goal_overlap_bp &&
               !has_low_complexity(shared);
    }

    std::string_view bases_;
    SeedIndex index_;
};

Walk walk_one_way(const PackedReads& reads, std::string_view start, std::string_view goal, Position max_growth_bp) {
    const Goal target(goal);
    Consensus consensus(reads, start);
    const std::string& bases = consensus.bases();
    std::size_t seed = 0;
    do {
        for (; seed + SeedIndex::seed_bp <= bases.size(); ++seed) {
            if (std::optional<std::string> joined = target.join(bases, seed)) return {std::move(*joined), true};
        }
    } while (std::ssize(bases) - std::ssize(start) < max_growth_bp && consensus.grow());
    return {bases, false};
}

}  // namespace

struct ReadPool::State {
    PackedReads reads;
};

ReadPool::ReadPool(const Store& store, std::size_t max_bases) : state_(new State{PackedReads(max_bases)}) {
    add_unplaced_reads(store, state_->reads);
    add_misplaced_reads(store, state_->reads);
    state_->reads.build_index();
}

ReadPool::ReadPool(std::span<const std::string> reads, std::size_t max_bases)
    : state_(new State{PackedReads(max_bases)}) {
    for (const std::string& read : reads) {
        PackedReads::Batch alone;
        alone.add(read);
        state_->reads.add(alone);
    }
    state_->reads.build_index();
}

ReadPool::ReadPool(ReadPool&&) noexcept = default;
ReadPool::~ReadPool() = default;

std::size_t ReadPool::size() const { return state_->reads.size(); }
bool ReadPool::is_full() const { return state_->reads.is_full(); }

Walk ReadPool::walk(std::string_view start, std::string_view goal, Position max_growth_bp) const {
    Walk onward = walk_one_way(state_->reads, start, goal, max_growth_bp);
    const Position growth_left_bp = max_growth_bp - (std::ssize(onward.bases) - std::ssize(start));
    if (onward.reached_goal || goal.empty() || growth_left_bp <= 0) return onward;

    // What is a fork from one side is none from the other.
    const Walk back =
        walk_one_way(state_->reads, reverse_complement(goal), reverse_complement(onward.bases), growth_left_bp);
    return back.reached_goal ? Walk{reverse_complement(back.bases), true} : onward;
}

}  // namespace svsignal
