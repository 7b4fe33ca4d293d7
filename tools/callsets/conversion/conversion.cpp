#include "tools/callsets/conversion/conversion.hpp"

#include "libsignal/bed/bed.hpp"
#include "libsignal/error.hpp"
#include "libsignal/genome/reference.hpp"
#include "libsignal/vcf/bed_formats.hpp"
#include "libsignal/vcf/mates.hpp"
#include "libsignal/vcf/sv_reader.hpp"
#include "libsignal/vcf/text_fields.hpp"
#include "libsignal/vcf/vcf_writer.hpp"
#include "libsignal/version.hpp"
#include "tools/callsets/conversion/breakend_pairs.hpp"

namespace svsignal {
namespace {

using vcf::Column;
using vcf::SvRecord;
using Records = std::vector<SvRecord>;

bool has_filter(const SvRecord& record, const std::string& name) {
    return name == "PASS" ? record.passes()
                          : std::ranges::count(vcf::split(record.column(Column::filter), ';'), name) > 0;
}

bool touches(const SvRecord& record, const RegionSet& regions, const Contigs& contigs) {
    const auto overlaps = [&](std::string_view name, Interval interval) {
        const auto contig = contigs.find(name);
        return contig && regions.overlaps({*contig, interval.start, interval.end});
    };
    if (overlaps(record.contig(), bed_interval(record))) return true;
    return record.type() == vcf::SvType::breakend &&
           std::ranges::any_of(record.junctions(), [&](const vcf::Junction& junction) {
               return overlaps(junction.mate.contig, {junction.mate.position, junction.mate.position + 1});
           });
}

void apply_filters(Records& records, const Conversion& conversion, const Contigs& contigs, const Observer& observer) {
    const auto keep = [&](std::string_view name, auto passes) {
        const auto dropped = std::erase_if(records, [&](const SvRecord& record) { return !passes(record); });
        if (dropped > 0) observer.detail(fmt::format("dropped {} records by {}", dropped, name));
    };
    keep("type", [&](const SvRecord& record) {
        return conversion.types.empty() || std::ranges::count(conversion.types, record.type()) > 0;
    });
    keep("size", [&](const SvRecord& record) {
        return record.type() == vcf::SvType::breakend ||
               (record.length() >= conversion.min_size_bp &&
                record.length() <= conversion.max_size_bp.value_or(vcf::max_position));
    });
    keep("FILTER", [&](const SvRecord& record) {
        return conversion.filters.empty() || std::ranges::any_of(conversion.filters, [&](const std::string& name) {
                   return has_filter(record, name);
               });
    });
    if (contigs.size() == 0) return;
    // A variant that touches an excluded region is dropped even if it also touches a chosen one.
    const RegionSelection& selection = conversion.regions;
    if (const RegionSelection wanted{selection.regions, selection.included}; !wanted.is_everything()) {
        const RegionSet regions = wanted.resolve(contigs);
        keep("region", [&](const SvRecord& record) { return touches(record, regions, contigs); });
    }
    if (!selection.excluded.empty()) {
        const RegionSet excluded = read_regions(selection.excluded, contigs);
        keep("excluded region", [&](const SvRecord& record) { return !touches(record, excluded, contigs); });
    }
}

/// A reference to a mate that is gone is removed, since its ID may now belong to another record.
void renumber(Records& records, const std::string& prefix) {
    const auto mates = vcf::find_mates(records);
    const auto id_of = [&](std::size_t index) { return prefix + std::to_string(index + 1); };
    for (std::size_t index = 0; index < records.size(); ++index) {
        SvRecord& record = records[index];
        record.set(Column::id, id_of(index));
        for (const std::string_view key : vcf::mate_id_keys) {
            if (record.info(key)) mates[index] ? record.set_info(key, id_of(*mates[index])) : record.remove_info(key);
        }
    }
}

void fill_padding_bases(Records& records, const Reference& reference, const std::string& input) {
    for (SvRecord& record : records) {
        if (record.ref() != "N" || !(record.is_symbolic() || record.names_mate())) continue;
        const auto contig = reference.contigs().find(record.contig());
        if (!contig) {
            throw Error("{} has contig '{}', but {} has {}; give the reference of these calls", input, record.contig(),
                        reference.path().string(), reference.contigs().example_names());
        }
        const std::string base = reference.bases({*contig, record.extent().start, record.extent().start + 1});
        record.set(Column::ref, base);
        if (!record.names_mate()) continue;
        const vcf::Junction junction = record.junctions().front();
        const std::string inserted(record.inserted_bases());
        record.set(Column::alt,
                   junction.alt(junction.own.flank == vcf::Flank::left ? base + inserted : inserted + base));
    }
}

void write_rows(const Records& records, const std::filesystem::path& output, bool is_paired) {
    const auto mates = vcf::find_mates(records);
    TextWriter writer(output);
    writer.write(is_paired ? vcf::bedpe_header : vcf::bed_header);
    for (std::size_t index = 0; index < records.size(); ++index) {
        if (is_paired && mates[index].value_or(index) < index) continue;
        writer.write(is_paired ? bedpe_row(records[index]) : bed_row(records[index]));
    }
    writer.finish();
}

void write_vcf(const Records& records, vcf::Header header, const Conversion& conversion) {
    header.add(fmt::format("##svsignal_convert={}; {}", version(), conversion.command_line));
    for (const SvRecord& record : records) header.cover(record);
    VcfWriter writer(conversion.output, header.text());
    for (const SvRecord& record : records) writer.write(record.text());
    writer.finish();
}

std::string output_format(const Conversion& conversion) {
    if (!conversion.format.empty()) return conversion.format;
    if (has_ending(conversion.output, {".bed"})) return "bed";
    return has_ending(conversion.output, {".bedpe"}) ? "bedpe" : "vcf";
}

}  // namespace

void convert(const Conversion& conversion, const Observer& observer) {
    if (conversion.max_size_bp && *conversion.max_size_bp < conversion.min_size_bp)
        throw UsageError("--max-size is below --min-size; raise it");
    if (conversion.id_prefix && conversion.id_prefix->find_first_of(" \t\n;,=") != std::string::npos) {
        throw UsageError("an ID cannot start with '{}'; leave out spaces, commas, semicolons and equals signs",
                         *conversion.id_prefix);
    }
    vcf::SvReader reader(conversion.input);
    vcf::Header header = reader.header();
    Records records;
    while (auto record = reader.next()) {
        header.cover_contig(record->contig());
        for (SvRecord& allele : split_alleles(*std::move(record), header)) records.push_back(std::move(allele));
    }
    const Contigs contigs = header.contigs();

    if (conversion.join_breakends) records = join_breakends(std::move(records), header);
    apply_filters(records, conversion, contigs, observer);
    const std::string format = output_format(conversion);
    std::ranges::stable_sort(records, {}, [&](const SvRecord& record) {
        return std::pair(contigs.find(record.contig()),
                         format == "bed" ? bed_interval(record).start : record.extent().start);
    });
    if (conversion.id_prefix) renumber(records, *conversion.id_prefix);
    if (!conversion.reference.empty()) fill_padding_bases(records, Reference(conversion.reference), reader.name());

    if (format == "vcf") return write_vcf(records, std::move(header), conversion);
    write_rows(records, conversion.output, format == "bedpe");
}

}  // namespace svsignal
