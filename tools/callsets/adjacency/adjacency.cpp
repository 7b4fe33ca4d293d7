#include "tools/callsets/adjacency/adjacency.hpp"

#include <algorithm>
#include <map>

#include "libsignal/error.hpp"
#include "libsignal/io/table_cell.hpp"
#include "libsignal/io/text_writer.hpp"
#include "libsignal/vcf/names.hpp"
#include "libsignal/vcf/sv_reader.hpp"
#include "libsignal/vcf/text_fields.hpp"
#include "libsignal/vcf/vcf_writer.hpp"

namespace svsignal {
namespace {

using vcf::SvRecord;

Breakend cut_of(const vcf::Breakend& end, const Contigs& contigs, const vcf::SvReader& reader) {
    const auto contig = contigs.find(end.contig);
    if (!contig || end.position > contigs[*contig].length) {
        reader.fail(fmt::format("the reference has no base {}:{}; give the one that the calls were made on", end.contig,
                                end.position + 1));
    }
    const bool keeps_left = end.flank == vcf::Flank::left;
    return {*contig, end.position + (keeps_left ? 1 : 0), keeps_left ? Side::left : Side::right};
}

vcf::Breakend written_end(const Breakend& cut, const Contigs& contigs) {
    const bool keeps_left = cut.side == Side::left;
    const Contig& contig = contigs[cut.contig];
    return {contig.name, std::clamp<Position>(cut.position - (keeps_left ? 1 : 0), 0, contig.length - 1),
            keeps_left ? vcf::Flank::left : vcf::Flank::right};
}

/// `source` is `contig:first-last:strand`.
std::vector<vcf::Junction> copy_junctions(const SvRecord& record, std::string_view source, const Contigs& contigs,
                                          const vcf::SvReader& reader) {
    Region copied;
    try {
        copied = contigs.parse_region(source.substr(0, source.size() - 2));
    } catch (const Error& error) {
        reader.fail(fmt::format("SOURCE: {}", error.what()));
    }
    vcf::Breakend entry = written_end({copied.contig, copied.start, Side::right}, contigs);
    vcf::Breakend exit = written_end({copied.contig, copied.end, Side::left}, contigs);
    if (source.ends_with('-')) std::swap(entry, exit);
    const std::string contig(record.contig());
    const Position before = record.extent().start;
    return {{{contig, before, vcf::Flank::left}, entry}, {exit, {contig, before + 1, vcf::Flank::right}}};
}

std::vector<Junction> junctions_of(const SvRecord& record, const Contigs& contigs, const vcf::SvReader& reader) {
    const std::string source = vcf::text_of_info(record.info("SOURCE").value_or(""));
    const bool is_copy = source.ends_with(":+") || source.ends_with(":-");
    std::vector<Junction> junctions;
    for (const auto& [own, mate] : is_copy ? copy_junctions(record, source, contigs, reader) : record.junctions()) {
        junctions.push_back(in_order({cut_of(own, contigs, reader), cut_of(mate, contigs, reader)}));
    }
    return junctions;
}

std::optional<double> score_of(const SvRecord& record, std::size_t sample) {
    if (const auto score = vcf::to_number<double>(record.info("SCORE").value_or(""))) return score;
    std::optional<double> reads;
    for (const char* key : {"PR", "SR"}) {
        const std::vector<std::string_view> counts = record.format(key);
        if (sample >= counts.size()) continue;
        const auto supporting = vcf::to_number<double>(counts[sample].substr(counts[sample].find(',') + 1));
        if (supporting) reads = reads.value_or(0) + *supporting;
    }
    return reads;
}

void add_adjacencies(const std::filesystem::path& file, const Contigs& contigs, std::vector<Adjacency>& found) {
    vcf::SvReader reader(file);
    std::vector<std::string> samples = reader.header().samples;
    if (samples.empty()) samples.push_back(file.stem().string());
    while (const std::optional<SvRecord> record = reader.next()) {
        if (!record->passes()) continue;
        const std::vector<vcf::Genotype> genotypes = record->genotypes();
        for (const Junction& junction : junctions_of(*record, contigs, reader)) {
            for (std::size_t sample = 0; sample < samples.size(); ++sample) {
                // Some callers leave the genotype of their only sample open.
                const vcf::Genotype genotype = sample < genotypes.size() ? genotypes[sample] : vcf::Genotype{};
                if (genotype.copies() == 0 && (samples.size() > 1 || genotype.copies(0) > 0)) continue;
                found.push_back({junction, samples[sample], std::string(record->id()),
                                 std::string(name_of(record->type())), score_of(*record, sample)});
            }
        }
    }
}

std::string score_text(const Adjacency& adjacency) {
    return adjacency.score ? fmt::format("{:g}", *adjacency.score) : ".";
}

void write_bedpe(std::span<const Adjacency> adjacencies, const Contigs& contigs, const std::filesystem::path& output) {
    TextWriter file(output);
    file.write("#chrom1\tstart1\tend1\tchrom2\tstart2\tend2\tname\tscore\tstrand1\tstrand2\tsample\ttype\n");
    const auto strand = [](const vcf::Breakend& end) { return end.flank == vcf::Flank::left ? '+' : '-'; };
    for (const Adjacency& adjacency : adjacencies) {
        const vcf::Breakend a = written_end(adjacency.junction.first, contigs);
        const vcf::Breakend b = written_end(adjacency.junction.second, contigs);
        file.print("{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\n", a.contig, a.position, a.position + 1, b.contig,
                   b.position, b.position + 1, table_cell(adjacency.call), score_text(adjacency), strand(a), strand(b),
                   table_cell(adjacency.sample), adjacency.type);
    }
    file.finish();
}

std::string vcf_header(const Contigs& contigs) {
    vcf::Header header;
    for (const Contig& contig : contigs) {
        header.add(vcf::contig_line(contig.name, contig.length));
    }
    header.declare("INFO", "SVTYPE", "1", "String", "Always BND");
    header.declare("INFO", "MATEID", ".", "String", "The breakend at the other end of the adjacency");
    header.declare("INFO", "CARRIER", "1", "String", "The sample that has the adjacency");
    header.declare("INFO", "CALLTYPE", "1", "String", "The type of the call that it restates");
    return header.text();
}

void write_vcf(std::span<const Adjacency> adjacencies, const Reference& reference,
               const std::filesystem::path& output) {
    const Contigs& contigs = reference.contigs();
    std::multimap<std::pair<ContigId, Position>, std::string> records;
    for (std::size_t index = 0; index < adjacencies.size(); ++index) {
        const Adjacency& adjacency = adjacencies[index];
        std::string carrier = adjacency.sample;
        std::ranges::replace_if(carrier, [](char c) { return c == ' ' || c == ';' || c == '=' || c == ','; }, '_');
        for (const int end : {1, 2}) {
            const Junction junction = end == 1 ? adjacency.junction : adjacency.junction.reversed();
            const vcf::Junction written{written_end(junction.first, contigs), written_end(junction.second, contigs)};
            const Position position = written.own.position;
            const std::string base = reference.bases({junction.first.contig, position, position + 1});
            records.emplace(std::pair(junction.first.contig, position),
                            fmt::format("{0}\t{1}\tADJ{2}_{3}\t{4}\t{5}\t{6}\tPASS\t"
                                        "SVTYPE=BND;MATEID=ADJ{2}_{7};CARRIER={8};CALLTYPE={9}",
                                        written.own.contig, position + 1, index + 1, end, base, written.alt(base),
                                        score_text(adjacency), 3 - end, carrier, adjacency.type));
        }
    }
    VcfWriter file(output, vcf_header(contigs));
    for (const auto& [place, record] : records) file.write(record);
    file.finish();
}

}  // namespace

bool Adjacency::is_long_range() const {
    constexpr Position max_local_bp = 100'000;
    return junction.shape() == JunctionShape::between_contigs || junction.span().length() > max_local_bp;
}

std::vector<Adjacency> read_adjacencies(std::span<const std::filesystem::path> files, const Contigs& contigs) {
    std::vector<Adjacency> found;
    for (const std::filesystem::path& file : files) add_adjacencies(file, contigs, found);
    // The two records of a pair of breakends give the same adjacency.
    const auto key = [](const Adjacency& adjacency) { return std::tie(adjacency.junction, adjacency.sample); };
    std::ranges::stable_sort(found, {}, key);
    found.erase(std::ranges::unique(found, {}, key).begin(), found.end());
    return found;
}

void write_adjacencies(std::span<const Adjacency> adjacencies, const Reference& reference,
                       const std::filesystem::path& output) {
    if (output.string().ends_with(".bedpe") || output.string().ends_with(".bedpe.gz")) {
        write_bedpe(adjacencies, reference.contigs(), output);
    } else {
        write_vcf(adjacencies, reference, output);
    }
}

}  // namespace svsignal
