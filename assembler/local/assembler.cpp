#include "assembler/local/assembler.hpp"

#include <algorithm>

#include "assembler/local/layout.hpp"
#include "assembler/local/pruning.hpp"
#include "assembler/local/read_selection.hpp"
#include "assembler/local/threading.hpp"
#include "libsignal/genome/bases.hpp"
#include "libsignal/sequence/edit_distance.hpp"

namespace svsignal {
namespace {

/// Bounds the work where noise seeds path after path.
constexpr std::size_t paths_per_contig = 3;
/// Seeds come best first, so after this many in a row that led to no further reads, the rest are chimeras and errors.
constexpr int max_fruitless_paths = 3;
/// A read within this many edits of a contig is of its haplotype, give or take a slip in a homopolymer.
constexpr int max_haplotype_edits = 5;
/// For overlaps that the first k misses. Any shorter, and they would come by chance.
constexpr int shallow_kmer_size = 14;
/// With more reads than this, a break is not for want of depth.
constexpr std::size_t max_shallow_reads = 16;

bool nearly_holds(const std::string& contig, std::string read) {
    for (char& base : read) base = base_of(code_of(base));
    return edits_within(read, contig, max_haplotype_edits).has_value();
}

/// Adds a layout for each path that it takes to explain the reads of `graph`.
void add_layouts(const AssemblyGraph& graph, const AssemblyOptions& options, std::vector<Layout>& layouts) {
    Threader threader(graph);
    std::vector<bool> is_explained(graph.reads().size());
    std::size_t paths = 0;
    int fruitless = 0;
    for (const std::uint32_t seed : threader.seeds()) {
        if (is_explained[seed]) continue;
        if (++paths > paths_per_contig * options.max_contigs || fruitless == max_fruitless_paths) break;
        Layout layout = lay_out(threader.path_through(seed), graph.reads());
        int new_reads = 0;
        for (const LaidRead& laid : layout.reads) {
            new_reads += is_explained[laid.read] ? 0 : 1;
            is_explained[laid.read] = true;
        }
        fruitless = new_reads < options.min_reads ? fruitless + 1 : 0;
        if (std::ssize(layout.reads) >= options.min_reads) layouts.push_back(std::move(layout));
    }
    if (threader.is_over_budget()) options.observer.over_budget("paths through the graph of a locus", 1);
}

/// Picks few layouts that explain many reads.
class Cover {
public:
    Cover(std::span<const AssemblyRead> reads, const AssemblyOptions& options)
        : reads_(reads), options_(options), is_explained_(reads.size()) {}

    std::vector<Layout> pick(std::vector<Layout> candidates) && {
        while (!candidates.empty() && picked_.size() < options_.max_contigs) {
            const auto best = std::ranges::max_element(candidates, {}, [&](const Layout& it) { return gain(it); });
            if (is_new_haplotype(*best)) {
                for (const LaidRead& laid : best->reads) is_explained_[laid.read] = true;
                picked_.push_back(std::move(*best));
            }
            candidates.erase(best);
        }
        return std::move(picked_);
    }

private:
    /// More new reads are better, and then fewer mismatches.
    [[nodiscard]] std::pair<int, int> gain(const Layout& layout) const {
        std::pair<int, int> sum;
        for (const LaidRead& laid : layout.reads) {
            if (!is_explained_[laid.read]) sum = {sum.first + 1, sum.second - laid.mismatches};
        }
        return sum;
    }

    [[nodiscard]] bool is_new_haplotype(const Layout& layout) const {
        if (gain(layout).first < options_.min_reads) return false;
        int own_reads = 0;
        for (const LaidRead& laid : layout.reads) {
            const auto holds = [&](const Layout& other) { return nearly_holds(other.bases, reads_[laid.read].bases); };
            if (is_explained_[laid.read] || std::ranges::any_of(picked_, holds)) continue;
            if (++own_reads >= options_.min_reads) return true;
        }
        return false;
    }

    std::span<const AssemblyRead> reads_;
    const AssemblyOptions& options_;
    std::vector<bool> is_explained_;
    std::vector<Layout> picked_;
};

std::vector<Layout> layouts_of(std::span<const AssemblyRead> reads, const AssemblyOptions& options) {
    std::vector<Layout> layouts;
    const auto try_size = [&](int k) {
        AssemblyGraph graph(reads, k);
        prune(graph, options);
        add_layouts(graph, options, layouts);
        return layouts.size() > 1 && graph.has_loop();
    };

    for (const int k : options.kmer_sizes) try_size(k);
    if (!options.kmer_sizes.empty()) return layouts;

    const bool is_tangled = try_size(first_kmer_size);
    const bool is_whole = layouts.size() == 1 && layouts.front().reads.size() == reads.size();
    if (is_tangled) {
        const auto longest = std::ranges::max_element(reads, {}, [](const auto& read) { return read.bases.size(); });
        try_size(std::max(first_kmer_size + 2, static_cast<int>(longest->bases.size()) / 3));
    } else if (!is_whole && reads.size() <= max_shallow_reads) {
        try_size(shallow_kmer_size);
    }
    return layouts;
}

}  // namespace

std::vector<AssembledContig> assemble(std::span<const AssemblyRead> reads, const AssemblyOptions& options) {
    const ReadSelection selection = select_reads(reads, options);
    if (std::ssize(selection.reads) < options.min_reads) return {};

    std::vector<AssembledContig> contigs;
    for (Layout& layout : Cover(selection.reads, options).pick(layouts_of(selection.reads, options))) {
        estimate_repeat_copies(layout);
        AssembledContig contig{.has_estimated_repeat = layout.has_estimated_repeat, .core = core_of(layout)};
        contig.bases = std::move(layout.bases);
        for (const LaidRead& laid : layout.reads) {
            contig.reads.push_back(selection.origins[laid.read]);
            contig.places.push_back(laid.place);
        }
        contigs.push_back(std::move(contig));
    }
    std::ranges::stable_sort(contigs, std::greater{},
                             [](const AssembledContig& contig) { return contig.reads.size(); });
    return contigs;
}

}  // namespace svsignal
