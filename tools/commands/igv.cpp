#include "libsignal/error.hpp"
#include "libsignal/io/line_reader.hpp"
#include "libsignal/io/text_writer.hpp"
#include "tools/cli/call_selection_options.hpp"
#include "tools/commands/commands.hpp"
#include "tools/igv/commands.hpp"
#include "tools/igv/session.hpp"
#include "tools/igv/tour.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

/// Of all subcommands, of which one runs.
struct IgvArguments {
    std::vector<fs::path> files;
    fs::path reference;
    igv::SessionRequest session;

    report::CallFile calls;
    report::CallSelection selection{.max_shown_samples = 1};
    fs::path output = "-";
    fs::path snapshots = "snapshots";
    bool is_live = false;

    igv::PortOptions port;
    std::vector<std::string> loci;
    igv::TourStep step;

    [[nodiscard]] report::CallList read_calls() const {
        return report::read_calls({&calls, 1}, {}, nullptr, selection);
    }
};

using Arguments = std::shared_ptr<IgvArguments>;

void add_port_options(Command& command, igv::PortOptions& options) {
    command.option("--port", options.port, "IGV's command port on this machine").between(1, 65535);
    command.option("--timeout", options.timeout_seconds, "How long to wait for each answer")
        .value_name("SECONDS")
        .between(1, 86400);
}

void write_session(const IgvArguments& arguments, const Observer& observer) {
    igv::SessionRequest request = arguments.session;
    if (request.session.extension() != ".xml")
        throw UsageError("{}: IGV knows a session by its ending; name a file that ends in .xml",
                         request.session.string());
    if (request.calls == "-") throw UsageError("IGV reads the calls itself; name a file for --calls");
    request.alignments = expand_lists(request.alignments);
    for (const fs::path& file : request.alignments) {
        if (!fs::exists(file)) throw Error("{}: no such file; name an indexed BAM or CRAM file", file.string());
    }
    const auto paths = expand_lists(arguments.files);
    const Reference reference(arguments.reference);
    igv::write_session(request, open_stores(paths, reference, observer), reference, observer);
}

void add_session(Command command, const Arguments& arguments) {
    command.option("stores", arguments->files, "Signal stores, or @LIST").value_name("FILE").required();
    command.option("-r,--reference", arguments->reference, "The reference FASTA").required();
    command.option("-o,--output", arguments->session.session, "NAME.xml; the tracks go into NAME-tracks").required();
    command.option("--calls", arguments->session.calls, "A VCF to show above the signals");
    command
        .option("--alignments", arguments->session.alignments, "An indexed BAM or CRAM file, or @LIST; may be repeated")
        .value_name("FILE");
    command.flag("--exact", arguments->session.is_exact, "Write the tracks base by base, and not in bins");
    command.threads_option();
    command.example("svsignal igv session -r ref.fa -o igv.xml --calls calls.vcf.gz --alignments s.bam s.signals");
    command.action([arguments](const Observer& observer) { write_session(*arguments, observer); });
}

void photograph(const IgvArguments& arguments) {
    const fs::path& session = arguments.session.session;
    const auto commands = igv::photography_commands(arguments.read_calls(), session, arguments.snapshots);
    if (arguments.is_live) return igv::send_commands(commands, arguments.port);
    TextWriter script(arguments.output);
    for (const std::string& command : commands) script.print("{}\n", command);
    script.write("exit\n");
    script.finish();
}

void add_batch(Command command, const Arguments& arguments) {
    command.option("calls", arguments->calls.path, "Any caller's VCF, BCF, BED or BEDPE").required();
    command.option("--session", arguments->session.session, "The session to open first");
    command.option("--snapshots", arguments->snapshots, "The folder for the pictures").value_name("DIR");
    const Option output = command.option("-o,--output", arguments->output, "The script, for 'igv --batch'");
    command.flag("--live", arguments->is_live, "Have a running IGV take the pictures now").excludes(output);
    add_call_selection_options(command, arguments->selection);
    add_port_options(command, arguments->port);
    command.example("svsignal igv batch --session out/igv.xml -o photos.batch out/calls.vcf.gz");
    command.action([arguments](const Observer&) { photograph(*arguments); });
}

void add_load(Command command, const Arguments& arguments) {
    command.option("files", arguments->files, "Sessions or tracks").value_name("FILE").required();
    add_port_options(command, arguments->port);
    command.example("svsignal igv load out/igv.xml");
    command.action([arguments](const Observer&) {
        std::vector<std::string> commands;
        for (const fs::path& file : expand_lists(arguments->files)) commands.push_back(igv::load_command(file));
        igv::send_commands(commands, arguments->port);
    });
}

void add_goto(Command command, const Arguments& arguments) {
    command.option("loci", arguments->loci, "CONTIG:FIRST-LAST; several split the screen")
        .value_name("LOCUS")
        .required();
    add_port_options(command, arguments->port);
    command.example("svsignal igv goto chr1:1,000,000-1,010,000");
    command.action([arguments](const Observer&) {
        igv::send_commands(std::array{igv::goto_command(arguments->loci)}, arguments->port);
    });
}

void add_next(Command command, const Arguments& arguments) {
    igv::TourStep& step = arguments->step;
    command.option("calls", arguments->calls.path, "Any caller's VCF, BCF, BED or BEDPE").required();
    const Option back = command.flag("--back", step.is_backward, "Go to the previous call");
    command.option("--to", step.target, "Go to the call of this ID or number").value_name("CALL").excludes(back);
    command.option("--bookmark", step.bookmark, "Where the last call shown is noted").written();
    add_call_selection_options(command, arguments->selection);
    add_port_options(command, arguments->port);
    command.example("svsignal igv next out/calls.vcf.gz");
    command.action([arguments](const Observer&) {
        TextWriter out("-");
        out.write(igv::show_next_call(arguments->read_calls(), arguments->step, arguments->port));
        out.finish();
    });
}

void add_snapshot(Command command, const Arguments& arguments) {
    command.option("image", arguments->output, "A name that ends in .png or .svg").required().written();
    add_port_options(command, arguments->port);
    command.example("svsignal igv snapshot deletion.png");
    command.action([arguments](const Observer&) {
        igv::send_commands(igv::snapshot_commands(arguments->output), arguments->port);
    });
}

}  // namespace

void add_igv_command(Command& program) {
    const auto arguments = std::make_shared<IgvArguments>();
    Command igv = program.subcommand("igv", "Write sessions and batch scripts for IGV, or steer a running one");
    add_session(igv.subcommand("session", "Write the stores' tracks and a session that shows them"), arguments);
    add_batch(igv.subcommand("batch", "Write a script that photographs each call"), arguments);
    add_load(igv.subcommand("load", "Open files in a running IGV"), arguments);
    add_goto(igv.subcommand("goto", "Show loci in a running IGV"), arguments);
    add_next(igv.subcommand("next", "Show the next call in a running IGV"), arguments);
    add_snapshot(igv.subcommand("snapshot", "Save what a running IGV shows"), arguments);
    igv.example("svsignal igv load out/igv.xml && svsignal igv next out/calls.vcf.gz");
}

}  // namespace svsignal
