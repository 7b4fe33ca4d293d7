#include <fmt/core.h>

#include "libsignal/io/line_reader.hpp"
#include "tools/cli/calling_options.hpp"
#include "tools/cli/extraction_options.hpp"
#include "tools/commands/commands.hpp"
#include "tools/run/main_job.hpp"

namespace svsignal {
namespace {

struct RunArguments {
    std::vector<std::filesystem::path> inputs;
    std::filesystem::path reference;
    std::filesystem::path folder;
    std::string sample;
    ExtractionArguments extraction;
    CallingArguments calling;
    bool is_quiet = false;
    bool skips_report = false;
    bool skips_igv = false;
};

void run(const RunArguments& arguments, const Methods& methods, const Observer& terminal) {
    WarningLog log;
    const Observer observer = log.watch(terminal);
    const Reference reference(arguments.reference);
    Job job{.inputs = expand_lists(arguments.inputs),
            .folder = arguments.folder,
            .extraction = arguments.extraction.options(methods.tracks),
            .calling = arguments.calling.options(methods, reference.contigs(), observer),
            .caller_names = arguments.calling.caller_names(),
            .command_line = command_line(),
            .wants_report = !arguments.skips_report,
            .wants_igv = !arguments.skips_igv};
    job.extraction.sample = arguments.sample;
    const JobSummary summary = run_job(std::move(job), reference, observer, log);
    if (!arguments.is_quiet) fmt::print(stderr, "{}", describe(summary));
}

}  // namespace

void add_run_command(Command& program, const Methods& methods) {
    const auto arguments = std::make_shared<RunArguments>();
    Command command = program.subcommand("run", "The main job: from alignments to stores and genotyped calls");
    command.option("alignments", arguments->inputs, "A sorted BAM or CRAM, or raw reads, for each sample; or @LIST")
        .value_name("FILE")
        .required();
    command.option("-r,--reference", arguments->reference, "The reference FASTA").required();
    command.option("-o,--output", arguments->folder, "The folder to write").value_name("DIR").required();
    command.option("--sample", arguments->sample, "Take all files as one sample of this name").value_name("NAME");
    command.flag("--no-report", arguments->skips_report, "Do not write report.html");
    command.flag("--no-igv", arguments->skips_igv, "Do not write the IGV session and its tracks");
    command.quiet_flag(arguments->is_quiet);
    arguments->calling.add_to(command);
    arguments->extraction.add_to(command);
    command.threads_option();
    command.example("svsignal run -r ref.fa -o out child.bam mother.bam father.bam");
    command.action([arguments, &methods](const Observer& observer) { run(*arguments, methods, observer); });
}

}  // namespace svsignal
