#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "libsignal/store/records.hpp"
#include "libsignal/store/sample.hpp"
#include "libsignal/track/track.hpp"

// The three kinds of block. Each holds records of one contig, sorted by start. Which way a library's pairs face is
// settled only when the store is closed, so blocks hold every `Pairing` as if the library faced inward.

namespace svsignal {

/// As in BAM.
inline constexpr Position max_position = std::numeric_limits<std::int32_t>::max();

/// Few, because a whole block is decoded to find one read.
inline constexpr std::ptrdiff_t max_evidence_per_block = 64;

struct EncodedBlock {
    /// Holds all the block's records.
    Region region;
    std::string bytes;
};

/// A stretch of a span that adds nothing to any track, such as a deletion.
struct Gap {
    /// The span's index.
    std::uint32_t span = 0;
    std::int32_t start = 0;
    std::int32_t end = 0;
};

struct SpanBlock {
    std::vector<Span> spans;
    /// Ordered by span and then by start.
    std::vector<Gap> gaps;

    /// Calls `visit(stretch)` for the stretches between the gaps of one of `spans`. `gap` is where the search for its
    /// gaps starts, and is left where that for a later span's can.
    template <typename Visit>
    void for_each_stretch_of(const Span& span, std::vector<Gap>::const_iterator& gap, Visit visit) const {
        Position start = span.start;
        for (; gap != gaps.end() && &spans[gap->span] <= &span; ++gap) {
            if (&spans[gap->span] == &span) visit(Interval{std::exchange(start, gap->end), gap->start});
        }
        visit(Interval{start, span.end});
    }

    /// Calls `visit(span, stretch)` for the stretches of every span.
    template <typename Visit>
    void for_each_stretch(Visit visit) const {
        auto gap = gaps.begin();
        for (const Span& span : spans) for_each_stretch_of(span, gap, [&](Interval stretch) { visit(span, stretch); });
    }
};

/// What a pairing that was judged against an inward library means in one of `orientation`.
[[nodiscard]] constexpr Pairing judge_pairing(Pairing inward, PairOrientation orientation) {
    const bool is_opposed = inward == Pairing::ordinary || inward == Pairing::everted;
    if (orientation == PairOrientation::outward && is_opposed) {
        return inward == Pairing::ordinary ? Pairing::everted : Pairing::ordinary;
    }
    if (orientation == PairOrientation::same_strand) {
        if (is_opposed) return Pairing::same_strand;
        if (inward == Pairing::same_strand) return Pairing::ordinary;
    }
    return inward;
}

// An encoder takes at least one record. A decoder throws `MalformedBlock`.

[[nodiscard]] EncodedBlock encode_spans(ContigId contig, const SpanBlock& block);
[[nodiscard]] SpanBlock decode_spans(std::string_view bytes, std::span<const Library> libraries);

[[nodiscard]] EncodedBlock encode_evidence(std::span<const EvidenceRead> reads);
/// `contig_ids` translates the store's numbering of contigs into the caller's.
[[nodiscard]] std::vector<EvidenceRead> decode_evidence(std::string_view bytes, std::span<const Library> libraries,
                                                        std::span<const ContigId> contig_ids);

[[nodiscard]] EncodedBlock encode_runs(ContigId contig, std::span<const Run> runs);
[[nodiscard]] Track decode_runs(std::string_view bytes);

}  // namespace svsignal
