#include "assembler/local/read_selection.hpp"

#include <algorithm>

#include "assembler/local/overlap.hpp"

namespace svsignal {

ReadSelection select_reads(std::span<const AssemblyRead> reads, const AssemblyOptions& options) {
    std::vector<std::uint32_t> wanted;
    for (std::uint32_t index = 0; index < reads.size(); ++index) {
        if (!options.pruning.drops_read || !options.pruning.drops_read(reads[index])) wanted.push_back(index);
    }

    if (wanted.size() > options.max_reads) options.observer.over_budget("reads at a locus", 1);
    ReadSelection selection;
    const std::size_t count = std::min(wanted.size(), options.max_reads);
    selection.reads.reserve(count);
    for (std::size_t rank = 0; rank < count; ++rank) {
        const std::uint32_t index = wanted[rank * wanted.size() / count];
        const AssemblyRead& read = reads[index];
        const std::string_view good = without_poor_tails(read.bases);
        if (std::ssize(good) < first_kmer_size) continue;

        AssemblyRead kept{std::string(good), read.fragment, read.placement, read.mapping_quality};
        for (char& base : kept.bases) {
            if (code_of(base) == unknown_base) base = 'n';
        }
        kept.placement.start += good.data() - read.bases.data();
        kept.placement.end -= (read.bases.data() + read.bases.size()) - (good.data() + good.size());
        selection.reads.push_back(std::move(kept));
        selection.origins.push_back(index);
    }
    return selection;
}

}  // namespace svsignal
