#include "tools/callsets/adjacency/derivatives.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include "libsignal/io/table_cell.hpp"
#include "libsignal/io/text_writer.hpp"

namespace svsignal {
namespace {

/// The two sides of one break may overlap by this much, through homology and the errors of reads.
constexpr Position max_overlap_bp = 100;

/// One end of a junction. Ends `2 * i` and `2 * i + 1` are joined.
struct End {
    Breakend cut;
    /// The kept bases, up to the next breakend or the contig's end.
    Region fragment;
    /// The end at the fragment's other side.
    std::optional<std::size_t> across;
    bool reaches_contig_end = false;
    bool is_used = false;
};

void find_fragments(std::vector<End>& ends, const Contigs& contigs) {
    std::vector<std::size_t> order(ends.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t index) {
        const Breakend& cut = ends[index].cut;
        return std::pair(cut.contig, cut.position - (cut.side == Side::left ? max_overlap_bp : 0));
    });
    for (Position rank = 0; rank < std::ssize(order); ++rank) {
        End& end = ends[order[rank]];
        const Position next = rank - end.cut.outward();
        end.reaches_contig_end =
            next < 0 || next == std::ssize(order) || ends[order[next]].cut.contig != end.cut.contig;
        Position limit = end.cut.side == Side::left ? 0 : contigs[end.cut.contig].length;
        if (!end.reaches_contig_end) {
            const Breakend& neighbour = ends[order[next]].cut;
            limit = neighbour.position;
            if (neighbour.side != end.cut.side) end.across = order[next];
        }
        end.fragment = {end.cut.contig, std::min(limit, end.cut.position), std::max(limit, end.cut.position)};
    }
}

/// Walks from the fragment that `first` ends, through its junction and on.
Derivative walk_from(std::size_t first, std::vector<End>& ends) {
    const auto leaving = [](const End& end) { return end.cut.side == Side::left ? Strand::forward : Strand::reverse; };
    Derivative derivative{.fragments = {{ends[first].fragment, leaving(ends[first])}}};
    for (std::size_t exit = first;;) {
        End& entry = ends[exit ^ 1];
        ends[exit].is_used = entry.is_used = true;
        if (entry.across == first) {
            derivative.shape = DerivativeShape::circular;
            return derivative;
        }
        derivative.fragments.push_back({entry.fragment, opposite(leaving(entry))});
        if (!entry.across) {
            if (!ends[first].reaches_contig_end || !entry.reaches_contig_end)
                derivative.shape = DerivativeShape::partial;
            return derivative;
        }
        exit = *entry.across;
    }
}

}  // namespace

std::vector<Derivative> rebuild_derivatives(std::span<const Adjacency> adjacencies, const Contigs& contigs) {
    std::map<std::string, std::vector<End>> by_sample;
    for (const Adjacency& adjacency : adjacencies) {
        by_sample[adjacency.sample].push_back({adjacency.junction.first});
        by_sample[adjacency.sample].push_back({adjacency.junction.second});
    }
    std::vector<Derivative> derivatives;
    for (auto& [sample, ends] : by_sample) {
        find_fragments(ends, contigs);
        // Chains start at a contig's start where they can, or else at any open end; what is left then are rings.
        const auto turn_of = [](const End& end) {
            if (end.across) return 2;
            return end.reaches_contig_end && end.cut.side == Side::left ? 0 : 1;
        };
        for (const int turn : {0, 1, 2}) {
            for (std::size_t index = 0; index < ends.size(); ++index) {
                if (ends[index].is_used || turn_of(ends[index]) != turn) continue;
                derivatives.emplace_back(walk_from(index, ends)).sample = sample;
            }
        }
    }
    return derivatives;
}

void write_derivatives(std::span<const Derivative> derivatives, const Contigs& contigs,
                       const std::filesystem::path& output) {
    constexpr std::array shape_names{"complete", "partial", "circular"};
    TextWriter file(output);
    file.write("#chrom\tstart\tend\tderivative\trank\tstrand\tsample\tshape\n");
    for (std::size_t index = 0; index < derivatives.size(); ++index) {
        const auto& [sample, shape, fragments] = derivatives[index];
        int rank = 0;
        for (const auto& [region, strand] : fragments) {
            file.print("{}\t{}\t{}\tder{}\t{}\t{}\t{}\t{}\n", contigs[region.contig].name, region.start, region.end,
                       index + 1, ++rank, strand == Strand::forward ? '+' : '-', table_cell(sample),
                       shape_names[static_cast<std::size_t>(shape)]);
        }
    }
    file.finish();
}

}  // namespace svsignal
