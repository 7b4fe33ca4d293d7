#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "libsignal/genome/reference.hpp"

namespace svsignal {

/// The side of a cut that the sample keeps.
enum class Side : std::uint8_t { left, right };

[[nodiscard]] constexpr Side opposite(Side side) { return side == Side::left ? Side::right : Side::left; }

/// A cut in the reference, just before the base at `position`.
struct Breakend {
    ContigId contig = ContigId::none;
    Position position = 0;
    Side side = Side::left;
    /// How far the true cut may lie to the left and right, where no read shows it.
    Position left_doubt_bp = 0;
    Position right_doubt_bp = 0;
    /// False while only reads at the junction's other, distant end have led to it.
    bool is_seen = true;

    /// The cuts that it may stand for, with the last one as `end`.
    [[nodiscard]] Region range() const { return {contig, position - left_doubt_bp, position + right_doubt_bp}; }
    /// +1 or -1: the direction on the reference from the kept bases to the lost ones.
    [[nodiscard]] Position outward() const { return side == Side::left ? 1 : -1; }
    /// Whether the two may lie within `slack_bp` of each other, whatever their sides.
    [[nodiscard]] bool is_near(const Breakend& other, Position slack_bp) const {
        return range().padded(slack_bp + 1).overlaps(other.range());
    }
    auto operator<=>(const Breakend&) const = default;
};

/// What a junction between two cuts would be on its own.
enum class JunctionShape : std::uint8_t { forward_jump, backward_jump, strand_switch, between_contigs };

/// Two cuts that the sample joins. Its sequence runs up to `first`, through `inserted`, and on from `second`.
struct Junction {
    Breakend first;
    Breakend second;
    std::string inserted;
    /// Where in `inserted` a stretch of unknown length is missing.
    std::optional<std::size_t> gap_at;
    /// How far the junction can slide to the right of `first` and spell the same sequence.
    Position homology_bp = 0;
    /// Whether a sequence across the junction was seen.
    bool is_precise = false;

    [[nodiscard]] JunctionShape shape() const;
    /// From the first cut to the second. Only for a junction within one contig.
    [[nodiscard]] Region span() const { return {first.contig, first.position, second.position}; }
    /// The same junction, read from `second` to `first`.
    [[nodiscard]] Junction reversed() const;
    /// Whether the two may join the same sides of cuts within `slack_bp` of each other.
    [[nodiscard]] bool matches(const Junction& other, Position slack_bp) const;
    auto operator<=>(const Junction&) const = default;
};

/// The `length` kept bases next to a cut, read away from it.
[[nodiscard]] std::string kept_bases(const Breakend& breakend, Position length, const Reference& reference);

/// The junction with the lower cut first.
[[nodiscard]] Junction in_order(const Junction& junction);

/// The one spelling of a precise junction: the lower cut first and as far left as it goes, no inserted base that the
/// reference explains, and the homology measured.
[[nodiscard]] Junction normalised(Junction junction, const Reference& reference);

/// The sample leaves the reference at `cut` and goes on with `bases` to no known place. The gap follows them, and the
/// second cut is the other side of the first. No base that the reference explains is left in `inserted`.
[[nodiscard]] Junction open_junction(const Breakend& cut, std::string bases, const Reference& reference);

/// As `normalised`, for a junction that keeps the left of its first cut and the right of its second, but spelled as an
/// insertion: bases that it steps back over become part of `inserted`.
[[nodiscard]] Junction as_insertion(Junction junction, const Reference& reference);

}  // namespace svsignal
