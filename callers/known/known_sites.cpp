#include "callers/known/known_sites.hpp"

#include <algorithm>

#include "callers/discovery/long_reads/tandem.hpp"
#include "callers/genotyping/genotyper.hpp"
#include "callers/loci/reconciliation.hpp"
#include "callers/output/vcf_fields.hpp"
#include "libsignal/alleles/allele.hpp"
#include "libsignal/error.hpp"
#include "libsignal/genome/bases.hpp"
#include "libsignal/vcf/sv_reader.hpp"
#include "libsignal/vcf/text_fields.hpp"
#include "libsignal/vcf/vcf_writer.hpp"

namespace svsignal {
namespace {

using vcf::Column;
using vcf::SvRecord;
using vcf::SvType;

/// For an imprecise record that gives no interval.
constexpr Position default_doubt_bp = 100;
/// A wider interval says that the junction's reads cannot be found, which leaves the depth.
constexpr Position max_doubt_bp = 900;

/// No read tells a longer insertion from one of this length.
constexpr Position max_unspelled_bp = 1'000'000;

/// The furthest that a record may reach, which on a circular contig is once more round it.
Position last_position(ContigId contig, const Cohort& cohort) {
    return cohort.reference().contigs()[contig].length * (cohort.role(contig) == ContigRole::circular ? 2 : 1);
}

std::optional<Breakend> cut_of(vcf::Breakend end, const Cohort& cohort) {
    const Contigs& contigs = cohort.reference().contigs();
    const auto contig = contigs.find(end.contig);
    if (contig && end.position >= contigs[*contig].length && end.position < last_position(*contig, cohort))
        end.position -= contigs[*contig].length;
    if (!contig || end.position >= contigs[*contig].length + 1) return std::nullopt;
    if (end.flank == vcf::Flank::left) return Breakend{*contig, end.position + 1, Side::left};
    return Breakend{*contig, end.position, Side::right};
}

void set_doubt(Breakend& cut, std::optional<std::string_view> interval) {
    const auto next_bound = [&] {
        const auto bound = interval ? vcf::to_number<Position>(vcf::take_field(*interval, ',')) : std::nullopt;
        return std::abs(std::clamp(bound.value_or(default_doubt_bp), -vcf::max_position, vcf::max_position));
    };
    cut.left_doubt_bp = next_bound();
    cut.right_doubt_bp = next_bound();
}

Junction insertion_junction(const SvRecord& record, ContigId contig, const Reference& reference) {
    const Position start = record.span().start;
    Junction junction = replacing({contig, start, start}, plain_bases(record.inserted_bases()));
    junction.is_precise = true;
    if (junction.inserted.empty() && record.length() > 0) {
        junction.inserted.assign(std::min(record.length(), max_unspelled_bp), 'N');
    } else if (junction.inserted.empty()) {
        junction.inserted = plain_bases(record.info("LEFT_SVINSSEQ").value_or(""));
        junction.gap_at = junction.inserted.size();
        junction.inserted += plain_bases(record.info("RIGHT_SVINSSEQ").value_or(""));
    }
    return as_insertion(junction, reference);
}

/// A further copy of the bases beside it keeps the reference's joins, so it is judged as the duplication that it is.
Variant insertion_or_copy(const Junction& insertion, const Reference& reference) {
    // Most fragments span a shorter copy, and so still tell it from the reference.
    constexpr Position min_copy_bp = 200;
    const auto unit = insertion.gap_at ? std::nullopt : copied_unit(insertion, reference, min_copy_bp);
    if (!unit) return variant_of(VariantType::insertion, insertion, {});
    Junction back = replacing({unit->contig, unit->end, unit->start}, {});
    back.is_precise = true;
    return variant_of(VariantType::duplication, normalised(back, reference), {});
}

Variant variant_spelled_by(const Allele& allele, const Reference& reference) {
    Junction junction = replacing(allele.region, allele.bases);
    junction.is_precise = true;
    if (allele.gained_bp() > 0) return insertion_or_copy(as_insertion(junction, reference), reference);
    return variant_of(VariantType::deletion, normalised(junction, reference), {});
}

std::optional<Junction> junction_from(const vcf::Junction& written, const SvRecord& record, const Cohort& cohort) {
    const auto own = cut_of(written.own, cohort);
    const auto mate = cut_of(written.mate, cohort);
    if (!own || !mate) return std::nullopt;
    Junction junction = record.type() == SvType::breakend ? Junction{*own, *mate} : in_order({*own, *mate});
    if (record.info("IMPRECISE")) {
        set_doubt(junction.first, record.info("CIPOS"));
        set_doubt(junction.second, record.info("CIEND"));
        return in_order(junction);
    }
    if (record.type() != SvType::inversion) {
        const std::string inserted = plain_bases(record.info("SVINSSEQ").value_or(record.inserted_bases()));
        junction.inserted = junction.first.side == Side::left ? inserted : reverse_complement(inserted);
    }
    junction.is_precise = true;
    return normalised(junction, cohort.reference());
}

/// For an ALT that has a dot in the place of a mate, or `<BND>` with the bases of one side.
std::optional<Variant> single_breakend_from(const SvRecord& record, ContigId contig, const Reference& reference) {
    const auto following = record.alt().ends_with('.') ? record.inserted_bases() : record.info("LEFT_SVINSSEQ");
    const auto preceding = record.alt().starts_with('.') ? record.inserted_bases() : record.info("RIGHT_SVINSSEQ");
    if (following.has_value() == preceding.has_value()) return std::nullopt;
    const Position start = std::max<Position>(0, record.extent().start);
    const Junction junction =
        following
            ? open_junction({contig, start + std::ssize(record.ref()), Side::left}, plain_bases(*following), reference)
            : open_junction({contig, start, Side::right}, reverse_complement(*preceding), reference);
    return variant_of(VariantType::breakend, junction, {});
}

/// The records without their samples, sorted as the reference is, and those on other contigs last.
std::vector<SvRecord> read_sites(vcf::SvReader& reader, const Contigs& contigs,
                                 const std::optional<RegionSet>& regions) {
    std::vector<SvRecord> records;
    std::optional<std::string> foreign_contig;
    bool shares_a_contig = false;
    while (const auto record = reader.next()) {
        const auto contig = contigs.find(record->contig());
        shares_a_contig |= contig.has_value();
        if (!contig) foreign_contig = record->contig();
        if (regions && !(contig && regions->contains(*contig, record->extent().start))) continue;
        const std::string_view info = record->column(Column::info);
        records.emplace_back(std::string(record->text().data(), info.data() + info.size()));
    }
    if (foreign_contig && !shares_a_contig) {
        throw Error(
            "{}: its contigs, such as '{}', are not the reference's ({}); rename them or give the matching reference",
            reader.name(), *foreign_contig, contigs.example_names());
    }
    std::ranges::stable_sort(records, {}, [&](const SvRecord& record) {
        return std::tuple(index_of(contigs.find(record.contig()).value_or(ContigId::none)), record.contig(),
                          record.extent().start);
    });
    return records;
}

std::string genotyped_record(SvRecord record, const Variant& variant, const Cohort& cohort) {
    record.set(Column::qual, quality_column(variant));
    record.set(Column::filter, filter_column(variant));
    for (const auto& [key, value] : population_fields(variant)) record.set_info(key, value);
    return record.text() + '\t' + sample_columns(variant, cohort);
}

/// The variant that a record of any caller or truth set describes. Nothing for a record with several ALTs, one off the
/// reference, or one that names no junction and no change in copies.
std::optional<Variant> variant_from(SvRecord record, const Cohort& cohort) {
    if (const SvType type = allele_type(record); type != record.type()) record.set_info("SVTYPE", vcf::name_of(type));
    const Reference& reference = cohort.reference();
    const auto contig = reference.contigs().find(record.contig());
    if (!contig) return std::nullopt;
    const Position contig_bp = reference.contigs()[*contig].length;
    if (record.column(Column::alt).find(',') != std::string_view::npos) return std::nullopt;
    if (const auto allele = spelled_allele(record, *contig); allele && record.type() != SvType::inversion) {
        if (allele->region.end > contig_bp) return std::nullopt;
        // The reads of an imprecise deletion are judged by its intervals, not by its bases.
        const bool is_exact_loss = allele->gained_bp() < 0 && !record.info("IMPRECISE");
        if (allele->gained_bp() > 0 || is_exact_loss) return variant_spelled_by(*allele, reference);
    }
    const bool passes_end = record.span().end > contig_bp;
    if (passes_end && (record.span().start >= contig_bp || record.span().end > last_position(*contig, cohort)))
        return std::nullopt;
    if (record.type() == SvType::insertion)
        return insertion_or_copy(insertion_junction(record, *contig, reference), reference);
    if (record.type() == SvType::breakend && record.junctions().empty())
        return single_breakend_from(record, *contig, reference);

    Variant variant{.region = {*contig, record.span().start, record.span().end}};
    switch (record.type()) {
        case SvType::deletion:
            variant.type = VariantType::deletion;
            break;
        case SvType::duplication:
            variant.type = VariantType::duplication;
            break;
        case SvType::inversion:
            variant.type = VariantType::inversion;
            // Inverting the other arc of a circle gives the same sample.
            if (passes_end) variant.region = {*contig, record.span().end - contig_bp, record.span().start};
            break;
        case SvType::breakend:
            variant.type = VariantType::breakend;
            break;
        default:
            return std::nullopt;
    }
    for (const vcf::Junction& written : record.junctions()) {
        const auto junction = junction_from(written, record, cohort);
        if (!junction) return std::nullopt;
        if (std::max(junction->first.range().length(), junction->second.range().length()) <= 2 * max_doubt_bp) {
            variant.junctions.push_back(*junction);
        }
    }
    const bool depth_tells = variant.type == VariantType::deletion || variant.type == VariantType::duplication;
    if (variant.junctions.empty() && !depth_tells) return std::nullopt;
    return variant;
}

}  // namespace

void genotype_sites(const std::filesystem::path& sites, const Cohort& cohort, const SiteOptions& options,
                    const std::filesystem::path& output, std::string_view command_line, const Observer& observer) {
    vcf::SvReader reader(sites);
    const std::vector<SvRecord> records = read_sites(reader, cohort.reference().contigs(), options.regions);
    vcf::Header header = reader.header();
    declare_genotype_fields(header, cohort, command_line);
    for (const SvRecord& record : records) header.cover(record);
    VcfWriter file(output, header.text());

    std::vector<Variant> variants;
    std::size_t unusable = 0;
    for (const SvRecord& record : records) {
        const std::optional<Variant> variant = variant_from(record, cohort);
        unusable += !variant;
        variants.push_back(variant.value_or(Variant{.samples = std::vector<SampleCall>(cohort.size())}));
    }
    if (unusable > 0) {
        observer.warn(
            fmt::format("{}: {} records get no genotypes, as they have several ALTs, lie off the reference, or "
                        "are no DEL, INS, DUP, INV or BND",
                        reader.name(), unusable));
    }
    genotype_in_batches(neighbourhoods(variants), cohort, Ploidy(cohort, options.ploidy, observer), observer,
                        [&](Variant& variant) {
                            // A site where every sample is clearly 0/0 is an answer, not a failure.
                            file.write(genotyped_record(records[&variant - variants.data()], variant, cohort));
                        });
    file.finish();
}

}  // namespace svsignal
