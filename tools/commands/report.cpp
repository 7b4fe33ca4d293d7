#include "tools/report/report.hpp"

#include "libsignal/error.hpp"
#include "libsignal/io/line_reader.hpp"
#include "tools/cli/call_selection_options.hpp"
#include "tools/commands/commands.hpp"

namespace svsignal {
namespace {

struct ReportArguments {
    report::Request request;
    std::vector<std::filesystem::path> stores;
    std::filesystem::path reference;
};

void make_report(const ReportArguments& arguments, const Observer& observer) {
    report::Request request = arguments.request;
    if (request.page.empty() && request.images.empty()) request.page = "-";
    const auto paths = expand_lists(arguments.stores);
    if (arguments.reference.empty()) {
        if (!paths.empty()) throw UsageError("stores need their reference; give it with -r");
        return write_report(request, {}, nullptr, observer);
    }
    const Reference reference(arguments.reference);
    write_report(request, open_stores(paths, reference, observer), &reference, observer);
}

}  // namespace

void add_report_command(Command& program) {
    const auto arguments = std::make_shared<ReportArguments>();
    report::Request& request = arguments->request;
    Command command = program.subcommand("report", "Make one HTML page with a summary and a picture of every call");
    command.option("calls", request.calls, "Any caller's VCF, BCF, BED or BEDPE, or a folder of 'bench'").required();
    command.option("stores", arguments->stores, "The samples' signal stores, or @LIST; without any, no figures")
        .value_name("FILE");
    command.option("-r,--reference", arguments->reference, "The reference FASTA; needed with stores");
    command.option("-o,--output", request.page, "The page (default: standard output, or none with --images)");
    command.option("--images", request.images, "Write each call's figure into this folder as SVG").value_name("DIR");
    command.option("--title", request.title, "The page's heading (default: from the samples' names)");
    add_call_selection_options(command, request.selection);
    command.option("--figure-samples", request.selection.max_shown_samples, "The most samples in one figure")
        .between(1, 100);
    command.option("--max-megabytes", request.max_megabytes, "Leave out figures to keep the page this small")
        .between(1, 2000);
    command.threads_option();
    command.example(
        "svsignal report -r ref.fa -o report.html calls.vcf.gz child.signals mother.signals father.signals");
    command.action([arguments](const Observer& observer) { make_report(*arguments, observer); });
}

}  // namespace svsignal
