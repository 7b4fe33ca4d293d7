#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "assembler/cohort/kmer_text.hpp"

namespace svsignal {

/// A node of a bidirected graph, read along one strand: twice its number, and one more for the reverse strand.
using Step = std::uint32_t;

[[nodiscard]] constexpr Step forward_step(std::size_t node) { return static_cast<Step>(2 * node); }
[[nodiscard]] constexpr std::size_t node_of(Step step) { return step / 2; }
[[nodiscard]] constexpr bool is_reversed(Step step) { return step % 2 == 1; }
[[nodiscard]] constexpr Step turned(Step step) { return step ^ 1U; }

/// The edges of a bidirected graph.
class StepLinks {
public:
    StepLinks() = default;
    /// Each link also holds on the other strand, and may be given many times.
    StepLinks(std::vector<std::pair<Step, Step>> links, std::size_t nodes);

    [[nodiscard]] std::span<const Step> after(Step step) const {
        return std::span(successors_).subspan(starts_[step], starts_[step + 1] - starts_[step]);
    }

private:
    std::vector<std::uint32_t> starts_;
    std::vector<Step> successors_;
};

/// How much of a unitig one colour has.
struct Holding {
    std::uint32_t colour : 25 = 0;
    /// Of the k-mers, rounded up.
    std::uint32_t percent : 7 = 0;
};

/// Of a colour that has `held` of `all` k-mers, or some of them twice.
[[nodiscard]] Holding holding_of(std::uint32_t colour, std::size_t held, std::size_t all);

struct ColouredUnitig {
    std::string bases;
    /// By colour.
    std::vector<Holding> holdings;
    /// How many sequences have the average k-mer.
    double depth = 0;
};

/// A coloured, compacted, bidirected de Bruijn graph (Iqbal et al. 2012; Holley and Melsted 2020). Two k-mers are
/// linked where a sequence has one after the other.
struct ColouredGraph {
    int k = 0;
    std::size_t colours = 0;
    std::vector<ColouredUnitig> unitigs;
    StepLinks links;

    [[nodiscard]] std::size_t kmers_in(std::size_t unitig) const { return unitigs[unitig].bases.size() - k + 1; }
};

/// What the sequences of a graph are. Reads have errors, which contigs have mostly lost.
enum class SequenceKind : std::uint8_t { contigs, reads };

/// Leaves out tips and isolated unitigs of under k k-mers, and for reads also the branches that are far weaker than
/// a rival. Of rival branches one always stays.
[[nodiscard]] ColouredGraph compact_graph(KmerText kmers, SequenceKind kind);

}  // namespace svsignal
