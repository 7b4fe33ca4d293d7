#include "libsignal/extraction/extract.hpp"

#include <unistd.h>

#include "libsignal/error.hpp"
#include "libsignal/io/line_reader.hpp"
#include "libsignal/store/artefacts.hpp"
#include "libsignal/store/store.hpp"
#include "tools/cli/extraction_options.hpp"
#include "tools/cli/region_options.hpp"
#include "tools/commands/commands.hpp"
#include "tools/program.hpp"

namespace svsignal {
namespace {

struct ExtractArguments {
    std::vector<std::filesystem::path> inputs;
    std::filesystem::path output;
    std::filesystem::path reference;
    std::string sample;
    RegionSelection regions;
    ExtractionArguments extraction;
};

void run_extract(const ExtractArguments& arguments, const Methods& methods, const Observer& observer) {
    if (arguments.output == "-" && isatty(STDOUT_FILENO) != 0) {
        throw UsageError("a store is not text, and would garble the terminal; name a file with -o");
    }
    ExtractionOptions options = arguments.extraction.options(methods.tracks);
    options.sample = arguments.sample;
    options.regions = arguments.regions;
    std::optional<Reference> reference;
    if (!arguments.reference.empty()) options.reference = &reference.emplace(arguments.reference);
    warn_of_limits(extract(expand_lists(arguments.inputs), arguments.output, options, observer), observer);
    // This warns of the contigs that calling will skip.
    if (reference && arguments.output != "-" && is_regular_file(arguments.output)) {
        (void)open_stores({&arguments.output, 1}, *reference, observer);
    }
}

}  // namespace

void add_extract_command(Command& program, const Methods& methods) {
    const auto arguments = std::make_shared<ExtractArguments>();
    Command command = program.subcommand("extract", "Read one sample's alignments once, and write its signal store");
    command.option("alignments", arguments->inputs, "SAM, BAM or CRAM files sorted by position, '-', or @LIST")
        .value_name("FILE")
        .required();
    command.option("-o,--output", arguments->output, "The store to write").required();
    command.option("-r,--reference", arguments->reference, "The reference FASTA; needed for CRAM");
    command
        .option("--sample", arguments->sample, "The sample's name (default: from the header, or else the file's name)")
        .value_name("NAME");
    arguments->extraction.add_to(command);
    command.section("Regions");
    add_region_options(command, arguments->regions);
    command.threads_option();
    command.example("svsignal extract -o sample.signals --track 'split=[SA]' sample.bam");
    command.action([arguments, &methods](const Observer& observer) { run_extract(*arguments, methods, observer); });
}

}  // namespace svsignal
