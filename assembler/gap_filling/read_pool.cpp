#include "assembler/gap_filling/read_pool.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <unordered_set>
#include <utility>

#include <fmt/core.h>

#include "assembler/local/overlap.hpp"
#include "libsignal/sequence/seed_index.hpp"
#include "libsignal/store/read_keys.hpp"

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

/// Reads that reach the end of a walk's start lie within this of it.
constexpr std::size_t max_read_bp = 500;
/// Each may cost the store a block. A walk through unique sequence fetches fewer than one a base, with `max_voters`
/// reads over it; one that needs far more is among the copies of a repeat.
constexpr std::int64_t fetches_per_base = 2;
constexpr std::int64_t first_fetches = 2000;

bool is_same_kmer(std::string_view one, std::string_view other) {
    return std::ranges::equal(one, other, {}, code_of, code_of);
}

/// Grows a sequence base by base, by the vote of the reads that overlap its end.
class Consensus {
public:
    Consensus(const ReadIndex& reads, std::string_view start) : reads_(reads), bases_(start) {
        // From the end, since the reads that start last reach furthest.
        for (std::size_t end = start.size(); end >= keyed_kmer_bp && end + max_read_bp > start.size(); --end)
            enlist_reads_at(end - keyed_kmer_bp);
    }

    [[nodiscard]] const std::string& bases() const { return bases_; }
    [[nodiscard]] bool is_over_budget() const { return fetches_left_ < 0; }

    /// False where the reads run out or disagree, or the budget does.
    bool grow() {
        if (is_over_budget()) return false;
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
        fetches_left_ += fetches_per_base;
        enlist_reads_at(bases_.size() - keyed_kmer_bp);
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

    void enlist_reads_at(std::size_t kmer_start) {
        const auto key = key_of_kmer(std::string_view(bases_).substr(kmer_start, keyed_kmer_bp));
        if (!key) return;
        for (const std::uint32_t read : reads_.find(*key)) {
            // Each read votes in one place only, so that no walk goes round a loop for ever.
            if (voters_.size() >= max_voters || enlisted_.contains(read) || --fetches_left_ < 0) continue;
            const std::string bases = reads_.bases(read);
            if (enlist(bases, kmer_start) || enlist(turned_read(bases), kmer_start)) enlisted_.insert(read);
        }
    }

    /// Whether the read fits, along this strand, with one of its keyed k-mers at `kmer_start`.
    bool enlist(std::string_view whole, std::size_t kmer_start) {
        const auto offsets = keyed_offsets(whole);
        if (!offsets) return false;
        const std::string_view kmer = std::string_view(bases_).substr(kmer_start, keyed_kmer_bp);
        const auto* const offset = std::ranges::find_if(
            *offsets, [&](std::size_t at) { return is_same_kmer(whole.substr(at, keyed_kmer_bp), kmer); });
        if (offset == offsets->end()) return false;
        const std::string_view read = without_poor_tails(whole);
        const auto start = static_cast<int>(kmer_start - *offset + (read.data() - whole.data()));
        const Overlap overlap = overlap_at(bases_, read, start);
        if (!overlap.is_credible() || has_low_complexity(read)) return false;
        // Nothing marks the duplicates among unmapped pairs, and their shared errors must not vote twice.
        const bool is_copy = !sequences_.insert(std::hash<std::string>()(reverse_complement(read))).second;
        const std::size_t next = std::ssize(bases_) - start;
        if (!is_copy && next < read.size()) voters_.push_back({std::string(read), next, overlap});
        return true;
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

    const ReadIndex& reads_;
    std::string bases_;
    std::vector<Voter> voters_;
    std::unordered_set<std::uint32_t> enlisted_;
    std::unordered_set<std::size_t> sequences_;
    std::int64_t fetches_left_ = first_fetches;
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

Walk walk_one_way(const ReadIndex& reads, std::string_view start, std::string_view goal, Position max_growth_bp) {
    const Goal target(goal);
    Consensus consensus(reads, start);
    const std::string& bases = consensus.bases();
    std::size_t seed = 0;
    do {
        for (; seed + SeedIndex::seed_bp <= bases.size(); ++seed) {
            if (std::optional<std::string> joined = target.join(bases, seed)) return {std::move(*joined), true};
        }
    } while (std::ssize(bases) - std::ssize(start) < max_growth_bp && consensus.grow());
    return {.bases = bases, .is_over_budget = consensus.is_over_budget()};
}

}  // namespace

ReadPool::ReadPool(const Store& store, const Observer& observer) : reads_(store.path()) {
    if (reads_.left_out() == 0) return;
    observer.warn(fmt::format(
        "{}: {} of its unmapped or poorly aligned reads did not fit into the read index, so more long insertions may "
        "stay partial; remove contaminants, or align to a closer reference",
        store.path().string(), reads_.left_out()));
}

Walk ReadPool::walk(std::string_view start, std::string_view goal, Position max_growth_bp) const {
    Walk onward = walk_one_way(reads_, start, goal, max_growth_bp);
    const Position growth_left_bp = max_growth_bp - (std::ssize(onward.bases) - std::ssize(start));
    if (onward.reached_goal || goal.empty() || growth_left_bp <= 0) return onward;

    // What is a fork from one side is none from the other.
    const Walk back = walk_one_way(reads_, reverse_complement(goal), reverse_complement(onward.bases), growth_left_bp);
    if (back.reached_goal) return {reverse_complement(back.bases), true};
    onward.is_over_budget |= back.is_over_budget;
    return onward;
}

}  // namespace svsignal
