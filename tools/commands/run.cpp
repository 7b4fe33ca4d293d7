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
};

void run(const RunArguments& arguments, const Methods& methods, const Observer& observer) {
    const Reference reference(arguments.reference);
    Job job{.inputs = expand_lists(arguments.inputs),
            .folder = arguments.folder,
            .extraction = arguments.extraction.options(methods.tracks),
            .calling = arguments.calling.options(methods, reference.contigs(), observer),
            .caller_names = arguments.calling.caller_names(),
            .command_line = command_line()};
    job.extraction.sample = arguments.sample;
    fmt::print(stderr, "{}", describe(run_job(std::move(job), reference, observer)));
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
    arguments->calling.add_to(command);
    arguments->extraction.add_to(command);
    command.threads_option();
    command.example("svsignal run -r ref.fa -o out child.bam mother.bam father.bam");
    command.action([arguments, &methods](const Observer& observer) { run(*arguments, methods, observer); });
}

}  // namespace svsignal
