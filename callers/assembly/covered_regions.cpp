#include "callers/assembly/covered_regions.hpp"

#include "callers/evidence/long_reads/trust.hpp"
#include "libsignal/io/text_writer.hpp"
#include "libsignal/track/region_set.hpp"

namespace svsignal {

void write_covered_regions(const Store& assembly, const std::filesystem::path& output) {
    const Contigs& contigs = assembly.contigs();
    std::vector<RegionSet> by_haplotype(assembly.sample().libraries.size());
    for (std::size_t index = 0; index < contigs.size(); ++index) {
        const ContigId contig = contig_at(index);
        for (const Span& span : assembly.spans(contigs.whole(contig), Piles::whole)) {
            if (!is_placed(span.mapping, span.end - span.start, InputKind::assembly)) continue;
            by_haplotype[span.library].add({contig, span.start, span.end});
        }
    }
    RegionSet covered = by_haplotype.empty() ? RegionSet() : RegionSet::whole(contigs);
    for (const RegionSet& own : by_haplotype) covered = covered.intersected_with(own);
    TextWriter file(output);
    for (const auto& [contig, start, end] : covered.regions()) {
        file.print("{}\t{}\t{}\n", contigs[contig].name, start, end);
    }
    file.finish();
}

}  // namespace svsignal
