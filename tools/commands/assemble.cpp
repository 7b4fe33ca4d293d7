#include <algorithm>

#include "assembler/local/region_assembly.hpp"
#include "assembler/output/contig_writer.hpp"
#include "assembler/output/graph_writer.hpp"
#include "libsignal/error.hpp"
#include "libsignal/io/line_reader.hpp"
#include "libsignal/io/text_writer.hpp"
#include "tools/commands/commands.hpp"

namespace svsignal {
namespace {

/// Assembly is local: a wider region is a slip of the hand, and would only be thinned to nothing.
constexpr Position max_region_bp = 100'000;

struct AssembleOptions {
    std::filesystem::path reference;
    std::string region;
    std::filesystem::path output = "-";
    std::string format;
    std::vector<std::filesystem::path> stores;
    bool all_reads = false;
    std::vector<int> kmer_sizes;
    int min_reads = AssemblyOptions{}.min_reads;
    int max_reads = 5000;
    int max_contigs = 20;
    int min_mapping_quality = 0;
    double min_weight = Pruning{}.min_weight;
    std::vector<std::string> keep;
};

std::string format_of(const AssembleOptions& options) {
    if (!options.format.empty()) return options.format;
    std::filesystem::path name = options.output.filename();
    const bool is_gzipped = name.extension() == ".gz";
    const std::string ending = (is_gzipped ? name.stem() : name).extension().string();
    if (ending.empty() || ending == ".fa" || ending == ".fasta" || ending == ".fna") return "fasta";
    if (ending == ".gfa" || ending == ".dot" || ending == ".graphml" || (ending == ".bam" && !is_gzipped)) {
        return ending.substr(1);
    }
    throw UsageError("cannot tell the format of {}: end it in .fa, .bam, .gfa, .dot or .graphml, or give --format",
                     options.output.string());
}

AssemblyOptions assembly_options(const AssembleOptions& options) {
    const auto prunes = [&](std::string_view kind) { return std::ranges::count(options.keep, kind) == 0; };
    const auto is_badly_mapped = [least = options.min_mapping_quality](const AssemblyRead& read) {
        return read.placement.contig != ContigId::none && read.mapping_quality < least;
    };
    return {
        .kmer_sizes = options.kmer_sizes,
        .min_reads = options.min_reads,
        .max_reads = static_cast<std::size_t>(options.max_reads),
        .max_contigs = static_cast<std::size_t>(options.max_contigs),
        .pruning = {.drops_read = is_badly_mapped,
                    .min_weight = options.min_weight,
                    .weak_branches = prunes("branches"),
                    .tips = prunes("tips"),
                    .bubbles = prunes("bubbles"),
                    .islands = prunes("islands")},
    };
}

void write_contigs(const AssemblyInput& input, const AssembleOptions& options, const Contigs& contigs,
                   const Observer& observer) {
    std::vector<AlignedContig> aligned;
    for (const AssembledContig& contig : assemble(input.reads, assembly_options(options))) {
        aligned.push_back({contig, align_contig(contig.bases, input.targets)});
    }
    if (aligned.empty() && !input.reads.empty()) {
        observer.warn(fmt::format("the {} reads of {} make no contig", input.reads.size(), options.region));
    }
    if (format_of(options) == "bam") {
        write_contig_bam(options.output, aligned, contigs, command_line());
    } else {
        write_contig_fasta(options.output, aligned, contigs);
    }
}

void run_assemble(const AssembleOptions& options, const Observer& observer) {
    const std::string format = format_of(options);
    const std::vector<std::filesystem::path> paths = expand_lists(options.stores);
    const Reference reference(options.reference);
    const Region region = reference.contigs().parse_region(options.region);
    if (region.length() > max_region_bp) {
        throw UsageError("--region {} is {} bases long, but assembly is local: give at most {}", options.region,
                         region.length(), max_region_bp);
    }

    const AssemblyInput input =
        gather_region(open_stores(paths, reference, observer), reference, region, options.all_reads);
    observer.detail(fmt::format("recruited {} reads", input.reads.size()));
    if (input.reads.empty()) {
        observer.warn(fmt::format(
            "{} has no reads{}", options.region,
            options.all_reads ? "" : " that disagree with the reference; --all-reads takes the others too"));
    } else if (std::ssize(input.reads) > options.max_reads) {
        observer.warn(
            fmt::format("{} reads were thinned to {}; see --max-reads", input.reads.size(), options.max_reads));
    }

    if (format == "fasta" || format == "bam") {
        write_contigs(input, options, reference.contigs(), observer);
        return;
    }
    const GraphFormat kind = format == "gfa"   ? GraphFormat::gfa
                             : format == "dot" ? GraphFormat::dot
                                               : GraphFormat::graphml;
    TextWriter writer(options.output);
    writer.write(graph_text(input.reads, assembly_options(options), reference.contigs(), kind));
    writer.finish();
}

}  // namespace

void add_assemble_command(Command& program) {
    auto options = std::make_shared<AssembleOptions>();
    Command command =
        program.subcommand("assemble", "Assemble the reads of one region into contigs, or show its graph");
    command.option("stores", options->stores, "Signal stores of short reads, or @LIST; their reads are pooled")
        .value_name("FILE")
        .required();
    command.option("-r,--reference", options->reference, "The reference FASTA").required();
    command.option("--region", options->region, "Where to assemble, as chr1:1000-2000").value_name("REGION").required();
    command.option("-o,--output", options->output,
                   "Contigs (.fa), their alignments (.bam) or the graph (.gfa, .dot, .graphml)");
    command.option("--format", options->format, "The format, where the name does not tell")
        .one_of({"fasta", "bam", "gfa", "dot", "graphml"});
    command.flag("--all-reads", options->all_reads, "Add the reads that agree with the reference");
    command.option("-k,--kmer-sizes", options->kmer_sizes, "Sizes of k to try; by default 21, and others where needed")
        .comma_separated()
        .between(11, 255);
    command.option("--min-reads", options->min_reads, "Reads that a contig needs").between(1, 1e6);
    command.option("--max-reads", options->max_reads, "Thin the reads to this many").between(1, 1e6);
    command.option("--max-contigs", options->max_contigs, "Give at most this many contigs").between(1, 1000);
    command.option("--min-mapq", options->min_mapping_quality, "Prune the reads mapped here with a lower quality")
        .between(0, 255);
    command.option("--min-weight", options->min_weight, "Prune the unitigs whose k-mers were read less often")
        .between(1, 1e6);
    command.option("--keep", options->keep, "Do not prune these")
        .comma_separated()
        .one_of({"tips", "bubbles", "islands", "branches"});
    command.threads_option();
    command.example("svsignal assemble -r ref.fa --region chr1:931400-931900 -o contigs.bam sample.signals");
    command.action([options](const Observer& observer) { run_assemble(*options, observer); });
}

}  // namespace svsignal
