#include "assembler/local/threading.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "assembler/local/overlap.hpp"

namespace svsignal {
namespace {

/// Some milliseconds' worth, and several times what the tangles of a tandem repeat need at 30x.
constexpr std::int64_t max_comparisons = 400'000;
/// Votes that differ by less than this factor leave a branch open...
constexpr double decisive_ratio = 4;
/// ...and then a branch wins if this many pairs lead into it, and none into its rival.
constexpr int decisive_pairs = 2;
/// A k-mer of this many reads is as trustworthy as any.
constexpr int trusted_reads = 3;

std::vector<std::uint32_t> find_mates(std::span<const AssemblyRead> reads) {
    std::vector<std::uint32_t> mates(reads.size());
    std::iota(mates.begin(), mates.end(), 0);
    KmerTable fragments(reads.size());
    std::vector<std::uint32_t> first_reads;
    for (std::uint32_t read = 0; read < reads.size(); ++read) {
        const std::uint32_t fragment = fragments.insert(reads[read].fragment);
        if (fragment == first_reads.size()) first_reads.push_back(read);
        const std::uint32_t first = first_reads[fragment];
        if (mates[first] == first) std::swap(mates[first], mates[read]);
    }
    return mates;
}

int kmers_of(std::span<const Passage> passages) {
    return std::accumulate(passages.begin(), passages.end(), 0,
                           [](int sum, const Passage& passage) { return sum + passage.kmers; });
}

/// The longest part of a read's thread that pruning has left in one piece.
std::span<const Passage> longest_stretch(std::span<const Passage> thread) {
    std::span<const Passage> longest;
    std::size_t first = 0;
    for (std::size_t last = 0; last < thread.size(); ++last) {
        if (thread[last].next != no_unitig) continue;
        const std::span<const Passage> stretch = thread.subspan(first, last + 1 - first);
        if (kmers_of(stretch) > kmers_of(longest)) longest = stretch;
        first = last + 1;
    }
    return longest;
}

}  // namespace

Threader::Threader(const AssemblyGraph& graph)
    : graph_(graph), mates_(find_mates(graph.reads())), comparisons_left_(max_comparisons) {
    for (UnitigId unitig = 0; unitig < graph.size(); ++unitig) {
        first_passages_.push_back(first_passages_.back() + graph[unitig].passages.size());
    }
}

void Threader::forget_votes() {
    is_settled_.assign(graph_.reads().size(), false);
    has_led_.assign(first_passages_.back(), false);
}

std::vector<std::uint32_t> Threader::seeds() const {
    std::vector<std::tuple<int, int, std::uint32_t>> ranked;
    for (std::uint32_t read = 0; read < graph_.reads().size(); ++read) {
        const std::span<const Passage> stretch = longest_stretch(graph_.thread_of(read));
        if (stretch.empty()) continue;
        int support = trusted_reads;
        for (const Passage& passage : stretch) support = std::min(support, graph_[passage.unitig].reads);
        ranked.emplace_back(-support, -kmers_of(stretch), read);
    }
    std::ranges::sort(ranked);
    std::vector<std::uint32_t> reads(ranked.size());
    std::ranges::transform(ranked, reads.begin(), [](const auto& entry) { return std::get<2>(entry); });
    return reads;
}

std::string Threader::path_through(std::uint32_t seed) {
    const std::span<const Passage> stretch = longest_stretch(graph_.thread_of(seed));
    forget_votes();
    path_ = graph_[stretch.front().unitig].bases.substr(0, graph_.k() - 1);
    for (const Passage& passage : stretch) {
        const int start = static_cast<int>(path_.size()) - (graph_.k() - 1);
        path_.append(graph_[passage.unitig].bases, graph_.k() - 1);
        settle_reads(passage.unitig, start, Heading::right);
    }
    extend(stretch.back().unitig, Heading::right);
    const UnitigId first = extend(stretch.front().unitig, Heading::left);
    // A ring, as the junction of a short duplication makes, has no start. A second round offers the layout every cut.
    forget_votes();
    extend(first, Heading::left);
    return path_;
}

UnitigId Threader::extend(UnitigId end, Heading side) {
    while (comparisons_left_ > 0) {
        const UnitigId next = choose_next(end, side);
        if (next == no_unitig) break;
        end = next;
        const std::string& bases = graph_[end].bases;
        if (side == Heading::right) {
            path_.append(bases, graph_.k() - 1);
            settle_reads(end, static_cast<int>(path_.size() - bases.size()), side);
        } else {
            path_.insert(0, bases, 0, graph_.kmers_in(end));
            settle_reads(end, 0, side);
        }
    }
    return end;
}

UnitigId Threader::choose_next(UnitigId end, Heading side) {
    Ballot best;
    Ballot second;
    graph_.for_each_neighbour(end, side, [&](UnitigId next, const Link&) {
        const Ballot ballot = count_votes(end, next, side);
        if (ballot.weight > second.weight) second = ballot;
        if (second.weight > best.weight) std::swap(best, second);
    });
    const bool is_open = best.weight < decisive_ratio * second.weight;
    if (is_open && best.pairs == 0 && second.pairs >= decisive_pairs) best = second;
    if (best.unitig != no_unitig) has_led_[best.leader] = true;
    return best.unitig;
}

Threader::Ballot Threader::count_votes(UnitigId end, UnitigId next, Heading side) {
    const bool rightwards = side == Heading::right;
    const int length = static_cast<int>(path_.size());
    const int start = rightwards ? length - (graph_.k() - 1) : -graph_.kmers_in(next);
    const int new_base = rightwards ? length : -1;

    Ballot ballot{.unitig = next};
    int voters = 0;
    // A read that crosses the link several times votes once, where it fits best.
    std::uint32_t voter = 0;
    double vote = 0;
    double leading_vote = 0;
    for (std::size_t number = first_passages_[next]; number < first_passages_[next + 1]; ++number) {
        const Passage& passage = graph_[next].passages[number - first_passages_[next]];
        const UnitigId source = rightwards ? passage.previous : passage.next;
        if (source != end || is_settled_[passage.read] || has_led_[number]) continue;
        --comparisons_left_;
        const std::string& read = graph_.reads()[passage.read].bases;
        const Overlap overlap = overlap_at(path_, read, start + passage.offset);
        if (!overlap.is_credible()) continue;
        if (voters == 0 || passage.read != voter) {
            voter = passage.read;
            vote = 0;
            ++voters;
            if (is_settled_[mates_[voter]]) ++ballot.pairs;
        }
        const double weight = vote_weight(overlap.score(), read[new_base - start - passage.offset]);
        ballot.weight += std::max(0.0, weight - vote);
        vote = std::max(vote, weight);
        if (weight > leading_vote) std::tie(leading_vote, ballot.leader) = std::pair(weight, number);
    }
    if (voters == 1) ballot.weight *= lone_vote_share;
    return ballot;
}

void Threader::settle_reads(UnitigId unitig, int start, Heading side) {
    for (const Passage& passage : graph_[unitig].passages) {
        if ((side == Heading::right ? passage.next : passage.previous) != no_unitig || is_settled_[passage.read])
            continue;
        --comparisons_left_;
        const std::string& read = graph_.reads()[passage.read].bases;
        const Overlap overlap = overlap_at(path_, read, start + passage.offset);
        // Pruning may have taken the read's last bases. A read with a mismatch may belong to a later copy of a repeat.
        const std::span<const Passage> thread = graph_.thread_of(passage.read);
        const bool is_past = side == Heading::right
                                 ? start + passage.offset >= 0 && passage == thread.back()
                                 : passage.offset + std::ssize(read) <= std::ssize(path_) && passage == thread.front();
        is_settled_[passage.read] = is_past && overlap.mismatches == 0 && overlap.is_credible();
    }
}

}  // namespace svsignal
