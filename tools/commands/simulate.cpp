#include "benchmark/simulation/simulate.hpp"

#include <algorithm>
#include <memory>

#include <fmt/core.h>

#include "tools/commands/commands.hpp"

namespace svsignal {
namespace {

constexpr double max_count = 1e6;
constexpr double max_size_bp = 1e9;

/// In the order of `MappingPreset`.
const std::vector<std::string> read_kinds{"short", "accurate", "noisy", "assembly"};

struct SimulateArguments {
    std::filesystem::path folder;
    simulation::Options options;
    std::vector<std::string> types;
    std::string reads = read_kinds.front();
};

template <typename Enum, typename Names>
Enum named(const std::string& name, const Names& names) {
    return static_cast<Enum>(std::ranges::find(names, name) - names.begin());
}

/// Gives the option that names the reference.
Option add_genome_options(Command& command, simulation::Options& options) {
    command.section("Reference");
    const Option given = command.option("-r,--reference", options.reference, "Start from this FASTA, not a random one");
    simulation::GenomeOptions& genome = options.genome;
    command.option("--length", genome.length_bp, "Bases in the random reference").between(1e4, 1e10).excludes(given);
    command.option("--contigs", genome.contigs, "Its number of contigs").between(1, 1e4).excludes(given);
    command.option("--repeats", genome.repeat_share, "Its share of repeats").between(0, 0.9).excludes(given);
    return given;
}

void add_variant_options(Command& command, simulation::VariantOptions& variants, std::vector<std::string>& types,
                         const Option& haplotypes) {
    std::vector<std::string> choices(variants.kinds.size());
    std::ranges::transform(variants.kinds, choices.begin(), simulation::name_of);
    command.section("Variants");
    command.option("--variants", variants.count, "Structural variants (default: one for each 12 kb)")
        .between(0, max_count)
        .excludes(haplotypes);
    command.option("--types", types, "The types to plant in turn (default: all)")
        .comma_separated()
        .one_of(choices)
        .excludes(haplotypes);
    command.option("--min-size", variants.min_size_bp, "The smallest variant, in bp")
        .between(1, max_size_bp)
        .excludes(haplotypes);
    command.option("--max-size", variants.max_size_bp, "The largest variant, in bp")
        .between(1, max_size_bp)
        .excludes(haplotypes);
    command.option("--spacing", variants.spacing_bp, "Least bp between two variants")
        .between(1, max_size_bp)
        .excludes(haplotypes);
    command.option("--small-variants", variants.small_variant_rate, "SNVs and short indels a base")
        .between(0, 0.1)
        .excludes(haplotypes);
    command.option("--de-novo", variants.de_novo_deletions, "Extra deletions, each new in a child")
        .between(0, max_count)
        .excludes(haplotypes);
    command.option("--private", variants.private_deletions, "Extra deletions, each in one sample")
        .between(0, max_count)
        .excludes(haplotypes);
    command.option("--cut", variants.cut_segments, "Segments to cut out of the reference, which become insertions")
        .between(0, max_count)
        .excludes(haplotypes);
    command.option("--shatter", variants.shattered_pieces, "Rejoin one copy of the first contig from this many pieces")
        .between(0, max_count)
        .excludes(haplotypes);
}

void add_cohort_options(Command& command, simulation::CohortOptions& cohort, const Option& haplotypes) {
    command.section("Samples");
    command.option("--samples", cohort.unrelated, "Unrelated samples (default: 1, or 0 with --trios)")
        .between(0, max_count)
        .excludes(haplotypes);
    command.option("--trios", cohort.trios, "Families of child, father and mother")
        .between(0, max_count)
        .excludes(haplotypes);
    command.option("--populations", cohort.populations, "Groups with their own allele frequencies")
        .between(1, max_count)
        .excludes(haplotypes);
    command.option("--drift", cohort.drift, "F_ST between the populations").between(0, 1).excludes(haplotypes);
}

void add_read_options(Command& command, simulation::ReadOptions& reads, std::string& kind) {
    command.section("Reads");
    command.option("--reads", kind, "Short pairs, accurate or noisy long reads, or a diploid assembly")
        .one_of(read_kinds);
    command.option("--depth", reads.depth, "The depth of each sample").between(0, 1e5);
    command.option("--read-length", reads.length_bp, "In bp (default by --reads: 150, 12000, 10000, whole chromosomes)")
        .between(30, max_size_bp);
    command.option("--error-rate", reads.error_rate, "Errors a base (default by --reads: 0.003, 0.003, 0.08, 0)")
        .between(0, 0.3);
    command.option("--fragment-size", reads.fragment_bp, "Mean of a short-read library, in bp").between(30, 1e5);
    command.option("--fragment-deviation", reads.fragment_deviation_bp, "Its standard deviation").between(0, 1e5);
    command.option("--gc-bias", reads.gc_bias, "Share of fragments lost at extreme GC content").between(0, 0.9);
}

void run_simulation(const SimulateArguments& arguments, const Observer& observer) {
    simulation::Options options = arguments.options;
    options.reads.kind = named<MappingPreset>(arguments.reads, read_kinds);
    if (!arguments.types.empty()) options.variants.kinds.clear();
    for (const std::string& type : arguments.types) {
        options.variants.kinds.push_back(named<simulation::Kind>(type, simulation::kind_names));
    }
    const simulation::Summary summary = simulation::simulate(options, arguments.folder, observer);
    fmt::print(stderr, "{}: {} sample{} with {} structural variant{} on {} bp\n", arguments.folder.string(),
               summary.samples, summary.samples == 1 ? "" : "s", summary.structural_variants,
               summary.structural_variants == 1 ? "" : "s", summary.reference_bp);
}

}  // namespace

void add_simulate_command(Command& program) {
    const auto arguments = std::make_shared<SimulateArguments>();
    simulation::Options& options = arguments->options;
    Command command = program.subcommand("simulate", "Make aligned reads with known variants, for one sample or many");
    command.option("-o,--output", arguments->folder, "Folder for the reference, truth, pedigree and alignments")
        .value_name("DIR")
        .required();
    command.option("--seed", options.seed, "The same seed and options give the same files");
    const Option reference = add_genome_options(command, options);
    const Option haplotypes =
        command.option("--haplotypes", options.haplotypes, "Take the samples and their phased variants from this VCF")
            .needs(reference);
    add_variant_options(command, options.variants, arguments->types, haplotypes);
    add_cohort_options(command, options.cohort, haplotypes);
    add_read_options(command, options.reads, arguments->reads);
    command.flag("--fastq", options.write_fastq, "Also write the reads as FASTQ");
    command.threads_option();
    command.example("svsignal simulate --trios 1 --de-novo 1 -o trio");
    command.action([arguments](const Observer& observer) { run_simulation(*arguments, observer); });
}

}  // namespace svsignal
