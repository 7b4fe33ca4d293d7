#include "tools/commands/track_filter.hpp"

#include "libsignal/error.hpp"
#include "libsignal/formats/region_filter.hpp"
#include "libsignal/formats/track_writer.hpp"
#include "libsignal/io/overwriting.hpp"
#include "tools/cli/region_options.hpp"

namespace svsignal {
namespace {

/// Takes runs that overlap too, so long as they are sorted by start.
Runs cut_to_parts(Runs runs, std::vector<Interval> parts) {
    auto first = parts.begin();
    for (const Run& run : runs) {
        while (first != parts.end() && first->end <= run.start) ++first;
        for (auto part = first; part != parts.end() && part->start < run.end; ++part) {
            co_yield {std::max(run.start, part->start), std::min(run.end, part->end), run.value};
        }
    }
}

void write_bed(BedWriter& bed, const std::string& contig, Runs runs, Result result) {
    if (result == Result::regions) {
        for (const Run& run : peaks(std::move(runs))) bed.write(contig, run.interval());
        return;
    }
    std::vector<Run> regions;
    for (const Run& run : runs) regions.push_back(run);
    std::stable_sort(regions.begin(), regions.end(), [](const Run& a, const Run& b) { return a.start < b.start; });
    for (const Run& region : regions) bed.write(contig, region.interval(), ".\t" + format_value(region.value));
}

}  // namespace

void TrackFiles::add_file_options(Command& command) {
    command.option("-o,--output", output, "Where to write; .gz adds a tabix index, and .bw is bigWig");
    command.option("-r,--reference", genome,
                   "Contig lengths, which text lacks: FASTA, .fai, chrom.sizes, bigWig or a store");
}

void TrackFiles::add_options(Command& command) {
    add_file_options(command);
    add_region_options(command, selection);
}

TrackInputs TrackFiles::open(Wanted wanted) const {
    std::vector<std::string> sources{first};
    for (const std::string& source : {second, third}) {
        if (!source.empty()) sources.push_back(source);
    }
    std::vector<std::filesystem::path> paths{genome, selection.included, selection.excluded};
    for (const std::string& source : sources) paths.push_back(TrackReader::file_of(source));
    for (const std::filesystem::path& path : paths) protect_input(path);
    if (std::count(paths.begin(), paths.end(), "-") > 1) {
        throw UsageError("only one input can be '-'; give the other as a file, or as <(COMMAND)");
    }
    return {sources, wanted, genome.empty() ? Contigs() : read_contig_lengths(genome)};
}

void add_input(Command& command, TrackFiles& files) {
    files.first = "-";
    command.option("input", files.first, "bedGraph, bigWig, BED or S.signals:TRACK").value_name("TRACK");
}

void run_filter(const TrackFiles& files, TrackInputs& inputs, Result result,
                const std::function<Runs(ContigSignals&)>& operation, const Observer& observer) {
    RegionFilter chosen(files.selection);
    const bool names_signal = has_ending(files.output, {".bw", ".bigwig", ".bedgraph", ".bdg", ".bg"});
    if (names_signal && result == Result::scored_regions) {
        throw UsageError("{}: a track cannot hold regions that overlap; write .bed", files.output.string());
    }
    std::optional<TrackWriter> track;
    std::optional<BedWriter> bed;
    if (names_signal || result == Result::signal) {
        track.emplace(files.output, inputs.contigs());
    } else {
        bed.emplace(files.output);
    }
    const auto write_contig = [&](ContigSignals& contig) {
        std::vector<Interval> parts;
        if (!files.selection.is_everything()) {
            parts = chosen.parts_of({contig.name, contig.length.value_or(unbounded)});
            if (parts.empty()) return;
        }
        Runs runs = parts.empty() ? operation(contig) : cut_to_parts(operation(contig), std::move(parts));
        if (track) return track->write(contig.name, std::move(runs));
        write_bed(*bed, contig.name, std::move(runs), result);
    };
    inputs.for_each_contig(write_contig, observer);
    chosen.require_matches();
    if (track) return track->finish();
    bed->finish();
}

}  // namespace svsignal
