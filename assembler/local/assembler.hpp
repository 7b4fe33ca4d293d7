#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "libsignal/genome/coordinates.hpp"
#include "libsignal/observer.hpp"

namespace svsignal {

/// All reads of one assembly lie along the same strand.
struct AssemblyRead {
    /// Bases of poor quality are in lower case.
    std::string bases;
    /// Shared by the two reads of a pair.
    std::uint64_t fragment = 0;
    /// Where the aligner put the read, clips included; on `ContigId::none` for one that came here through its mate.
    Region placement;
    std::uint8_t mapping_quality = 0;
};

/// What to remove from the graph before contigs are read from it.
struct Pruning {
    /// Reads to leave out, by any test.
    std::function<bool(const AssemblyRead&)> drops_read;
    /// Unitigs whose average k-mer was read less often. Above 1, shallow contigs break.
    double min_weight = 1;
    /// Branches with far fewer reads than a rival.
    bool weak_branches = true;
    /// Short dead ends of one read.
    bool tips = true;
    /// Short detours of one read.
    bool bubbles = true;
    /// Reads that share no k-mer with another.
    bool islands = true;
};

struct AssemblyOptions {
    /// The k-mer sizes to try; empty to derive them from the read length.
    std::vector<int> kmer_sizes;
    /// A contig needs this many reads. Its ends, and a shallow stretch inside it, may rest on one.
    int min_reads = 2;
    /// More reads than this are thinned evenly, which bounds the work.
    std::size_t max_reads = 1000;
    std::size_t max_contigs = 8;
    Pruning pruning;
    /// Hears when the reads are thinned, and when a tangled graph runs out of its budget.
    Observer observer;
};

/// One haplotype's sequence, as far as the reads prove it.
struct AssembledContig {
    /// Upper case.
    std::string bases;
    /// The indices of the reads that lie on it, ascending.
    std::vector<std::uint32_t> reads;
    /// The copies of a repeat were estimated from depth, because no read spans them.
    bool has_estimated_repeat = false;
    /// `bases` without the ends that rest on a single read, which may be a chimera.
    Interval core;
    /// Where each of `reads` lies. Those across a junction tell whether one chimeric fragment made it.
    std::vector<Interval> places;
};

/// Contigs by falling number of reads. The same reads give the same contigs.
[[nodiscard]] std::vector<AssembledContig> assemble(std::span<const AssemblyRead> reads,
                                                    const AssemblyOptions& options = {});

}  // namespace svsignal
