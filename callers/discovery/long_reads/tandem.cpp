#include "callers/discovery/long_reads/tandem.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "libsignal/sequence/edit_distance.hpp"

namespace svsignal {
namespace {

/// What is left of errors in the consensus of a few noisy reads.
constexpr double max_copy_divergence = 0.1;

/// The original of which `bases`, inserted at `place`, are one copy.
std::optional<Region> copied_flank(std::string_view bases, const Breakend& place, const Reference& reference) {
    constexpr Position word_bp = 16;
    // How far the errors left in a consensus shift its bases against the reference.
    constexpr Position drift_bp = 30;
    constexpr double max_repeat_divergence = 0.3;
    const Position length = std::ssize(bases);
    const ContigId contig = place.contig;
    const Position cut = place.position;
    // The copy runs from the cut to the end of the original, and then from its start.
    const std::string ahead = reference.bases({contig, cut - drift_bp, cut + length + drift_bp});
    Position followed_bp = 0;
    for (Position at = 0; at + word_bp <= length; ++at) {
        const std::size_t found =
            std::string_view(ahead).substr(at, word_bp + 2 * drift_bp).find(bases.substr(at, word_bp));
        if (found != std::string_view::npos) followed_bp = at + static_cast<Position>(found) + word_bp - drift_bp;
    }
    const Position end = cut + std::clamp<Position>(followed_bp, 0, length);
    const Region original{contig, end - length, end};
    if (reference.contigs().clamp(original) != original) return std::nullopt;
    const std::string unit = reference.bases(original);
    const std::string rotated = unit.substr(cut - original.start) + unit.substr(0, cut - original.start);
    // Its two ends tell, and are quick to compare however long it is.
    const Position end_bp = std::min(length, min_duplication_bp);
    const auto recurs_at = [&](Position start) {
        return std::ranges::all_of(std::array{Position{0}, length - end_bp}, [&](Position offset) {
            return are_alike(unit.substr(offset, end_bp),
                             reference.bases({contig, start + offset, start + offset + end_bp}), max_repeat_divergence);
        });
    };
    if (!are_alike(bases, rotated, max_copy_divergence) || recurs_at(end) || recurs_at(original.start - length)) {
        return std::nullopt;
    }
    return original;
}

}  // namespace

std::optional<Region> copied_unit(const Junction& insertion, const Reference& reference, Position min_unit_bp) {
    const std::string_view bases = insertion.inserted;
    for (Position copies = 1; std::ssize(bases) / copies >= min_unit_bp; ++copies) {
        const std::size_t unit_bp = bases.size() / copies;
        // The start of the last copy is a quick test, which nearly every other insertion fails.
        const std::string_view first = bases.substr(0, unit_bp);
        const std::string_view last = bases.substr(bases.size() - unit_bp);
        if (!are_alike(first.substr(0, min_duplication_bp), last.substr(0, min_duplication_bp), max_reading_divergence))
            continue;
        const auto unit = copied_flank(first, insertion.first, reference);
        const bool is_periodic =
            unit && are_alike(bases.substr(unit_bp), bases.substr(0, bases.size() - unit_bp), max_copy_divergence);
        if (is_periodic) return unit;
    }
    return std::nullopt;
}

std::optional<int> tandem_copies(const Region& unit, const SignatureIndex& signatures) {
    struct Passage {
        int copies = 1;
        bool leads_in = false;
        bool leads_out = false;
    };
    std::map<decltype(Signature().read()), Passage> by_read;
    for (const Signature* gain : signatures.gains_in(unit.padded(signature_reach_bp))) {
        const Signature& signature = *gain;
        const std::optional<int> added = added_copies(signature, unit);
        if (!added) continue;
        Passage& passage = by_read[signature.read()];
        passage.copies += *added;
        passage.leads_in |= signature.aligned.start < unit.start - min_tail_bp;
        passage.leads_out |= signature.aligned.end > unit.end + min_tail_bp;
    }
    std::map<int, int, std::greater<>> reads_by_copies;
    for (const auto& [read, passage] : by_read) {
        if (passage.leads_in && passage.leads_out) ++reads_by_copies[passage.copies];
    }
    if (reads_by_copies.empty()) return std::nullopt;
    return std::ranges::max_element(reads_by_copies, {}, [](const auto& entry) { return entry.second; })->first;
}

}  // namespace svsignal
