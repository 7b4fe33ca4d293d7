#include "callers/samples/pileups.hpp"

#include <algorithm>

#include "libsignal/sequence/kmers.hpp"

namespace svsignal {
namespace {

/// More than the extra copies of a duplication give, relative to the sample's depth.
constexpr double max_depth_ratio = 4;
/// These depths give a genotype all the certainty that it can have. Of short reads, only some tell the alleles apart.
constexpr double least_long_read_depth = 100;
constexpr double least_short_read_depth = 250;
/// In an amplicon, the errors of long reads make the more candidates the deeper it is.
constexpr double most_long_read_depth = 1000;

}  // namespace

double reads_over(const Store& store, const Breakend& place) {
    const std::vector<Span> spans = store.spans({place.contig, place.position - 1, place.position + 1});
    if (store.sample().kind != InputKind::short_reads) return static_cast<double>(spans.size());
    KmerTable outer_ends(spans.size());
    for (const Span& span : spans) outer_ends.insert(scramble(span.start) + span.fragment_bp);
    return static_cast<double>(outer_ends.size());
}

double examined_share(const Sample& sample, double reads) {
    // Each contig is a haplotype of its own, so none is spared.
    if (sample.kind == InputKind::assembly) return 1;
    const double examined =
        sample.kind == InputKind::long_reads
            ? std::clamp(max_depth_ratio * sample.depth, least_long_read_depth, most_long_read_depth)
            : std::max(max_depth_ratio * sample.depth, least_short_read_depth);
    return examined / std::max(reads, examined);
}

bool is_examined(std::uint64_t fragment, double share) {
    constexpr int lot_bits = 32;
    const std::uint64_t lot = scramble(scramble(fragment)) >> (64 - lot_bits);
    return static_cast<double>(lot) < share * static_cast<double>(std::uint64_t{1} << lot_bits);
}

}  // namespace svsignal
