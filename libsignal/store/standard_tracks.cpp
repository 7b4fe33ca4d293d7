#include "libsignal/store/standard_tracks.hpp"

#include <array>
#include <cstdlib>

#include "libsignal/store/blocks.hpp"
#include "libsignal/store/track_sum.hpp"

namespace svsignal {
namespace {

// Each is a type of its own, so that the loop over a block can inline it.

template <Pairing Wanted>
constexpr auto has_pairing = [](const Span& span, const Library&) -> int { return span.pairing == Wanted; };

constexpr auto is_too_short = [](const Span& span, const Library& library) -> int {
    return std::abs(span.fragment_bp) < library.min_fragment_bp && span.pairing == Pairing::ordinary;
};

constexpr auto is_too_long = [](const Span& span, const Library& library) -> int {
    return std::abs(span.fragment_bp) > library.max_fragment_bp && span.pairing == Pairing::ordinary &&
           library.orientation != PairOrientation::unpaired;
};

template <typename Value>
constexpr StandardTrack track(std::string_view name, Value value) {
    const auto add = [](const SpanBlock& block, std::span<const Library> libraries, Interval window, TrackSum& sum) {
        auto gap = block.gaps.begin();
        for (const Span& span : block.spans) {
            const int amount = Value()(span, libraries[span.library]);
            if (amount == 0) continue;
            block.for_each_stretch_of(span, gap, [&](Interval stretch) {
                const Run run{std::max(stretch.start, window.start), std::min(stretch.end, window.end), 1.0 * amount};
                sum.add(run, span.start);
            });
        }
    };
    return {name, value, add};
}

constexpr std::array tracks{
    track("coverage", [](const Span&, const Library&) { return 1; }),
    track("clipped", [](const Span& span, const Library&) -> int { return span.is_clipped; }),
    track("mapq0", [](const Span& span, const Library&) -> int { return span.mapping == MappingClass::ambiguous; }),
    track("interchromosomal", has_pairing<Pairing::other_contig>),
    track("same-strand", has_pairing<Pairing::same_strand>),
    track("insert-short", is_too_short),
    track("insert-long", is_too_long),
    track("edit-distance", [](const Span& span, const Library&) { return span.edits; }),
    track("mate-unmapped", has_pairing<Pairing::mate_unmapped>),
    track("cigar-complex", [](const Span& span, const Library&) -> int { return span.is_complex; }),
    track("everted", has_pairing<Pairing::everted>),
};

}  // namespace

std::span<const StandardTrack> standard_tracks() { return tracks; }

const StandardTrack* find_standard_track(std::string_view name) {
    for (const StandardTrack& candidate : tracks) {
        if (candidate.name == name) return &candidate;
    }
    return nullptr;
}

}  // namespace svsignal
