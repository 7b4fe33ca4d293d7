
#include "libsignal/bed/bed.hpp"
#include "libsignal/error.hpp"
#include "libsignal/formats/store_export.hpp"
#include "tools/cli/region_options.hpp"
#include "tools/commands/commands.hpp"

namespace svsignal {
namespace {

struct ViewArguments {
    std::filesystem::path store;
    std::string track;
    std::vector<std::string> regions;
    RegionSelection selection;
    std::filesystem::path output = "-";
    bool with_zeros = false;
};

void view(const ViewArguments& arguments) {
    RegionSelection selection = arguments.selection;
    selection.regions.insert(selection.regions.end(), arguments.regions.begin(), arguments.regions.end());
    const Store store(arguments.store);
    const RegionSet regions = selection.resolve(store.contigs());
    // What has gone down a pipe cannot be taken back, and the check costs little beside the text.
    if (selection.is_everything()) store.verify();

    if (arguments.track != "spans" && arguments.track != "evidence") {
        export_track(store, arguments.track, regions, arguments.with_zeros, arguments.output);
    } else if (arguments.with_zeros) {
        throw UsageError("'{}' is a table and not a track, so it has no zeros; leave out --zeros", arguments.track);
    } else if (has_ending(arguments.output, {".bw", ".bigwig"})) {
        throw UsageError("'{}' is a table and not a track, so it cannot be bigWig; name a text file", arguments.track);
    } else if (arguments.track == "spans") {
        export_spans(store, regions, arguments.output);
    } else {
        export_evidence(store, regions, selection.is_everything(), arguments.output);
    }
}

}  // namespace

void add_view_command(Command& program) {
    const auto arguments = std::make_shared<ViewArguments>();
    Command command = program.subcommand("view", "Print a store's track as bedGraph, or its spans or evidence");
    command.option("store", arguments->store, "A signal store").required();
    command.option("track", arguments->track, "A track that 'info' lists, or 'spans' or 'evidence'").required();
    command.option("where", arguments->regions, "CONTIG or CONTIG:FIRST-LAST (default: everything)")
        .value_name("REGION");
    command.option("-o,--output", arguments->output, "bedGraph; indexed if it ends in .gz, and bigWig if in .bw");
    command.flag("--zeros", arguments->with_zeros, "Also print the stretches of zero, so that every base has a value");
    add_region_options(command, arguments->selection);
    command.example("svsignal view sample.signals coverage chr1:1,000,000-1,010,000");
    command.action([arguments](const Observer&) { view(*arguments); });
}

}  // namespace svsignal
