#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <boost/graph/adjacency_list.hpp>
#include <boost/range/iterator_range.hpp>

#include "assembler/local/assembler.hpp"

namespace svsignal {

using UnitigId = std::uint32_t;
inline constexpr UnitigId no_unitig = std::numeric_limits<UnitigId>::max();

/// A read's way along one unitig.
struct Passage {
    std::uint32_t read = 0;
    UnitigId unitig = 0;
    /// The offset of the read's first base from the unitig's first base.
    int offset = 0;
    int kmers = 0;
    /// Where the read comes from and goes to, if it does so by a link.
    UnitigId previous = no_unitig;
    UnitigId next = no_unitig;

    bool operator==(const Passage&) const = default;
};

/// A run of k-mers without a branch.
struct Unitig {
    std::string bases;
    /// By read. A read that goes round a loop has several.
    std::vector<Passage> passages;
    /// How many different reads pass.
    int reads = 0;
    /// How often the average k-mer was read.
    double weight = 0;
};

/// The step from one unitig to another, which overlaps it by k - 1 bases.
struct Link {
    /// Ascending.
    std::vector<std::uint32_t> reads;
};

using UnitigGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::bidirectionalS, Unitig, Link>;

/// The side of a unitig or contig.
enum class Heading : std::uint8_t { left, right };

[[nodiscard]] constexpr Heading other_side(Heading side) {
    return side == Heading::left ? Heading::right : Heading::left;
}

/// The compacted de Bruijn graph of one strand, augmented so that nodes and edges know their reads and, through them,
/// their places on the reference (Wertenbroek's design for Canevas). Two k-mers are linked only where a read has one
/// after the other. Removing anything compacts the graph again, and renumbers the unitigs.
class AssemblyGraph {
public:
    /// `reads` must outlive the graph.
    AssemblyGraph(std::span<const AssemblyRead> reads, int k);

    [[nodiscard]] int k() const { return k_; }
    [[nodiscard]] std::span<const AssemblyRead> reads() const { return reads_; }
    /// For the algorithms of Boost.Graph.
    [[nodiscard]] const UnitigGraph& unitigs() const { return unitigs_; }
    [[nodiscard]] UnitigId size() const { return static_cast<UnitigId>(num_vertices(unitigs_)); }
    [[nodiscard]] const Unitig& operator[](UnitigId unitig) const { return unitigs_[unitig]; }
    [[nodiscard]] int kmers_in(UnitigId unitig) const {
        return static_cast<int>(unitigs_[unitig].bases.size()) - k_ + 1;
    }
    /// The passages of one read, from its first base to its last.
    [[nodiscard]] std::span<const Passage> thread_of(std::size_t read) const;

    [[nodiscard]] std::size_t degree(UnitigId unitig, Heading side) const {
        return side == Heading::right ? out_degree(unitig, unitigs_) : in_degree(unitig, unitigs_);
    }
    /// Calls `visit(UnitigId, const Link&)` for each neighbour on that side.
    template <typename Visit>
    void for_each_neighbour(UnitigId unitig, Heading side, const Visit& visit) const {
        if (side == Heading::right) {
            for (const auto link : boost::make_iterator_range(out_edges(unitig, unitigs_))) {
                visit(static_cast<UnitigId>(target(link, unitigs_)), unitigs_[link]);
            }
        } else {
            for (const auto link : boost::make_iterator_range(in_edges(unitig, unitigs_))) {
                visit(static_cast<UnitigId>(source(link, unitigs_)), unitigs_[link]);
            }
        }
    }

    /// Where the unitig lies if it is an anchor: one that most of its confidently mapped reads put in one place.
    [[nodiscard]] std::optional<Region> anchor(UnitigId unitig) const;
    /// Whether some sequence of k bases or more comes twice along a path.
    [[nodiscard]] bool has_loop() const;

    /// Asks about every unitig before it removes any. Tells whether any went.
    bool remove_unitigs_if(const std::function<bool(UnitigId)>& is_unwanted);

private:
    struct KmerPlace {
        UnitigId unitig = no_unitig;
        int offset = 0;
    };

    [[nodiscard]] std::span<std::uint32_t> kmers_of(std::size_t read);
    void compact();
    void join_kmers();
    void thread_read(std::uint32_t read);
    void record(const Passage& passage);

    std::span<const AssemblyRead> reads_;
    int k_;
    /// The first base of each distinct k-mer, in some read.
    std::vector<const char*> spellings_;
    std::vector<KmerPlace> places_;
    /// The k-mers of all reads, with gaps for those that hold an N or were removed.
    std::vector<std::uint32_t> read_kmers_;
    std::vector<std::size_t> read_starts_;
    std::vector<Passage> threads_;
    std::vector<std::size_t> thread_starts_;
    UnitigGraph unitigs_;
};

}  // namespace svsignal
