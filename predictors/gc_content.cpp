#include "predictors/gc_content.hpp"

namespace svsignal {

BinContent content_of(std::string_view bases) {
    // Reads align across a few ambiguity codes, but not across a gap in the assembly.
    constexpr Position bases_per_tolerated_unknown = 20;
    const Position unknown = std::count(bases.begin(), bases.end(), 'N');
    const Position known = std::ssize(bases) - unknown;
    if (known == 0) return {};
    // Of A, C, G, T and N, only C and G end in two set bits. A branch here would be mispredicted half the time.
    Position strong = 0;
    for (const char base : bases) strong += static_cast<int>((base & 3) == 3);
    return {.gc_percent = static_cast<std::uint8_t>((100 * strong + known / 2) / known),
            .is_known = unknown * bases_per_tolerated_unknown <= std::ssize(bases)};
}

BinContent GcContent::at(ContigId contig, Position position) const {
    const Position start = position / page_bp * page_bp;
    const Region page{contig, start, start + page_bp};
    std::unique_lock lock(mutex_);
    auto found = pages_.find(page);
    if (found == pages_.end()) {
        // Two threads may now read the same page, which costs less than all waiting for one.
        lock.unlock();
        const std::string bases = reference_.bases(reference_.contigs().clamp(page));
        std::vector<BinContent> bins;
        for (std::size_t offset = 0; offset < bases.size(); offset += depth_bin_bp) {
            bins.push_back(content_of(std::string_view(bases).substr(offset, depth_bin_bp)));
        }
        lock.lock();
        found = pages_.try_emplace(page, std::move(bins)).first;
    }
    return found->second.at((position - start) / depth_bin_bp);
}

}  // namespace svsignal
