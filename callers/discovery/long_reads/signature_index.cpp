#include "callers/discovery/long_reads/signature_index.hpp"

#include <algorithm>

namespace svsignal {
namespace {

/// Before a cut, and again after it: several times what a consensus uses.
constexpr std::ptrdiff_t max_tails_each_way = 64;

std::pair<ContigId, Position> place_of(const Signature* signature) {
    return {signature->junction.first.contig, signature->junction.first.position};
}

Cluster::const_iterator first_from(const Cluster& sorted, ContigId contig, Position position) {
    return std::ranges::lower_bound(sorted, std::pair(contig, position), {}, place_of);
}

void add_tails_near(const Breakend& cut, const Cluster& sorted, Cluster& found) {
    const auto middle = first_from(sorted, cut.contig, cut.position);
    std::copy_if(middle - std::min(max_tails_each_way, middle - sorted.begin()),
                 middle + std::min(max_tails_each_way, sorted.end() - middle), std::back_inserter(found),
                 [&](const Signature* tail) { return tail->junction.first.is_near(cut, max_tails_apart_bp); });
}

}  // namespace

SignatureIndex::SignatureIndex(std::span<const Signature> signatures) {
    for (const Signature& signature : signatures) {
        if (signature.kind == SignatureKind::gain) gains_.push_back(&signature);
        if (signature.kind == SignatureKind::tail)
            (signature.junction.first.side == Side::left ? left_tails_ : right_tails_).push_back(&signature);
    }
    for (Cluster* const sorted : {&gains_, &left_tails_, &right_tails_})
        std::ranges::stable_sort(*sorted, {}, place_of);
}

Cluster SignatureIndex::tails_beside(const Signature& gain) const {
    Cluster tails;
    add_tails_near(gain.junction.first, left_tails_, tails);
    add_tails_near(gain.junction.second, right_tails_, tails);
    std::ranges::sort(tails);
    return tails;
}

std::span<const Signature* const> SignatureIndex::gains_in(const Region& region) const {
    return {first_from(gains_, region.contig, region.start), first_from(gains_, region.contig, region.end)};
}

}  // namespace svsignal
