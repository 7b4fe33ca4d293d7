#include "callers/discovery/long_reads/clustering.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <unordered_set>

#include "callers/discovery/long_reads/thinning.hpp"
#include "callers/evidence/long_reads/collection.hpp"

namespace svsignal {
namespace {

/// A signature's rank as a centre is judged on so many of its neighbours, which bounds the cost in a cohort.
constexpr std::size_t max_compared_neighbours = 200;

Position start_of(const Signature& signature) {
    const Junction& junction = signature.junction;
    return signature.kind == SignatureKind::gain ? std::min(junction.first.position, junction.second.position)
                                                 : junction.first.position;
}

Position end_of(const Signature& signature) { return std::max(start_of(signature), signature.junction.first.position); }

using Signatures = std::span<const Signature* const>;

/// Those of `sorted` that lie near enough to be one allele with `centre`.
Signatures neighbours_of(const Signature& centre, Signatures sorted) {
    const auto start = [](const Signature* one) { return start_of(*one); };
    // A step back starts as far before its end as it is long, and two of one allele are about as long.
    const Position longest_bp = centre.kind == SignatureKind::gain ? centre.length() + signature_reach_bp : 0;
    return {std::ranges::lower_bound(sorted, start_of(centre) - signature_reach_bp - longest_bp, {}, start),
            std::ranges::upper_bound(sorted, end_of(centre) + signature_reach_bp, {}, start)};
}

double closeness(const Signature& centre, Signatures others, const SignatureDistance& measure) {
    // Steep, so that a length that reads agree on outranks one that lies midway between two alleles.
    constexpr double decay = 5;
    const std::size_t stride = others.size() / max_compared_neighbours + 1;
    double sum = 0;
    for (std::size_t index = 0; index < others.size(); index += stride) {
        if (const auto apart = measure(centre, *others[index])) sum += std::exp(-decay * *apart);
    }
    return sum * static_cast<double>(stride);
}

Cluster gather(const Signature& centre, Signatures open, const SignatureDistance& measure) {
    std::vector<std::pair<double, const Signature*>> near;
    for (const Signature* other : open) {
        const auto apart = other == &centre ? std::optional(-1.0) : measure(centre, *other);
        if (apart) near.emplace_back(*apart, other);
    }
    std::ranges::sort(near);
    Cluster cluster;
    std::set<decltype(centre.read())> reads;
    for (const auto& [apart, signature] : near) {
        // A read passes the junction of a tandem duplication once for each extra copy.
        if (reads.insert(signature->read()).second || signature->is_split) cluster.push_back(signature);
    }
    return cluster;
}

void cluster_partition(Signatures partition, const SignatureDistance& measure, std::vector<Cluster>& clusters) {
    std::vector<std::pair<double, const Signature*>> centres;
    for (const Signature* centre : partition)
        centres.emplace_back(-closeness(*centre, neighbours_of(*centre, partition), measure), centre);
    std::ranges::sort(centres);
    std::unordered_set<const Signature*> taken;
    for (const auto& [rank, centre] : centres) {
        if (taken.contains(centre)) continue;
        Cluster open;
        std::ranges::copy_if(neighbours_of(*centre, partition), std::back_inserter(open),
                             [&](const Signature* other) { return !taken.contains(other); });
        const Cluster& cluster = clusters.emplace_back(gather(*centre, open, measure));
        taken.insert(cluster.begin(), cluster.end());
    }
}

double deviation(const Cluster& cluster, const std::function<Position(const Signature&)>& value) {
    double sum = 0;
    double squares = 0;
    for (const Signature* signature : cluster) {
        const auto offset = static_cast<double>(value(*signature) - value(*cluster.front()));
        sum += offset;
        squares += offset * offset;
    }
    const auto count = static_cast<double>(cluster.size());
    return std::sqrt(std::max(0.0, squares - sum * sum / count) / (count - 1));
}

}  // namespace

std::vector<Signature> signatures_around(const Window& window, InputKind kind) {
    const Cohort& cohort = window.cohort();
    const Region region = window.surroundings().padded(signature_reach_bp);
    std::vector<Signature> signatures;
    for (const std::size_t sample : cohort.samples_of(kind)) {
        const Store& store = cohort[sample].store;
        const std::vector<EvidenceRead> reads = store.evidence(region);
        std::ranges::move(collect_signatures(examined_reads(reads, store), reads, region, cohort, sample),
                          std::back_inserter(signatures));
    }
    // Ties are settled by this order, which must not depend on the end of a junction from which it was seen.
    std::ranges::sort(signatures, {}, [](const Signature& one) {
        return std::tuple(one.read(), one.ordinal, one.junction.first.side);
    });
    return signatures;
}

std::vector<Cluster> cluster_signatures(std::span<const Signature> signatures,
                                        const SignatureDistance& distance_between) {
    std::vector<const Signature*> sorted;
    for (const Signature& signature : signatures) sorted.push_back(&signature);
    const auto group_of = [](const Signature* one) { return std::pair(one->kind, one->junction.first.contig); };
    std::ranges::sort(sorted, {}, [&](const Signature* one) { return std::tuple(group_of(one), start_of(*one), one); });
    std::vector<Cluster> clusters;
    for (auto first = sorted.begin(), last = first; first != sorted.end(); first = last) {
        for (Position reach = end_of(**first); last != sorted.end(); reach = std::max(reach, end_of(**last++))) {
            if (group_of(*last) != group_of(*first) || start_of(**last) > reach + signature_reach_bp) break;
        }
        cluster_partition({first, last}, distance_between, clusters);
    }
    return clusters;
}

double confidence_score(const Cluster& cluster) {
    constexpr std::size_t max_counted_reads = 80;
    constexpr double bonus = 1.0 / 8;
    constexpr Position span_of_link_bp = 500;
    const auto reads = static_cast<double>(std::min(cluster.size(), max_counted_reads));
    if (cluster.size() < 2) return reads;
    const bool has_length = cluster.front()->length() > 0;
    const auto span_bp = static_cast<double>(has_length ? cluster.front()->length() : span_of_link_bp);
    const auto agreement = [&](const auto& value) { return 1 - std::min(1.0, deviation(cluster, value) / span_bp); };
    const auto extent = [&](const Signature& one) { return has_length ? one.length() : one.junction.second.position; };
    return reads * (1 + bonus * agreement(start_of) + bonus * agreement(extent));
}

std::vector<Witness> witnesses_of(const Cluster& cluster) {
    std::map<std::size_t, std::set<std::uint64_t>> reads;
    for (const Signature* signature : cluster) reads[signature->sample].insert(signature->fragment);
    std::vector<Witness> all;
    all.reserve(reads.size());
    for (const auto& [sample, fragments] : reads) all.push_back({sample, static_cast<int>(fragments.size())});
    std::vector<Witness> best;
    add_witnesses(best, all);
    return best;
}

}  // namespace svsignal
