#include "callers/evidence/long_reads/signature.hpp"

#include <algorithm>
#include <cmath>

#include "callers/variant.hpp"
#include "libsignal/genome/bases.hpp"

namespace svsignal {
namespace {

/// Aligners place one event this differently in a repeat.
constexpr Position place_slack_bp = 500;
/// Beyond that, a copy may be inserted anywhere along its original, and a deletion slide between two mobile elements.
constexpr Position max_gain_slide_bp = signature_reach_bp - place_slack_bp;
constexpr Position max_loss_slide_bp = 1000;

/// How much two readings of one length differ: by errors, and by gaps too short to be kept.
double length_slack_bp(Position length, double error_rate) {
    constexpr double least_bp = 5;
    constexpr double most_bp = 2000;
    constexpr double share_without_errors = 0.04;
    constexpr double share_per_error_rate = 2.5;
    const double share = share_without_errors + share_per_error_rate * error_rate;
    return std::min(most_bp, least_bp + share * static_cast<double>(length));
}

/// The part of the allowed distance that lies between the places of two losses or gains.
double shift_share(const Signature& a, const Signature& b) {
    const Position length = std::min(a.length(), b.length());
    if (a.kind == SignatureKind::loss) {
        return static_cast<double>(std::abs(a.junction.first.position - b.junction.first.position)) /
               static_cast<double>(place_slack_bp + std::min(length, max_loss_slide_bp));
    }
    const auto [a_start, a_end] = std::minmax(a.junction.first.position, a.junction.second.position);
    const auto [b_start, b_end] = std::minmax(b.junction.first.position, b.junction.second.position);
    return static_cast<double>(std::max<Position>({0, a_start - b_end, b_start - a_end})) /
           static_cast<double>(place_slack_bp + std::min(length, max_gain_slide_bp));
}

double shift_share(const Breakend& a, const Breakend& b) {
    const Position doubt_bp = std::max(a.range().length(), b.range().length());
    return static_cast<double>(std::abs(a.position - b.position)) / static_cast<double>(place_slack_bp + doubt_bp);
}

bool is_same_side(const Breakend& a, const Breakend& b) { return a.contig == b.contig && a.side == b.side; }

}  // namespace

Position Signature::length() const {
    if (!is_collinear()) return 0;
    return std::abs(std::ssize(junction.inserted) - junction.span().length());
}

bool Signature::is_open_ended() const {
    // A gap lies anywhere along its original. One of a longer unit is a duplication, whose copies are counted anyway.
    const Position margin_bp = min_tail_bp + std::min(std::ssize(junction.inserted), min_duplication_bp);
    const auto [start, end] = std::minmax(junction.first.position, junction.second.position);
    return kind == SignatureKind::gain && (aligned.start > start - margin_bp || aligned.end < end + margin_bp);
}

Junction replacing(const Region& region, std::string bases) {
    return {{region.contig, region.start, Side::left}, {region.contig, region.end, Side::right}, std::move(bases)};
}

Signature signature_of(const Junction& junction) {
    if (junction.first.contig != junction.second.contig || junction.first.side == junction.second.side) {
        return {.kind = SignatureKind::link, .junction = in_order(junction)};
    }
    Signature signature{.junction = junction.first.side == Side::left ? junction : junction.reversed()};
    const bool gains = std::ssize(junction.inserted) > signature.junction.span().length();
    signature.kind = gains ? SignatureKind::gain : SignatureKind::loss;
    return signature;
}

bool is_scaffold_gap(const Signature& signature, std::string_view around) {
    // Bases that the store lacks are N too, but then the flanks are as well.
    const bool has_flanks = !around.empty() && (around.front() != 'N' || around.back() != 'N');
    if (!signature.is_collinear() || !has_flanks || !has_scaffold_gap(around)) return false;
    const Junction& junction = signature.junction;
    const Position known_bp = std::ssize(junction.inserted) - std::ranges::count(junction.inserted, 'N');
    return known_bp - std::max<Position>(0, junction.span().length()) < min_variant_bp;
}

void add_inversion(const Region& inverted, Position ordinal, std::vector<Signature>& found) {
    const auto [contig, start, end] = inverted;
    for (const Side side : {Side::left, Side::right}) {
        found.emplace_back(signature_of({{contig, start, side}, {contig, end, side}})).ordinal = ordinal;
    }
}

std::optional<double> distance(const Signature& a, const Signature& b) {
    const Junction& one = a.junction;
    const Junction& other = b.junction;
    if (a.kind != b.kind || !is_same_side(one.first, other.first) || !is_same_side(one.second, other.second)) {
        return std::nullopt;
    }
    std::array terms{shift_share(one.first, other.first), shift_share(one.second, other.second)};
    if (a.is_collinear()) {
        const double slack_bp = length_slack_bp(std::max(a.length(), b.length()), std::max(a.error_rate, b.error_rate));
        const auto doubt_bp = static_cast<double>(one.first.range().length() + one.second.range().length());
        terms = {shift_share(a, b), static_cast<double>(std::abs(a.length() - b.length())) / (slack_bp + doubt_bp)};
    }
    if (std::max(terms[0], terms[1]) > 1) return std::nullopt;
    return terms[0] + terms[1];
}

std::optional<int> added_copies(const Signature& gain, const Region& unit) {
    const Region place = unit.padded(place_slack_bp);
    if (gain.kind != SignatureKind::gain || unit.length() <= 0) return std::nullopt;
    for (const Breakend& cut : {gain.junction.first, gain.junction.second}) {
        if (!place.contains(cut.contig, cut.position)) return std::nullopt;
    }
    const Position copies = (gain.length() + unit.length() / 2) / unit.length();
    const auto surplus_bp = static_cast<double>(std::abs(gain.length() - copies * unit.length()));
    if (copies == 0 || surplus_bp > length_slack_bp(gain.length(), gain.error_rate)) return std::nullopt;
    return static_cast<int>(copies);
}

double error_rate_of(const Sample& sample, std::uint16_t library) {
    // That of the noisiest reads in use; a higher count comes from the variants in a small slice.
    constexpr double max_error_rate = 0.12;
    if (sample.kind == InputKind::assembly) return 0;
    const double measured = sample.libraries[library].error_rate;
    return measured > 0 ? std::min(measured, max_error_rate) : max_error_rate;
}

std::string haplotype_of(const Junction& junction, const Region& window, const Reference& reference) {
    return reference.bases({window.contig, window.start, junction.first.position}) + junction.inserted +
           reference.bases({window.contig, junction.second.position, window.end});
}

}  // namespace svsignal
