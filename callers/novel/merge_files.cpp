#include "callers/novel/merge_files.hpp"

#include <algorithm>

#include "assembler/cohort/sample_assembly.hpp"
#include "callers/novel/placement.hpp"
#include "libsignal/error.hpp"
#include "libsignal/io/overwriting.hpp"
#include "libsignal/io/table_cell.hpp"
#include "libsignal/io/text_writer.hpp"
#include "libsignal/parallel.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

std::string supercontig_name(std::size_t index) { return fmt::format("supercontig{}", index + 1); }
std::size_t segment_name(Step step) { return node_of(step) + 1; }
char sign_of(Step step) { return is_reversed(step) ? '-' : '+'; }

void write_supercontigs(const Merge& merge, const fs::path& path) {
    TextWriter file(path);
    for (std::size_t index = 0; index < merge.supercontigs.size(); ++index) {
        const GraphPath& supercontig = merge.supercontigs[index];
        file.print(">{} length={} confidence={:.2f}\n{}\n", supercontig_name(index), supercontig.bases.size(),
                   supercontig.confidence, supercontig.bases);
    }
    file.finish();
}

void write_gfa(const ColouredGraph& graph, const fs::path& path) {
    TextWriter file(path);
    file.write("H\tVN:Z:1.0\n");
    for (std::size_t unitig = 0; unitig < graph.unitigs.size(); ++unitig) {
        file.print("S\t{}\t{}\tDP:f:{:.1f}\n", unitig + 1, graph.unitigs[unitig].bases, graph.unitigs[unitig].depth);
    }
    for (Step from = 0; from < forward_step(graph.unitigs.size()); ++from) {
        for (const Step to : graph.links.after(from)) {
            // The same link on the other strand is implied.
            if (from > turned(to)) continue;
            file.print("L\t{}\t{}\t{}\t{}\t{}M\n", segment_name(from), sign_of(from), segment_name(to), sign_of(to),
                       graph.k - 1);
        }
    }
    file.finish();
}

/// Bandage paints a node as its `Colour` column says, and offers the other columns as labels.
void write_colours(const Merge& merge, const fs::path& path) {
    constexpr std::array palette{"#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"};
    const std::size_t none = merge.supercontigs.size();
    std::vector<std::size_t> owners(merge.graph.unitigs.size(), none);
    for (std::size_t index = 0; index < none; ++index) {
        for (const Step step : merge.supercontigs[index].steps) {
            owners[node_of(step)] = std::min(owners[node_of(step)], index);
        }
    }
    TextWriter file(path);
    file.write("Name,Colour,Supercontig,Samples,Entropy\n");
    for (std::size_t index = 0; index < owners.size(); ++index) {
        const ColouredUnitig& unitig = merge.graph.unitigs[index];
        const std::size_t owner = owners[index];
        file.print("{},{},{},{},{:.2f}\n", index + 1, owner == none ? "#BBBBBB" : palette[owner % palette.size()],
                   owner == none ? "" : supercontig_name(owner), unitig.holdings.size(),
                   dinucleotide_entropy(unitig.bases));
    }
    file.finish();
}

void write_presence(const Merge& merge, const fs::path& path) {
    TextWriter file(path);
    file.write("supercontig");
    for (const std::string& sample : merge.samples) file.print("\t{}", table_cell(sample));
    for (std::size_t index = 0; index < merge.supercontigs.size(); ++index) {
        file.print("\n{}", supercontig_name(index));
        for (const int percent : presence_on(merge.supercontigs[index], merge.graph)) file.print("\t{}", percent);
    }
    file.write("\n");
    file.finish();
}

}  // namespace

void write_sample_contigs(const Cohort& cohort, const StrayReadOptions& options, const fs::path& folder,
                          const Observer& observer) {
    for_each_index(cohort.size(), [&](std::size_t sample) {
        const Store& store = cohort[sample].store;
        const std::string& name = store.sample().name;
        if (name.find('/') != std::string::npos) {
            throw Error("{}: the sample '{}' cannot name a file; extract it again with --sample", store.path().string(),
                        name);
        }
        TextWriter file(folder / (name + ".fa"));
        int number = 0;
        for (const std::string& bases : assemble_fragments(stray_reads(store, options, observer), observer)) {
            file.print(">contig{}\n{}\n", ++number, bases);
        }
        file.finish();
    });
}

void write_merge(const Merge& merge, const fs::path& folder) {
    write_supercontigs(merge, folder / supercontigs_name);
    write_gfa(merge.graph, folder / "graph.gfa");
    write_colours(merge, folder / "colours.csv");
    write_presence(merge, folder / "presence.tsv");
}

void write_placements(const Merge& merge, const Cohort& cohort, const fs::path& folder) {
    const Contigs& contigs = cohort.reference().contigs();
    const Placer placer(merge.sequences());
    std::vector<std::vector<Placement>> by_contig(contigs.size());
    for_each_index(contigs.size(), [&](std::size_t contig) {
        by_contig[contig] = placer.place(cohort, cohort.extent(contig_at(contig)));
    });

    std::vector<std::string> rows(merge.supercontigs.size());
    for (const std::vector<Placement>& placements : by_contig) {
        for (const Placement& placement : placements) {
            const Region& region = placement.variant.region;
            for (const std::size_t supercontig : placement.supercontigs) {
                rows[supercontig] += fmt::format("{}\t{}\t{}\t{}\n", supercontig_name(supercontig),
                                                 placement.has_both_ends() ? "both-ends" : "one-end",
                                                 table_cell(contigs[region.contig].name), region.start);
            }
        }
    }
    TextWriter file(folder / "placements.tsv");
    file.write("supercontig\tplaced\tcontig\tposition\n");
    for (std::size_t index = 0; index < rows.size(); ++index) {
        file.write(rows[index].empty() ? supercontig_name(index) + "\tunplaced\t.\t.\n" : rows[index]);
    }
    file.finish();
}

std::vector<std::string> read_supercontigs(const fs::path& folder) {
    if (!fs::exists(folder / supercontigs_name)) {
        throw Error("{}: holds no {}; give the folder that 'svsignal novel' wrote", folder.string(), supercontigs_name);
    }
    protect_input(folder / supercontigs_name);
    return read_sequences(folder / supercontigs_name);
}

}  // namespace svsignal
