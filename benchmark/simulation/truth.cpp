#include "benchmark/simulation/truth.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "libsignal/vcf/names.hpp"
#include "libsignal/vcf/vcf_writer.hpp"
#include "libsignal/version.hpp"

namespace svsignal::simulation {
namespace {

constexpr std::string_view declarations = R"(##ALT=<ID=DEL,Description="Deletion">
##ALT=<ID=DUP,Description="Tandem duplication">
##ALT=<ID=INV,Description="Inversion">
##INFO=<ID=SVTYPE,Number=1,Type=String,Description="Type of variant">
##INFO=<ID=END,Number=1,Type=Integer,Description="Last affected base">
##INFO=<ID=SVLEN,Number=1,Type=Integer,Description="Length, negative for a deletion">
##INFO=<ID=MATEID,Number=1,Type=String,Description="The other breakend of the junction">
##INFO=<ID=CLASS,Number=1,Type=String,Description="How the variant was made">
##INFO=<ID=SOURCE,Number=1,Type=String,Description="Region of which the insertion is a copy">
##INFO=<ID=TSDLEN,Number=1,Type=Integer,Description="Length of the target-site duplication">
##INFO=<ID=DENOVO,Number=0,Type=Flag,Description="Arose in one child">
##INFO=<ID=PRIVATE,Number=0,Type=Flag,Description="Given to one founder alone">
##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype, paternal allele first">
)";

/// A line of the VCF, short of what all records of its variant share.
struct Record {
    /// The bases of REF.
    Region anchor;
    std::string id;
    std::string alt;
    std::string info;
    std::size_t site = 0;
};

/// The last base of a piece before a junction.
struct Breakend {
    Region base;
    bool piece_lies_left = false;
};

Region base_before(ContigId contig, Position position) { return {contig, position - 1, position}; }

Breakend end_of(const Region& piece, bool right_end) {
    return {base_before(piece.contig, right_end ? piece.end : piece.start + 1), right_end};
}

Record breakend_record(const Genome& genome, const Breakend& own, const Breakend& mate, const std::string& id,
                       const std::string& mate_id) {
    const std::string base(genome.bases(own.base));
    const std::string link =
        fmt::format("{0}{1}:{2}{0}", mate.piece_lies_left ? ']' : '[', genome[mate.base.contig].name, mate.base.end);
    return {own.base, id, own.piece_lies_left ? base + link : link + base, "SVTYPE=BND;MATEID=" + mate_id};
}

std::vector<Record> junction_records(const Genome& genome, const Variant& variant, const std::string& id) {
    std::vector<Record> records;
    for (const Derivative& pieces : variant.derivatives) {
        for (std::size_t rank = 1; rank < pieces.size(); ++rank) {
            const Breakend from = end_of(pieces[rank - 1].region, pieces[rank - 1].strand == Strand::forward);
            const Breakend to = end_of(pieces[rank].region, pieces[rank].strand == Strand::reverse);
            const std::string junction = fmt::format("{}_{}", id, records.size() / 2 + 1);
            records.push_back(breakend_record(genome, from, to, junction + "a", junction + "b"));
            records.push_back(breakend_record(genome, to, from, junction + "b", junction + "a"));
        }
    }
    return records;
}

Record symbolic_record(std::string_view type, const Region& region, Position length, const std::string& id) {
    return {base_before(region.contig, region.start), id, fmt::format("<{}>", type),
            fmt::format("SVTYPE={};END={};SVLEN={}", type, region.end, length)};
}

Record insertion_record(const Genome& genome, const Variant& variant, const std::string& id) {
    const Region anchor = base_before(variant.region.contig, variant.region.start);
    std::string info = fmt::format("SVTYPE=INS;END={};SVLEN={}", anchor.end, variant.bases.size());
    if (const auto& source = variant.source) {
        info += fmt::format(";SOURCE={}:{}-{}", genome[source->contig].name, source->start + 1, source->end);
    }
    if (variant.target_site_bp > 0) info += fmt::format(";TSDLEN={}", variant.target_site_bp);
    return {anchor, id, std::string(genome.bases(anchor)) + variant.bases, info};
}

Record spelled_record(const Genome& genome, const Variant& variant, const std::string& id) {
    const Region& region = variant.region;
    // At the start of a contig, the padding base comes last.
    const bool is_first = region.start == 0;
    const Region replaced{region.contig, region.start - !is_first,
                          std::min(region.end + is_first, genome.whole(region.contig).end)};
    const std::string alt = std::string(genome.bases({region.contig, replaced.start, region.start})) + variant.bases +
                            std::string(genome.bases({region.contig, region.end, replaced.end}));
    const Position gained_bp = std::ssize(variant.bases) - region.length();
    return {replaced, id, alt,
            fmt::format("SVTYPE={};END={};SVLEN={}", gained_bp > 0 ? "INS" : "DEL", replaced.end, gained_bp)};
}

std::vector<Record> records_of(const Genome& genome, const Variant& variant, const std::string& id) {
    switch (variant.kind) {
        case Kind::deletion:
            return {symbolic_record("DEL", variant.region, -variant.region.length(), id)};
        case Kind::duplication:
            return {symbolic_record("DUP", *variant.source, variant.source->length(), id)};
        case Kind::inversion:
            return {symbolic_record("INV", variant.region, variant.region.length(), id)};
        case Kind::translocation:
        case Kind::shattered:
            return junction_records(genome, variant, id);
        case Kind::given:
            return {spelled_record(genome, variant, id)};
        default:
            return {insertion_record(genome, variant, id)};
    }
}

std::string header_of(const Genome& genome, std::span<const Individual> cohort) {
    std::string header = fmt::format("##fileformat=VCFv4.2\n##source=svsignal {} simulate\n", version());
    for (const Sequence& contig : genome.contigs) {
        header += vcf::contig_line(contig.name, std::ssize(contig.bases)) + '\n';
    }
    header += declarations;
    header += "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT";
    for (const Individual& individual : cohort) header += '\t' + individual.name;
    return header + '\n';
}

std::string_view flag_of(Origin origin) {
    return std::array{"", ";DENOVO", ";PRIVATE"}[static_cast<std::size_t>(origin)];
}

}  // namespace

void write_truth(const Genome& genome, std::span<const Variant> variants, std::span<const Individual> cohort,
                 const std::filesystem::path& path) {
    std::vector<Record> records;
    for (std::size_t site = 0, number = 0; site < variants.size(); ++site) {
        if (variants[site].kind == Kind::small) continue;
        for (Record& record : records_of(genome, variants[site], fmt::format("sv{}", ++number))) {
            record.site = site;
            records.push_back(std::move(record));
        }
    }
    std::ranges::stable_sort(records, {},
                             [](const Record& record) { return std::pair(record.anchor.contig, record.anchor.start); });

    VcfWriter writer(path, header_of(genome, cohort));
    for (const auto& [anchor, id, alt, info, site] : records) {
        std::string line = fmt::format("{}\t{}\t{}\t{}\t{}\t.\tPASS\t{};CLASS={}{}\tGT", genome[anchor.contig].name,
                                       anchor.start + 1, id, genome.bases(anchor), alt, info,
                                       name_of(variants[site].kind), flag_of(variants[site].origin));
        for (const Individual& individual : cohort) {
            line += fmt::format("\t{:d}|{:d}", individual.haplotypes[0][site], individual.haplotypes[1][site]);
        }
        writer.write(line);
    }
    writer.finish();
}

}  // namespace svsignal::simulation
