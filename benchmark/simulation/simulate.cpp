#include "benchmark/simulation/simulate.hpp"

#include <algorithm>

#include "benchmark/simulation/given_haplotypes.hpp"
#include "benchmark/simulation/truth.hpp"
#include "libsignal/error.hpp"
#include "libsignal/io/output_folder.hpp"
#include "libsignal/io/overwriting.hpp"
#include "libsignal/io/text_writer.hpp"
#include "libsignal/mapping/map_reads.hpp"

namespace svsignal::simulation {
namespace {

namespace fs = std::filesystem;

/// Mates further apart than this many deviations above the mean fragment are not a proper pair.
constexpr Position proper_pair_deviations = 4;

using Haplotypes = std::array<std::vector<std::string>, 2>;

int max_fragment_bp(const ReadOptions& reads) {
    if (reads.kind != MappingPreset::short_reads) return 0;
    return static_cast<int>(reads.fragment_bp + proper_pair_deviations * reads.fragment_deviation_bp);
}

void write_fastq(const TemplateSource& source, const fs::path& path) {
    TextWriter fastq(path);
    for (RawTemplate reads = source(); !reads.empty(); reads = source()) {
        for (const RawRead& read : reads) fastq.print("@{}\n{}\n+\n{}\n", read.name, read.bases, read.qualities);
    }
    fastq.finish();
}

void write_reads(const ReadMapper& mapper, Haplotypes haplotypes, const std::string& sample, const Options& options,
                 const fs::path& folder) {
    std::vector<std::string>& chromosomes = haplotypes[0];
    std::ranges::move(haplotypes[1], std::back_inserter(chromosomes));
    const Random random(options.seed, sample);
    map_templates(mapper, draw_reads(chromosomes, options.reads, random), sample, folder / (sample + ".bam"));
    if (options.write_fastq)
        write_fastq(draw_reads(chromosomes, options.reads, random), folder / (sample + ".fastq.gz"));
}

void write_assembly(const ReadMapper& mapper, const Haplotypes& haplotypes, const std::string& sample,
                    const Options& options, const fs::path& folder) {
    for (std::size_t side = 0; side < haplotypes.size(); ++side) {
        const std::string name = fmt::format("{}.hap{}", sample, side + 1);
        std::vector<Sequence> contigs = draw_contigs(haplotypes[side], options.reads, Random(options.seed, name));
        write_fasta(contigs, folder / (name + ".fa"));
        auto next = contigs.begin();
        const auto source = [&] {
            if (next == contigs.end()) return RawTemplate();
            Sequence& contig = *next++;
            return RawTemplate{{contig.name, std::move(contig.bases)}};
        };
        map_templates(mapper, source, sample, folder / (name + ".bam"));
    }
}

/// Planting may cut segments out of `genome`.
GivenHaplotypes choose_haplotypes(Genome& genome, const Options& options, const Observer& observer) {
    if (!options.haplotypes.empty())
        return read_haplotypes(options.haplotypes, genome, Random(options.seed, "phase"), observer);
    GivenHaplotypes planted{.variants = plant_variants(genome, options.variants, options.seed)};
    planted.cohort = make_cohort(planted.variants, options.cohort, Random(options.seed, "cohort"));
    return planted;
}

}  // namespace

Summary simulate(const Options& options, const fs::path& folder, const Observer& observer) {
    check(options.reads);
    protect_input(options.reference);
    protect_input(options.haplotypes);
    check_replaceable(folder / "ref.fa");
    StagedFolder draft(folder);
    Genome genome = options.reference.empty() ? make_genome(options.genome, Random(options.seed, "genome"))
                                              : load_genome(Reference(options.reference));
    const auto [variants, cohort] = choose_haplotypes(genome, options, observer);
    write_fasta(genome.contigs, draft.path() / "ref.fa");
    write_truth(genome, variants, cohort, draft.path() / "truth.vcf.gz");
    write_pedigree(cohort, draft.path() / "families.ped");
    write_populations(cohort, draft.path() / "populations.tsv");

    const ReadMapper mapper(Reference(draft.path() / "ref.fa"), options.reads.kind, max_fragment_bp(options.reads));
    for (double done = 0; const Individual& individual : cohort) {
        observer.progress("sequencing", done++ / static_cast<double>(cohort.size()));
        Haplotypes haplotypes{build_haplotype(genome, variants, individual.haplotypes[0]),
                              build_haplotype(genome, variants, individual.haplotypes[1])};
        if (options.reads.kind == MappingPreset::assembly) {
            write_assembly(mapper, haplotypes, individual.name, options, draft.path());
        } else {
            write_reads(mapper, std::move(haplotypes), individual.name, options, draft.path());
        }
    }
    observer.progress("sequencing", 1);
    draft.publish("truth.vcf.gz");

    const std::size_t small_variants = std::ranges::count(variants, Kind::small, &Variant::kind);
    return {genome.length(), variants.size() - small_variants, cohort.size()};
}

}  // namespace svsignal::simulation
