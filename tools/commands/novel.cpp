#include "callers/novel/merge_files.hpp"
#include "callers/novel/novel_caller.hpp"
#include "callers/output/call_writer.hpp"
#include "libsignal/error.hpp"
#include "libsignal/io/line_reader.hpp"
#include "libsignal/io/output_folder.hpp"
#include "libsignal/stage_timer.hpp"
#include "tools/cli/calling_options.hpp"
#include "tools/commands/commands.hpp"

namespace svsignal {
namespace {

struct NovelArguments {
    std::vector<std::filesystem::path> stores;
    std::filesystem::path reference;
    std::filesystem::path output;
    std::filesystem::path contaminants;
    std::string method = "paths";
    std::string last_step = "calls";
    MergeOptions merge;
    PloidyArguments ploidy;
};

void check_usage(const NovelArguments& arguments) {
    const bool has_contigs = !arguments.merge.contig_files.empty();
    if (arguments.stores.empty() ? !has_contigs : arguments.reference.empty()) {
        throw UsageError("novel needs -r REFERENCE and stores, or --contigs; see 'svsignal novel --help'");
    }
    if (has_contigs &&
        (arguments.method == "multi-k" || arguments.last_step == "contigs" || !arguments.contaminants.empty())) {
        throw UsageError("--merge multi-k, --until contigs and --contaminants work on reads; leave out --contigs");
    }
}

MergeOptions merge_options(const NovelArguments& arguments) {
    MergeOptions options = arguments.merge;
    options.contig_files = expand_lists(options.contig_files);
    if (arguments.method == "multi-k") options.method = MergeMethod::multi_k;
    if (arguments.method == "alignment") options.method = MergeMethod::alignment;
    if (!arguments.contaminants.empty())
        options.reads.contaminants = std::make_shared<Contaminants>(read_sequences(arguments.contaminants));
    return options;
}

void run_on_stores(const NovelArguments& arguments, const MergeOptions& options, const std::filesystem::path& folder,
                   const Observer& observer) {
    const Reference reference(arguments.reference);
    CallOptions calling{.ploidy = arguments.ploidy.options(reference.contigs(), observer)};
    const Cohort cohort(expand_lists(arguments.stores), reference, observer);
    if (arguments.last_step == "calls" && cohort.samples_of(InputKind::short_reads).empty())
        throw Error("novel needs short reads; 'svsignal call' finds the insertions of long reads and assemblies");
    if (arguments.last_step == "contigs") {
        write_sample_contigs(cohort, options.reads, folder, observer);
        return;
    }
    StageTimer timer(observer);
    const Merge merge = merge_samples(&cohort, options, observer);
    write_merge(merge, folder);
    timer.finish("merge");
    if (arguments.last_step == "supercontigs") return;

    write_placements(merge, cohort, folder);
    timer.finish("placement");
    calling.callers = {std::make_shared<NovelCaller>(merge.sequences())};
    CallWriter writer(folder / "calls.vcf.gz", cohort, command_line());
    call_variants(cohort, calling, [&](const Variant& variant) { writer.write(variant); }, observer);
    writer.finish();
}

void novel(const NovelArguments& arguments, const Observer& observer) {
    check_usage(arguments);
    const MergeOptions options = merge_options(arguments);
    // The jobs of other samples may be writing their contigs too.
    const bool stops_at_contigs = arguments.last_step == "contigs";
    StagedFolder folder(arguments.output, stops_at_contigs ? FolderUse::shared : FolderUse::exclusive);
    if (arguments.stores.empty()) {
        write_merge(merge_samples(nullptr, options), folder.path());
    } else {
        run_on_stores(arguments, options, folder.path(), observer);
    }
    if (stops_at_contigs) {
        folder.publish();
    } else {
        folder.publish(supercontigs_name, {"placements.tsv", "calls.vcf.gz", "calls.vcf.gz.tbi", "calls.vcf.gz.csi"});
    }
}

}  // namespace

void add_novel_command(Command& program) {
    const auto arguments = std::make_shared<NovelArguments>();
    MergeOptions& merge = arguments->merge;
    Command command = program.subcommand("novel", "Assemble, place and genotype a cohort's non-reference sequence");
    command.option("stores", arguments->stores, "Signal stores, or @LIST").value_name("FILE");
    command.option("-r,--reference", arguments->reference, "The reference FASTA");
    command.option("-o,--output", arguments->output, "The folder for the results").value_name("DIR").required();
    command.option("--contigs", merge.contig_files, "Merge these assemblies: SAMPLE.fa files, or @LIST")
        .value_name("A,B")
        .comma_separated();
    command.option("--until", arguments->last_step, "The last step").one_of({"contigs", "supercontigs", "calls"});
    command.option("--merge", arguments->method, "How samples are merged").one_of({"paths", "multi-k", "alignment"});
    command.option("-k,--kmer-size", merge.k, "The k-mer size of the cohort's graph; odd").between(21, 255);
    command.option("--min-entropy", merge.min_entropy, "Jump over sequence of lower entropy, leaving Ns").between(0, 1);
    command
        .option("--alignment-score-factor", merge.reads.alignment_score_factor,
                "Take the reads that score less than this share of their length")
        .between(0, 1);
    command
        .option("--max-bases", merge.reads.max_bases,
                "The most bases of a sample's placed, and of its unplaced, reads to take")
        .between(1, 1e9);
    command.option("--contaminants", arguments->contaminants, "Leave out the reads of these sequences")
        .value_name("FASTA");
    arguments->ploidy.add_to(command);
    command.threads_option();
    command.example("svsignal novel -r ref.fa -o novel *.signals");
    command.action([arguments](const Observer& observer) { novel(*arguments, observer); });
}

}  // namespace svsignal
