#include "callers/output/call_writer.hpp"

#include <fmt/core.h>

#include "callers/events/circular_contigs.hpp"
#include "callers/output/vcf_fields.hpp"
#include "libsignal/genome/bases.hpp"
#include "libsignal/vcf/names.hpp"

namespace svsignal {
namespace {

/// Mobile elements copy 5 to 25 bases of their target; much longer homology is a tandem repeat.
constexpr Position min_target_site_bp = 5;
constexpr Position max_target_site_bp = 50;

std::string header_text(const Cohort& cohort, std::string_view command_line, RecordStyle style) {
    vcf::Header header;
    header.add(fmt::format("##reference={}", cohort.reference().path().string()));
    declare_genotype_fields(header, cohort, command_line);
    header.add("##ALT=<ID=DEL,Description=\"Deletion\">");
    header.add("##ALT=<ID=DUP,Description=\"Tandem duplication, or a gain known by its depth alone\">");
    header.add("##ALT=<ID=INV,Description=\"Inversion\">");
    header.add("##ALT=<ID=INS,Description=\"Insertion whose bases are not all known\">");
    if (style.symbolic) header.add("##ALT=<ID=BND,Description=\"Single breakend\">");
    if (style.interspersed_duplications) header.add("##ALT=<ID=DUP:INT,Description=\"Copy of SOURCE, inserted here\">");
    const auto info = [&](const char* id, const char* number, const char* type, const char* text) {
        header.declare("INFO", id, number, type, text);
    };
    info("SVTYPE", "1", "String", "DEL, INS, DUP, INV or BND");
    info("END", "1", "Integer", "Last reference base of the variant");
    info("SVLEN", ".", "Integer", "Bases gained, lost (negative) or inverted");
    info("MATEID", ".", "String", "The breakend at the other end of the junction");
    info("IMPRECISE", "0", "Flag", "No read shows the breakpoints");
    info("CIPOS", "2", "Integer", "Interval around POS that holds the breakpoint");
    info("CIEND", "2", "Integer", "Interval around END that holds the breakpoint");
    info("HOMLEN", ".", "Integer", "Bases that both sides of the junction share");
    info("HOMSEQ", ".", "String", "Those bases");
    info("SVINSSEQ", "1", "String", "New bases at the junction, along the reference at POS");
    info("PARTIAL", "0", "Flag", "The middle of the insertion, and so its length, is unknown");
    info("LEFT_SVINSSEQ", "1", "String", "The known start of a partial insertion, or of what follows a <BND>");
    info("RIGHT_SVINSSEQ", "1", "String", "The known end of a partial insertion, or of what precedes a <BND>");
    info("ESTIMATED", "0", "Flag", "The number of repeat units comes from depth, as no read spans them");
    info("REPEAT", "0", "Flag", "The net loss of a tandem repeat, placed at its start");
    info("SOURCE", "1", "String", "Where the reference has the inserted bases, as contig:first-last:strand");
    info("TSD", "1", "String", "Target-site duplication: bases that flank the insertion on both sides");
    info("CALLER", "1", "String", "The caller that made the record");
    info("EVIDENCE", ".", "String", "What located the variant: assembly, pairs or depth");
    info("LR", "1", "Float", "Log likelihood ratio of the joint test on fragment sizes");
    info("SCORE", "1", "Float", "Up to 100, from the number of long reads and their agreement");
    info("COPIES", "1", "Integer", "Copies on the duplicated allele, by a long read or contig that spans them");
    info("CUTPASTE", "0", "Flag", "The sample lacks the inserted bases at their SOURCE");
    if (style.read_names) info("RNAMES", ".", "String", "The long reads or contigs that show the variant");
    return header.text();
}

/// FNV-1a of the allele.
std::string id_of(const Variant& variant, const Contigs& contigs) {
    constexpr std::uint64_t prime = 0x100000001B3;
    std::string allele = contigs.describe(variant.region);
    for (const Junction& junction : variant.junctions) {
        for (const Breakend& end : {junction.first, junction.second}) {
            allele += fmt::format(" {} {} {}", contigs[end.contig].name, end.position, end.outward());
        }
        allele += junction.inserted;
    }
    std::uint64_t hash = 0xCBF29CE484222325;
    for (const char letter : allele) hash = (hash ^ static_cast<unsigned char>(letter)) * prime;
    return fmt::format("{}_{:012x}", name_of(variant.type), (hash * prime) >> 16);
}

/// The kept base next to a cut.
Position base_beside(const Breakend& cut) { return cut.position - (cut.side == Side::left ? 1 : 0); }

std::string inserted_along_first(const Junction& junction) {
    return junction.first.side == Side::left ? junction.inserted : reverse_complement(junction.inserted);
}

std::string breakend_alt(const Junction& junction, const std::string& base, const Contigs& contigs) {
    const Breakend& mate = junction.second;
    const Position position = std::clamp<Position>(base_beside(mate) + 1, 1, contigs[mate.contig].length);
    const std::string link =
        fmt::format("{0}{1}:{2}{0}", mate.side == Side::left ? ']' : '[', contigs[mate.contig].name, position);
    // New bases go in SVINSSEQ, because bcftools 1.16 takes an ALT that holds them for a malformed allele.
    return junction.first.side == Side::left ? base + link : link + base;
}

std::string single_breakend_alt(const Junction& junction, const std::string& base) {
    const std::string bases = inserted_along_first(junction);
    return junction.first.side == Side::left ? base + bases + '.' : '.' + bases + base;
}

/// Relative to `position`, and within the contig.
std::string interval_text(const Region& range, Position position, const Contigs& contigs) {
    const Region inside = contigs.clamp(range);
    return fmt::format("{},{}", std::min<Position>(0, std::max<Position>(inside.start, 1) - position),
                       std::max<Position>(0, inside.end - position));
}

void add_precision(const Variant& variant, const Junction& junction, const Reference& reference,
                   std::vector<InfoField>& info) {
    const Contigs& contigs = reference.contigs();
    const Breakend& cut = junction.first;
    if (variant.repeat) {
        const std::string interval = fmt::format("0,{}", variant.repeat->length() - variant.region.length());
        info.insert(info.end(), {{"IMPRECISE"}, {"CIPOS", interval}, {"CIEND", interval}, {"REPEAT"}});
    } else if (!variant.is_precise()) {
        info.push_back({"IMPRECISE"});
        info.push_back({"CIPOS", interval_text(cut.range(), cut.position, contigs)});
        if (variant.type != VariantType::breakend) {
            info.push_back({"CIEND", interval_text(junction.second.range(), junction.second.position, contigs)});
        }
    } else if (junction.homology_bp > 0) {
        // The junction slides to the right at its first cut, and at the second too unless the strand changes.
        const bool slides_left = junction.second < cut && cut.side == junction.second.side;
        const Position start = cut.position - (slides_left ? junction.homology_bp : 0);
        const std::string shared = reference.bases({cut.contig, start, start + junction.homology_bp});
        info.push_back({"HOMLEN", std::to_string(shared.size())});
        info.push_back({"HOMSEQ", shared});
        if (variant.type == VariantType::insertion && junction.homology_bp >= min_target_site_bp &&
            junction.homology_bp <= max_target_site_bp) {
            info.push_back({"TSD", shared});
        }
    }
}

void add_inserted_bases(const Variant& variant, const Junction& junction, const Contigs& contigs,
                        std::vector<InfoField>& info) {
    const auto add_bases = [&](std::string_view key, std::string bases) {
        if (!bases.empty()) info.push_back({key, std::move(bases)});
    };
    if (variant.is_single_breakend()) {
        add_bases(junction.first.side == Side::left ? "LEFT_SVINSSEQ" : "RIGHT_SVINSSEQ",
                  inserted_along_first(junction));
    } else if (junction.gap_at) {
        info.push_back({"PARTIAL"});
        add_bases("LEFT_SVINSSEQ", junction.inserted.substr(0, *junction.gap_at));
        add_bases("RIGHT_SVINSSEQ", junction.inserted.substr(*junction.gap_at));
    } else if (variant.type != VariantType::insertion && !variant.repeat) {
        add_bases("SVINSSEQ", inserted_along_first(junction));
    }
    if (variant.has_estimated_length) info.push_back({"ESTIMATED"});
    if (const auto& source = variant.source) {
        info.push_back({"SOURCE", vcf::info_value(contigs.describe(source->region)) +
                                      (source->strand == Strand::forward ? ":+" : ":-")});
        if (source->is_cut) info.push_back({"CUTPASTE"});
    }
}

/// A variant known by its depth alone has its ends to within a bin or two.
Junction junction_of_segment(const Region& region) {
    constexpr Position doubt_bp = 2 * depth_bin_bp;
    return {{region.contig, region.start, Side::left, doubt_bp, doubt_bp},
            {region.contig, region.end, Side::right, doubt_bp, doubt_bp}};
}

void add_long_read_fields(const Variant& variant, RecordStyle style, std::vector<InfoField>& info) {
    if (variant.score) info.push_back({"SCORE", fmt::format("{:.1f}", *variant.score)});
    if (variant.tandem_copies) info.push_back({"COPIES", std::to_string(*variant.tandem_copies)});
    if (!style.read_names) return;
    std::string names;
    for (const SampleCall& call : variant.samples) {
        for (const std::string& name : call.read_names) {
            if (!names.empty()) names += ',';
            names += vcf::info_value(name);
        }
    }
    if (!names.empty()) info.push_back({"RNAMES", std::move(names)});
}

/// The extra copies of a tandem duplication, inserted before the original.
Variant restated_as_insertion(Variant variant, const Reference& reference) {
    Junction& junction = variant.junctions.front();
    const std::string unit = reference.bases(variant.region) + inserted_along_first(junction);
    variant.type = VariantType::insertion;
    variant.region.end = variant.region.start;
    const auto [contig, start, end] = variant.region;
    junction = {.first = {contig, start, Side::left}, .second = {contig, end, Side::right}, .is_precise = true};
    for (int copy = 1; copy < variant.tandem_copies.value_or(2); ++copy) junction.inserted += unit;
    return variant;
}

std::string info_column(const std::vector<InfoField>& info) {
    std::string text;
    for (const auto& [key, value] : info)
        text += fmt::format("{}{}{}{}", text.empty() ? "" : ";", key, value.empty() ? "" : "=", value);
    return text;
}

}  // namespace

CallWriter::CallWriter(const std::filesystem::path& path, const Cohort& cohort, std::string_view command_line,
                       std::optional<RegionSet> regions, RecordStyle style)
    : cohort_(cohort),
      regions_(std::move(regions)),
      style_(style),
      file_(path, header_text(cohort, command_line, style)) {}

bool CallWriter::write(const Variant& variant) {
    const Record earliest{variant.region.contig, variant.region.start - 1};
    while (!waiting_.empty() && *waiting_.begin() < earliest)
        file_.write(waiting_.extract(waiting_.begin()).value().text);
    if (style_.duplications_as_insertions && variant.type == VariantType::duplication && variant.is_precise() &&
        variant.region.end <= cohort_.reference().contigs()[variant.region.contig].length) {
        return add(restated_as_insertion(variant, cohort_.reference()), 0);
    }
    if (const auto restated = inversion_across_origin(variant, cohort_)) return add(*restated, 0);
    const bool has_mate_record =
        variant.type == VariantType::breakend && !variant.is_single_breakend() && add(variant, 1);
    return add(variant, 0) || has_mate_record;
}

bool CallWriter::add(const Variant& variant, std::size_t end) {
    const Reference& reference = cohort_.reference();
    const Contigs& contigs = reference.contigs();
    const bool is_breakend = variant.type == VariantType::breakend;
    Junction junction = variant.junctions.empty() ? junction_of_segment(variant.region) : variant.junctions.front();
    if (end == 1) junction = junction.reversed();
    const ContigId contig = junction.first.contig;
    const Position position = std::clamp<Position>(is_breakend ? base_beside(junction.first) : variant.region.start - 1,
                                                   0, contigs[contig].length - 1);
    if (regions_ && !regions_->contains(contig, position)) return false;

    std::string id = id_of(variant, contigs);
    std::string ref = reference.bases({contig, position, position + 1});
    std::string alt = fmt::format("<{}>", name_of(variant.type));
    std::vector<InfoField> info{{"SVTYPE", std::string(name_of(variant.type))}};
    const bool crosses_origin =
        variant.region.end > contigs[contig].length && cohort_.role(contig) == ContigRole::circular;
    const Position last =
        crosses_origin ? variant.region.end : std::clamp(variant.region.end, position + 1, contigs[contig].length);
    if (variant.is_single_breakend()) {
        if (!style_.symbolic) alt = single_breakend_alt(junction, ref);
    } else if (is_breakend) {
        alt = breakend_alt(junction, ref, contigs);
        info.push_back({"MATEID", fmt::format("{}_{}", id, 2 - end)});
        id += fmt::format("_{}", 1 + end);
    } else {
        info.push_back({"END", std::to_string(last)});
    }
    if (const auto length = variant.length()) {
        info.push_back({"SVLEN", std::to_string(variant.type == VariantType::deletion ? -*length : *length)});
        const bool is_spelled = variant.type == VariantType::insertion && junction.is_precise;
        if (style_.interspersed_duplications && variant.source) {
            alt = "<DUP:INT>";
            info.front().value = "DUP:INT";
        } else if (is_spelled && (style_.symbolic || crosses_origin)) {
            info.push_back({"SVINSSEQ", junction.inserted});
        } else if (is_spelled && variant.region.start > 0) {
            alt = ref + junction.inserted;
            ref = reference.bases({contig, position, last});
        }
    }
    add_precision(variant, junction, reference, info);
    if (!variant.is_single_breakend() || style_.symbolic) add_inserted_bases(variant, junction, contigs, info);
    info.push_back({"CALLER", variant.caller});
    info.push_back({"EVIDENCE", variant.junctions.empty() ? "depth" : variant.is_precise() ? "assembly" : "pairs"});
    if (variant.log_likelihood_ratio) info.push_back({"LR", fmt::format("{:.1f}", *variant.log_likelihood_ratio)});
    add_long_read_fields(variant, style_, info);
    std::ranges::move(population_fields(variant), std::back_inserter(info));
    waiting_.insert({contig, position,
                     fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}", contigs[contig].name, position + 1, id, ref, alt,
                                 quality_column(variant), filter_column(variant), info_column(info),
                                 sample_columns(variant, cohort_))});
    return true;
}

void CallWriter::finish() {
    for (const Record& record : waiting_) file_.write(record.text);
    file_.finish();
}

}  // namespace svsignal
