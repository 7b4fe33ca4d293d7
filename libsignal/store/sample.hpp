#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "libsignal/genome/coordinates.hpp"

namespace svsignal {

enum class InputKind : std::uint8_t { short_reads, long_reads, assembly };

/// How the two reads of an ordinary pair lie. `unpaired` also stands for a library with too few pairs to tell.
enum class PairOrientation : std::uint8_t { unpaired, inward, outward, same_strand };

/// What a library holds that is in no genome. Each is a share of its reads.
struct Artefacts {
    /// The molecule turns back on itself, so that the read or its mate goes on along the other strand.
    double fold_backs = 0;
    /// The molecule joins two unrelated places.
    double chimeras = 0;
    /// Copies of another read's molecule that have no duplicate flag, beyond those that start alike by chance.
    double unmarked_duplicates = 0;
    /// The read ends in the run of G, or at times of C, that an instrument reads once the signal is gone.
    double poly_g = 0;
    /// The read goes on past its fragment into the adapter.
    double adapters = 0;
    /// The read starts or ends with a barcode, primer or other bases that the protocol adds.
    double technical_ends = 0;
};

/// The model of one sequencing library, measured from its reads.
struct Library {
    std::string name;
    PairOrientation orientation = PairOrientation::unpaired;
    std::int64_t reads = 0;
    /// The median.
    Position read_length_bp = 0;
    /// Edits per aligned base; 0 where the aligner gives no NM tag.
    double error_rate = 0;

    /// Ordinary pairs by their outer distance in bases. Empty if unpaired.
    std::vector<std::int64_t> fragment_counts;
    Position median_fragment_bp = 0;
    /// The standard deviation without the outliers.
    double fragment_deviation_bp = 0;
    /// A pair outside these inclusive bounds counts towards `insert-short` or `insert-long`.
    Position min_fragment_bp = 0;
    Position max_fragment_bp = 0;

    /// Nothing for an assembly, and in a store of format 1.
    std::optional<Artefacts> artefacts;
};

/// Which part of the genome the reads were meant to cover. A slice is cut from the alignments of a whole genome.
enum class Design : std::uint8_t { whole_genome, slice, exome, panel, amplicons };

/// Whether depth follows capture or PCR, and so says nothing of copy number.
[[nodiscard]] constexpr bool is_targeted(Design design) { return design >= Design::exome; }

/// An ALT contig is another version of part of a primary one.
enum class ContigRole : std::uint8_t { linear, circular, alt };

struct Sample {
    std::string name;
    InputKind kind = InputKind::short_reads;
    std::vector<Library> libraries;
    /// The typical depth where there are reads, so that a slice has the depth of the genome that it was cut from.
    double depth = 0;
    /// How many bases have any read.
    Position covered_bp = 0;
    /// `whole_genome` in a store of format 1, which does not say.
    Design design = Design::whole_genome;
};

}  // namespace svsignal
