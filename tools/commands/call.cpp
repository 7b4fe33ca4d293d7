#include "callers/output/call_writer.hpp"
#include "libsignal/error.hpp"
#include "libsignal/io/line_reader.hpp"
#include "tools/cli/calling_options.hpp"
#include "tools/commands/commands.hpp"

namespace svsignal {
namespace {

struct CallArguments {
    std::vector<std::filesystem::path> stores;
    std::filesystem::path reference;
    std::filesystem::path output = "-";
    bool list = false;
    CallingArguments calling;
};

void list_callers(const Callers& callers) {
    for (const auto& caller : callers) fmt::print("{:<13}{}\n", caller->describe().name, caller->describe().summary);
}

void call(const CallArguments& arguments, const Methods& methods, const Observer& observer) {
    if (arguments.reference.empty() || arguments.stores.empty()) {
        throw UsageError("call needs -r REFERENCE and at least one store; see 'svsignal call --help'");
    }
    require_vcf_name(arguments.output);
    const std::vector<std::filesystem::path> stores = expand_lists(arguments.stores);

    const Reference reference(arguments.reference);
    CallOptions options = arguments.calling.options(methods, reference.contigs(), observer);
    const Cohort cohort(stores, reference, observer);
    options.callers = choose_callers(options.callers, arguments.calling.caller_names(), cohort);
    CallWriter writer(arguments.output, cohort, command_line(), options.regions, options.style);
    call_variants(cohort, options, [&](const Variant& variant) { writer.write(variant); }, observer);
    writer.finish();
}

}  // namespace

void add_call_command(Command& program, const Methods& methods) {
    const auto arguments = std::make_shared<CallArguments>();
    Command command = program.subcommand("call", "Call and genotype variants, jointly over signal stores");
    command.option("stores", arguments->stores, "Signal stores, or @LIST").value_name("FILE");
    command.option("-r,--reference", arguments->reference, "The reference FASTA");
    command.option("-o,--output", arguments->output, "VCF; indexed if it ends in .vcf.gz or .bcf");
    command.flag("--list", arguments->list, "Name the callers");
    arguments->calling.add_to(command);
    command.threads_option();
    command.example("svsignal call -r ref.fa -o calls.vcf.gz child.signals mother.signals father.signals");
    command.action([arguments, &methods](const Observer& observer) {
        arguments->list ? list_callers(methods.callers) : call(*arguments, methods, observer);
    });
}

}  // namespace svsignal
