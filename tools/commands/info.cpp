#include <sstream>

#include <nlohmann/json.hpp>

#include "libsignal/formats/store_export.hpp"
#include "libsignal/io/text_writer.hpp"
#include "libsignal/store/artefacts.hpp"
#include "tools/commands/commands.hpp"
#include "tools/run/sample_json.hpp"

namespace svsignal {
namespace {

struct InfoArguments {
    std::filesystem::path store;
    std::filesystem::path output = "-";
    bool as_json = false;
};

std::size_t contigs_with_reads(const Store& store) {
    std::size_t count = 0;
    for (std::size_t contig = 0; contig < store.contigs().size(); ++contig) {
        if (store.extent(contig_at(contig)).length() > 0) ++count;
    }
    return count;
}

std::vector<std::string> provenance_lines(const Store& store) {
    std::vector<std::string> lines;
    std::istringstream text(store.provenance());
    for (std::string line; std::getline(text, line);) lines.push_back(line);
    return lines;
}

void print_json(const Store& store, TextWriter& out) {
    Json info{{"sample", store.sample().name}, {"format_version", store.format_version()}};
    info.update(sample_figures(store.sample()));
    info.update(Json{{"contigs", store.contigs().size()},
                     {"contigs_with_reads", contigs_with_reads(store)},
                     {"tracks", store.track_names()},
                     {"made_from", provenance_lines(store)}});
    out.write(json_text(info));
}

std::string artefact_rates(const Artefacts& artefacts) {
    std::string text;
    for (const ArtefactKind& kind : artefact_kinds) {
        text += fmt::format("{}{} {:.2f}%", text.empty() ? "" : ", ", kind.key, 100 * artefacts.*kind.rate);
    }
    return text;
}

void print_text(const Store& store, TextWriter& out) {
    const auto row = [&](std::string_view label, const auto& text) { out.print("{:<16}{}\n", label, text); };
    const Sample& sample = store.sample();
    row("sample", sample.name);
    row("format version", store.format_version());
    row("kind", name_of(sample.kind));
    row("design", name_of(sample.design));
    row("depth", fmt::format("{:.1f}", sample.depth));
    row("covered", fmt::format("{} bases on {} of {} contigs", sample.covered_bp, contigs_with_reads(store),
                               store.contigs().size()));
    for (const Library& library : sample.libraries) {
        row("library", fmt::format("{}: {} reads of {} bases, error rate {:.2f}%, {}", library.name, library.reads,
                                   library.read_length_bp, 100 * library.error_rate, name_of(library.orientation)));
        if (library.artefacts) row("", artefact_rates(*library.artefacts));
        if (library.orientation == PairOrientation::unpaired) continue;
        row("", fmt::format("fragments of {} +- {:.0f} bases, ordinary from {} to {}", library.median_fragment_bp,
                            library.fragment_deviation_bp, library.min_fragment_bp, library.max_fragment_bp));
    }
    std::string tracks;
    for (const std::string& name : store.track_names()) tracks += (tracks.empty() ? "" : " ") + name;
    row("tracks", tracks);
    std::string_view label = "made from";
    for (const std::string& line : provenance_lines(store)) row(std::exchange(label, ""), line);
}

}  // namespace

void add_info_command(Command& program) {
    const auto arguments = std::make_shared<InfoArguments>();
    Command command = program.subcommand("info", "Check a store, and describe its sample, libraries and tracks");
    command.option("store", arguments->store, "A signal store").required();
    command.flag("--json", arguments->as_json, "Print JSON");
    command.option("-o,--output", arguments->output, "Where to write");
    command.example("svsignal info sample.signals");
    command.action([arguments](const Observer&) {
        const Store store(arguments->store);
        store.verify();
        TextWriter out(arguments->output);
        (arguments->as_json ? print_json : print_text)(store, out);
        out.finish();
    });
}

}  // namespace svsignal
