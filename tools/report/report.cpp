#include "tools/report/report.hpp"

#include "libsignal/error.hpp"
#include "libsignal/io/overwriting.hpp"
#include "libsignal/io/text_writer.hpp"
#include "libsignal/vcf/sv_types.hpp"
#include "libsignal/vcf/text_fields.hpp"
#include "libsignal/version.hpp"
#include "tools/report/album.hpp"
#include "tools/report/bench_folder.hpp"
#include "tools/report/colours.hpp"
#include "tools/report/html.hpp"
#include "tools/report/overview.hpp"
#include "tools/report/wording.hpp"

namespace svsignal::report {
namespace {

/// The table may take this share of the page, and the figures the rest.
constexpr double max_table_share = 0.5;
/// Room for the notes, which are written last.
constexpr double notes_bytes = 4000;
/// More than the tags around a sheet and the ranks of its calls take, as a share of its figures.
constexpr double sheet_overhead = 0.02;
/// Up to a family of four, each sample has a column in the table.
constexpr std::size_t max_genotype_columns = 4;

struct Subject {
    const Request& request;
    std::span<const Store> stores;
    const Reference* reference;
    std::optional<BenchFolder> bench;
    CallList list;
};

std::string title_for(const Subject& subject) {
    const std::vector<SampleTally>& samples = subject.list.samples;
    if (!subject.request.title.empty()) return subject.request.title;
    if (samples.empty()) return "Structural variants";
    if (samples.size() > max_genotype_columns) return "Structural variants in " + counted(samples.size(), "sample");
    Row names;
    for (const SampleTally& sample : samples) names.push_back(abridged(sample.name, 40));
    return "Structural variants in " + vcf::join(names, ", ");
}

std::string verdict_tiles(std::span<const Call> calls) {
    const auto count = [&](Verdict verdict) { return with_commas(std::ranges::count(calls, verdict, &Call::verdict)); };
    return html_tile(count(Verdict::false_call), "false calls", faint_ink) +
           html_tile(count(Verdict::missed), "missed", faint_ink);
}

/// From the start of the page to the table's controls. The policy makes the browser refuse any request.
std::string opening(const Subject& subject) {
    constexpr std::string_view form = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,"><title>{0}</title><style>{1}{2}</style></head>
<body><header><h1>{0}</h1><p>{3}</p><div class="tiles">{4}</div></header>
<main>{5}{6}{7})";
    std::string type_colours;
    for (const SvType type : vcf::sv_types)
        type_colours += fmt::format(".{} {{ --colour: {}; }}\n", name_of(type), colour_of(type));
    Row sources{(subject.request.calls / "").parent_path().filename().string()};
    if (subject.reference != nullptr) sources.push_back(subject.reference->path().filename().string());
    sources.push_back(fmt::format("svsignal {}", version()));
    return fmt::format(form, escape(title_for(subject)), page_style, type_colours, escape(vcf::join(sources, " · ")),
                       call_tiles(subject.list) + (subject.bench ? verdict_tiles(subject.list.calls) : ""),
                       subject.bench ? subject.bench->section() : "",
                       overview_sections(subject.list, subject.stores, subject.reference), explorer_markup);
}

bool has_genotype_columns(const CallList& list) {
    const std::size_t shown = list.calls.empty() ? 0 : list.calls.front().shown.size();
    return list.samples.size() <= std::min(max_genotype_columns, shown);
}

/// The page's script reads the table as tab-separated text: the fixed fields, then those of this heading.
std::string table_heading(const CallList& list) {
    if (!has_genotype_columns(list)) return "Carriers\tAmong them\n";
    Row names;
    for (const SampleTally& sample : list.samples) names.push_back(escape(abridged(sample.name, 20)));
    return vcf::join(names, "\t") + '\n';
}

Row genotype_cells(const Call& call, const CallList& list) {
    if (has_genotype_columns(list)) {
        Row genotypes(list.samples.size());
        for (const ShownSample& shown : call.shown) genotypes[shown.sample] = shown.genotype;
        return genotypes;
    }
    Row names;
    for (const ShownSample& shown : call.shown) {
        if (shown.genotype.find('1') != std::string::npos)
            names.push_back(abridged(list.samples[shown.sample].name, 20));
    }
    return {std::to_string(call.carriers), vcf::join(names, ", ")};
}

std::string table_line(const CallList& list, std::size_t rank) {
    const Call& call = list.calls[rank];
    Row cells{std::to_string(rank),
              call.id,
              std::string(name_of(call.type)),
              list.contigs[call.start.contig].name,
              std::to_string(call.start.position),
              list.contigs[call.end.contig].name,
              std::to_string(call.end.position),
              locus_of(call, list.contigs),
              call.length_bp > 0 ? std::to_string(call.length_bp) : "",
              call.quality ? fmt::format("{:g}", *call.quality) : "",
              call.filter.empty() ? "PASS" : call.filter,
              std::string(name_of(call.verdict)),
              call.remark};
    for (std::string& cell : genotype_cells(call, list)) cells.push_back(std::move(cell));
    for (std::string& cell : cells) cell = escape(cell);
    return vcf::join(cells, "\t") + '\n';
}

/// What the page lacks for want of room.
Row size_notes(const Subject& subject, std::size_t rows, std::size_t figures) {
    const std::string reason = fmt::format("to keep the page under {:g} MB", subject.request.max_megabytes);
    Row notes;
    if (const std::size_t calls = subject.list.calls.size(); rows < calls) {
        notes.push_back(
            fmt::format("Left {} of {} out of the table, {}. Narrow the report with --region or --pass-only.",
                        with_commas(calls - rows), counted(calls, "call"), reason));
    }
    if (figures < rows && !subject.stores.empty()) {
        notes.push_back(fmt::format(
            "Left out the figures of {} of {}, those of lowest quality, {}. Draw them with --region or --images.",
            with_commas(rows - figures), counted(rows, "call"), reason));
    }
    return notes;
}

Row other_notes(const Subject& subject) {
    Row notes;
    for (const auto& [reason, count] : subject.list.left_out)
        notes.push_back(fmt::format("Left out {} {}.", counted(count, "record"), reason));
    if (subject.stores.empty()) notes.emplace_back("No signal stores were given, so the calls have no figures.");
    if (subject.stores.size() > max_profiled_samples) {
        notes.push_back(fmt::format("Copy number, fragment sizes and GC bias are drawn for the first {} of {}.",
                                    max_profiled_samples, counted(subject.stores.size(), "sample")));
    }
    if (const int most = subject.request.selection.max_shown_samples; std::ssize(subject.stores) > most) {
        notes.push_back(fmt::format("A figure shows at most {}, carriers first.", counted(most, "sample")));
    }
    if (subject.bench && subject.bench->callers().size() > 1) {
        notes.push_back(
            fmt::format("All but the precision-recall curves is of {}. For another caller, name its folder.",
                        subject.bench->callers().front().filename().string()));
    }
    return notes;
}

void write_page(const Subject& subject, TextWriter& page, const Observer& observer) {
    const CallList& list = subject.list;
    const std::string start = opening(subject);
    const double room = 1e6 * subject.request.max_megabytes - start.size() - page_script.size() - notes_bytes;
    page.write(start);

    std::string table = table_heading(list);
    std::vector<std::size_t> listed;
    for (const std::size_t rank : by_interest(list.calls)) {
        if (table.size() > (subject.stores.empty() ? 1 : max_table_share) * room) break;
        table += table_line(list, rank);
        listed.push_back(rank);
    }
    page.print("<div id=\"rows\" hidden>{}</div>\n", table);

    std::size_t figures = 0;
    if (!subject.stores.empty()) {
        const auto max_bytes = static_cast<std::size_t>(std::max(0.0, (room - table.size()) * (1 - sheet_overhead)));
        for (const Sheet& sheet : pack_figures(list, listed, subject.stores, max_bytes, observer)) {
            Row ranks;
            for (const std::size_t rank : sheet.calls) ranks.push_back(std::to_string(rank));
            page.print("<script type=\"text/plain\" data-calls=\"{}\">{}</script>\n", vcf::join(ranks, " "),
                       sheet.packed);
            figures += ranks.size();
        }
    }

    page.write("<ul id=\"notes\">");
    for (const std::string& note : size_notes(subject, listed.size(), figures)) {
        observer.warn(note);
        page.print("<li>{}</li>", escape(note));
    }
    for (const std::string& note : other_notes(subject)) page.print("<li>{}</li>", escape(note));
    page.print("</ul></main>\n<script>{}</script></body></html>\n", page_script);
}

}  // namespace

void write_report(const Request& request, std::span<const Store> stores, const Reference* reference,
                  const Observer& observer) {
    if (!request.images.empty() && stores.empty())
        throw UsageError("figures are drawn from signal stores; name them after the calls");
    Subject subject{request, stores, reference};
    if (std::filesystem::is_directory(request.calls)) subject.bench.emplace(request.calls);
    const std::vector<CallFile> files =
        subject.bench ? subject.bench->call_files() : std::vector<CallFile>{{request.calls}};
    for (const CallFile& file : files) protect_input(file.path);
    std::optional<TextWriter> page;
    if (!request.page.empty()) page.emplace(request.page);

    Row names;
    for (const Store& store : stores) names.push_back(store.sample().name);
    subject.list = read_calls(files, names, reference, request.selection);
    if (subject.list.has_strangers_only && !stores.empty()) {
        observer.warn(
            fmt::format("{} has none of the stores' samples, such as '{}', so they are shown without genotypes",
                        request.calls.string(), names.front()));
    }
    if (page) write_page(subject, *page, observer);
    if (!request.images.empty()) write_images(subject.list, stores, request.images);
    if (page) page->finish();
}

}  // namespace svsignal::report
