#include "libsignal/formats/track_statistics.hpp"

#include "libsignal/error.hpp"
#include "libsignal/formats/track_writer.hpp"
#include "libsignal/io/table_cell.hpp"
#include "libsignal/track/summary.hpp"

namespace svsignal {
namespace {

void write_row(TextWriter& table, std::string_view contig, Position start, const Summary& summary) {
    table.print("{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\n", table_cell(contig), start, start + summary.length_bp,
                format_value(summary.mean()), format_value(summary.least), format_value(summary.most),
                format_value(summary.sum), summary.nonzero_bp);
}

void write_contigs(TrackInputs& inputs, TextWriter& table, const Observer& observer) {
    const auto write_contig = [&](ContigSignals& contig) {
        Summary summary;
        for (const Run& run : with_zeros(std::move(contig.runs[0]), {0, contig.length.value_or(0)})) {
            summary.add(run.value, run.interval().length());
        }
        write_row(table, contig.name, 0, summary);
    };
    inputs.for_each_contig(write_contig, observer);
}

void write_regions(TrackInputs& inputs, const std::filesystem::path& bed, TextWriter& table, const Observer& observer) {
    const NamedRegions listed = read_named_regions(bed);
    std::vector<std::vector<Interval>> intervals(listed.contigs.size());
    for (const Region& region : listed.regions) intervals[index_of(region.contig)].push_back(region.interval());

    std::vector<std::vector<Summary>> summaries(intervals.size());
    std::string unlisted_contig;
    bool is_any_shared = false;
    const auto measure = [&](ContigSignals& contig) {
        if (const auto id = listed.contigs.find(contig.name)) {
            summaries[index_of(*id)] = summarise(std::move(contig.runs[0]), intervals[index_of(*id)]);
            is_any_shared = true;
        } else if (unlisted_contig.empty()) {
            unlisted_contig = contig.name;
        }
    };
    inputs.for_each_contig(measure, observer);
    if (!is_any_shared && !unlisted_contig.empty() && !listed.regions.empty()) {
        throw Error("{}: has contigs such as {}, but the track has '{}'; give both the same names", bed.string(),
                    listed.contigs.example_names(), unlisted_contig);
    }

    std::vector<std::size_t> written(intervals.size());
    for (const Region& region : listed.regions) {
        const std::size_t contig = index_of(region.contig);
        if (summaries[contig].empty()) summaries[contig] = summarise({}, intervals[contig]);
        write_row(table, listed.contigs[region.contig].name, region.start, summaries[contig][written[contig]++]);
    }
}

}  // namespace

void write_statistics(TrackInputs& inputs, const std::filesystem::path& regions_bed,
                      const std::filesystem::path& output, const Observer& observer) {
    TextWriter table(output);
    table.write("#contig\tstart\tend\tmean\tmin\tmax\tsum\tnonzero_bp\n");
    if (regions_bed.empty()) {
        write_contigs(inputs, table, observer);
    } else {
        write_regions(inputs, regions_bed, table, observer);
    }
    table.finish();
}

}  // namespace svsignal
