#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "assembler/local/assembly_graph.hpp"

namespace svsignal {

/// Spells paths through a graph. At each link the reads that cross it vote, each by how far back it agrees with the
/// path so far, so a repeat is crossed if any read spans it, as if k were as long as the reads. Pairs settle what the
/// reads leave open. All paths of one threader share a bounded amount of work.
class Threader {
public:
    /// `graph` must outlive the threader and stay as it is.
    explicit Threader(const AssemblyGraph& graph);

    /// The reads that a path can start from, the most trustworthy first.
    [[nodiscard]] std::vector<std::uint32_t> seeds() const;
    /// The path that follows one of the `seeds`, and goes on both ways as far as reads lead.
    [[nodiscard]] std::string path_through(std::uint32_t seed);
    /// Whether paths are now cut short, for the work that the earlier ones took.
    [[nodiscard]] bool is_over_budget() const { return comparisons_left_ <= 0; }

private:
    struct Ballot {
        UnitigId unitig = no_unitig;
        double weight = 0;
        /// The voters whose mate lies on the path.
        int pairs = 0;
        /// The passage with the weightiest vote.
        std::size_t leader = 0;
    };

    /// Gives the new end.
    UnitigId extend(UnitigId end, Heading side);
    [[nodiscard]] UnitigId choose_next(UnitigId end, Heading side);
    [[nodiscard]] Ballot count_votes(UnitigId end, UnitigId next, Heading side);
    void forget_votes();
    void settle_reads(UnitigId unitig, int start, Heading side);

    const AssemblyGraph& graph_;
    /// Each read's mate, or the read itself.
    std::vector<std::uint32_t> mates_;
    std::int64_t comparisons_left_;
    std::string path_;
    /// A read that lies wholly on the path has had its say, which is what ends a loop.
    std::vector<bool> is_settled_;
    /// A base of a read lies in one place only, so a passage leads the path across its link once.
    std::vector<bool> has_led_;
    /// The passages of all unitigs are numbered in a row. This is the number of each unitig's first.
    std::vector<std::size_t> first_passages_{0};
};

}  // namespace svsignal
