#include "callers/discovery/long_reads/spelling.hpp"

#include <algorithm>

#include "assembler/consensus/consensus.hpp"
#include "callers/evidence/long_reads/realignment.hpp"
#include "libsignal/genome/bases.hpp"
#include "libsignal/sequence/edit_distance.hpp"

namespace svsignal {
namespace {

/// More readings no longer improve a consensus of noisy reads.
constexpr std::size_t max_readings = 16;

bool is_known(std::string_view bases) { return bases.find('N') == std::string_view::npos; }

Junction precise_insertion(Junction junction, const Reference& reference) {
    junction.is_precise = true;
    return as_insertion(std::move(junction), reference);
}

/// The tail along the reference's strand, with the reference's bases from the end of `window` on that side.
Reading reading_of(const Signature& tail, const Region& window, const Reference& reference) {
    const Breakend& cut = tail.junction.first;
    if (cut.side == Side::left) {
        return {reference.bases({cut.contig, window.start, cut.position}) + tail.junction.inserted, AnchoredAt::start};
    }
    return {reverse_complement(tail.junction.inserted) + reference.bases({cut.contig, cut.position, window.end}),
            AnchoredAt::end};
}

/// The longest first.
std::vector<Reading> readings_of(const Cluster& tails, const Region& window, const Reference& reference) {
    const auto length_of = [&](const Signature* tail) {
        const Breakend& cut = tail->junction.first;
        return std::ssize(tail->junction.inserted) +
               (cut.side == Side::left ? cut.position - window.start : window.end - cut.position);
    };
    Cluster longest = tails;
    std::ranges::stable_sort(longest, std::greater(), length_of);
    std::vector<Reading> readings;
    for (const Signature* tail : longest) {
        if (readings.size() == max_readings) break;
        const bool is_inside = window.interval().contains(tail->junction.first.position);
        if (is_inside && is_known(tail->junction.inserted)) readings.push_back(reading_of(*tail, window, reference));
    }
    return readings;
}

/// The sample's bases in place of a stretch that holds the cuts and flanks of the most central signatures.
Junction consensus_across(const Cluster& cluster, const Cluster& tails, const Reference& reference) {
    // Few suffice where two seldom have an error at one base.
    constexpr double max_accurate_error_rate = 0.02;
    constexpr std::size_t max_accurate_readings = 7;
    const std::size_t wanted =
        cluster.front()->error_rate > max_accurate_error_rate ? max_readings : max_accurate_readings;
    Cluster known;
    for (const Signature* signature : cluster) {
        if (known.size() < wanted && is_known(signature->with_flanks.inserted)) known.push_back(signature);
    }
    if (known.empty()) known = {cluster.front()};
    Region window = known.front()->with_flanks.first.range();
    for (const Signature* signature : known) {
        const Junction& own = signature->with_flanks;
        window.start = std::min({window.start, own.first.position, own.second.position});
        window.end = std::max({window.end, own.first.position, own.second.position});
    }
    // The cuts of a split read need room to move.
    constexpr Position margin_bp = 30;
    window = reference.contigs().clamp(window.padded(margin_bp));
    std::vector<Reading> readings;
    for (const Signature* signature : known) {
        readings.push_back({haplotype_of(signature->with_flanks, window, reference)});
    }
    std::ranges::move(readings_of(tails, window, reference), std::back_inserter(readings));
    readings.resize(std::min(readings.size(), wanted));
    return replacing(window, polished(readings.front().bases, readings));
}

}  // namespace

Junction spell_deletion(const Cluster& losses, const Reference& reference) {
    const Signature& centre = *losses.front();
    Cluster gapped;
    std::ranges::remove_copy_if(losses, std::back_inserter(gapped), &Signature::is_split);
    if (gapped.empty()) return centre.junction;
    const GapFit fit = fit_one_gap(consensus_across(gapped, {}, reference), reference);
    return fit.is_close && distance(signature_of(fit.junction), centre) ? fit.junction : centre.junction;
}

Junction spell_insertion(const Cluster& gains, const Cluster& tails, const Reference& reference) {
    const GapFit fit = fit_one_gap(consensus_across(gains, tails, reference), reference);
    const bool is_gain = signature_of(fit.junction).kind == SignatureKind::gain;
    return precise_insertion(is_gain ? fit.junction : gains.front()->junction, reference);
}

Junction bridge_tails(const Cluster& left, const Cluster& right, const Reference& reference) {
    // Longer than an Alu, so that one cannot feign an overlap.
    constexpr std::size_t min_overlap_bp = 500;
    constexpr double max_overlap_divergence = 0.25;
    // Holds the cuts of nearly all tails of one event.
    constexpr Position margin_bp = 150;
    const Region window = reference.contigs().clamp(left.front()->junction.first.range().padded(margin_bp));
    const auto consensus = [](const std::vector<Reading>& readings) {
        return readings.empty() ? std::string() : polished(readings.front().bases, readings);
    };
    std::vector<Reading> starts = readings_of(left, window, reference);
    const std::vector<Reading> ends = readings_of(right, window, reference);
    const std::string start = consensus(starts);
    const std::string end = consensus(ends);
    const auto overlap = start.size() < min_overlap_bp
                             ? std::nullopt
                             : locate(start.substr(start.size() - min_overlap_bp), end, max_overlap_divergence);
    if (overlap && std::ssize(start) + std::ssize(end) - overlap->end > window.length()) {
        starts.insert(starts.end(), ends.begin(), ends.end());
        const Junction whole = replacing(window, polished(start + end.substr(overlap->end), starts));
        return precise_insertion(fit_one_gap(whole, reference).junction, reference);
    }
    // Both lose the flanks that they were given.
    const Position cut = left.front()->junction.first.position;
    const Position resumed = right.front()->junction.first.position;
    const std::string known_start = start.substr(std::min<std::size_t>(start.size(), cut - window.start));
    Junction junction = replacing({window.contig, cut, resumed}, known_start);
    junction.inserted += end.substr(0, std::max<Position>(0, std::ssize(end) - (window.end - resumed)));
    junction.gap_at = known_start.size();
    return precise_insertion(std::move(junction), reference);
}

}  // namespace svsignal
