#include "libsignal/error.hpp"
#include "libsignal/formats/track_import.hpp"
#include "libsignal/formats/track_statistics.hpp"
#include "libsignal/formats/track_writer.hpp"
#include "libsignal/track/summary.hpp"
#include "tools/commands/track_filter.hpp"

namespace svsignal {
namespace {

struct ImportOptions {
    std::filesystem::path input;
    TrackFiles files;
    std::optional<std::string> format;
    TableColumns columns;
    std::string sample;
    std::string overlap = "sum";
    Position window_bp = 100;

    [[nodiscard]] std::string chosen_format() const {
        if (format) return *format;
        if (has_ending(input, {".fa", ".fasta", ".fna", ".fas"})) return "fasta";
        const std::string& value = columns.value;
        const bool names_field = value.starts_with("INFO/") || value.starts_with("FORMAT/");
        return has_ending(input, {".vcf", ".bcf"}) || names_field || (input == "-" && value == "QUAL") ? "vcf"
                                                                                                       : "table";
    }
};

const std::map<std::string, Stacking>& overlaps_by_name() {
    static const std::map<std::string, Stacking> names{
        {"sum", Stacking::sum}, {"mean", Stacking::mean}, {"min", Stacking::min}, {"max", Stacking::max}};
    return names;
}

void import_gc_content(const ImportOptions& options) {
    const Reference reference(options.input);
    TrackWriter writer(options.files.output, reference.contigs());
    for (const Contig& contig : reference.contigs()) {
        writer.write(contig.name, gc_content(reference, *reference.contigs().find(contig.name), options.window_bp));
    }
    writer.finish();
}

void run_import(const ImportOptions& options) {
    const TrackFiles& files = options.files;
    const std::string format = options.chosen_format();
    if (format == "fasta") return import_gc_content(options);

    TrackWriter writer(files.output, files.genome.empty() ? Contigs() : read_contig_lengths(files.genome));
    const ValuedIntervals intervals = format == "vcf"
                                          ? import_variants(options.input, options.columns.value, options.sample)
                                          : import_table(options.input, options.columns);
    for (const std::string& contig : intervals.contigs) {
        writer.write(contig, overlay(intervals.by_contig.at(contig), overlaps_by_name().at(options.overlap)));
    }
    writer.finish();
}

void add_import(Command& track) {
    Command command = track.subcommand("import", "Make a track from a VCF, BED or table, or GC content from a FASTA");
    auto options = std::make_shared<ImportOptions>();
    TableColumns& columns = options->columns;
    command.option("input", options->input, "A table, VCF or FASTA, or '-'; it may be unsorted and gzipped").required();
    options->files.add_file_options(command);
    command.option("--format", options->format, "The input's format, where its name does not tell")
        .one_of({"table", "vcf", "fasta"});
    command.option("--value", columns.value,
                   "A column's number or title, or QUAL, INFO/KEY or FORMAT/KEY (default: 1 for each line)");
    command.option("--overlap", options->overlap, "What a base under several lines gets")
        .one_of({"sum", "mean", "min", "max"});
    command.option("--contig-column", columns.contig, "A table's column of contigs, by number or title");
    command.option("--start-column", columns.start, "Its column of starts");
    command.option("--end-column", columns.end, "Its column of ends; that of the starts if each row is one base");
    command.flag("--one-based", columns.is_one_based, "The table counts from 1 and includes each end");
    command.option("--sample", options->sample, "Whose FORMAT field to take (default: the first)");
    command.option("--window", options->window_bp, "Bases for each value of GC content").between(1, max_size_bp);
    command.example("svsignal track import calls.vcf.gz --value INFO/AF --overlap max");
    command.action([options](const Observer&) { run_import(*options); });
}

struct RenameOptions {
    TrackFiles files;
    std::filesystem::path table;
    std::string added_prefix;
    std::string removed_prefix;
};

void run_rename(const RenameOptions& options, const Observer& observer) {
    if (options.table.empty() && options.added_prefix.empty() && options.removed_prefix.empty()) {
        throw UsageError("no new names are given; use --map, --add-prefix or --strip-prefix");
    }
    const auto listed = options.table.empty() ? std::map<std::string, std::string>() : read_new_names(options.table);
    std::map<std::string, std::string> old_names;
    const auto new_name = [&](const std::string& name) {
        std::string_view stem = name;
        if (stem.starts_with(options.removed_prefix) && stem != options.removed_prefix) {
            stem.remove_prefix(options.removed_prefix.size());
        }
        std::string result = listed.contains(name) ? listed.at(name) : options.added_prefix + std::string(stem);
        if (const std::string& first = old_names.emplace(result, name).first->second; first != name) {
            throw Error("contigs '{}' and '{}' would both be '{}'; give each its own name", first, name, result);
        }
        return result;
    };
    TrackInputs inputs = options.files.open(Wanted::values);
    std::vector<Contig> renamed;
    for (const Contig& contig : inputs.contigs()) renamed.push_back({new_name(contig.name), contig.length});
    TrackWriter writer(options.files.output, Contigs(std::move(renamed)));
    inputs.for_each_contig(
        [&](ContigSignals& contig) { writer.write(new_name(contig.name), std::move(contig.runs[0])); }, observer);
    writer.finish();
    const auto is_kept = [](const auto& names) { return names.first == names.second; };
    if (!old_names.empty() && std::all_of(old_names.begin(), old_names.end(), is_kept)) {
        observer.warn(fmt::format("no contig was renamed; the input has names such as '{}'", old_names.begin()->first));
    }
}

void add_rename(Command& track) {
    Command command = track.subcommand("rename", "Give the contigs other names");
    auto options = std::make_shared<RenameOptions>();
    add_input(command, options->files);
    options->files.add_file_options(command);
    command.option("--map", options->table, "Two columns: a contig, and its new name");
    command.option("--strip-prefix", options->removed_prefix, "Take this off the names that the map lacks");
    command.option("--add-prefix", options->added_prefix, "Put this before the names that the map lacks");
    command.example("svsignal track rename mappability.bw --strip-prefix chr");
    command.action([options](const Observer& observer) { run_rename(*options, observer); });
}

void add_stats(Command& track) {
    Command command = track.subcommand("stats", "The mean, extremes and sum of each contig or region");
    auto files = std::make_shared<TrackFiles>();
    add_input(command, *files);
    files->add_file_options(command);
    command.option("--regions", files->selection.included, "A row for each of these, not for each contig")
        .value_name("BED");
    command.example("svsignal track stats S.signals:coverage --regions exons.bed");
    command.action([files](const Observer& observer) {
        TrackInputs inputs = files->open(Wanted::values);
        write_statistics(inputs, files->selection.included, files->output, observer);
    });
}

}  // namespace

void add_track_file_operations(Command& track) {
    add_import(track);
    add_rename(track);
    add_stats(track);
}

}  // namespace svsignal
