#include "benchmark/scoring/verdict_files.hpp"

#include <cmath>

#include "benchmark/scoring/scores.hpp"
#include "libsignal/io/table_cell.hpp"
#include "libsignal/vcf/names.hpp"
#include "libsignal/vcf/text_fields.hpp"

namespace svsignal::bench {
namespace {

using vcf::Column;

struct Annotation {
    std::string_view id;
    std::string_view number;
    std::string_view type;
    std::string_view description;
};

constexpr Annotation annotation_fields[] = {
    {"PctSeqSimilarity", "1", "Float", "Sequence similarity to the partner, 0 if not compared"},
    {"PctSizeSimilarity", "1", "Float", "The smaller size of the pair over the larger"},
    {"PctRecOverlap", "1", "Float", "The bases that the pair shares over the longer span"},
    {"SizeDiff", "1", "Float", "True size less called size"},
    {"StartDistance", "1", "Integer", "True start less called start"},
    {"EndDistance", "1", "Integer", "True end less called end"},
    {"GTMatch", "1", "Integer", "By how many copies of the allele the two genotypes differ"},
    {"TruScore", "1", "Integer", "Closeness of the pair, from 0 to 100"},
    {"MatchId", ".", "String", "Chunk and rank of the true variant, then of the call"},
    {"Multi", "0", "Flag", "Would match, but the partner went to a closer variant"},
    {"FailedTest", "1", "String", "Why the nearest candidate is no match"},
    {"Nearest", "1", "String", "Position of the nearest candidate"},
    {"NearestId", ".", "String", "ID of the nearest candidate"},
};

/// Room for a realignment to hold on to, around a disputed chunk.
constexpr Position refine_margin_bp = 10;

std::string annotated_header(vcf::Header header) {
    for (const auto& [id, number, type, description] : annotation_fields)
        header.declare("INFO", id, number, type, description);
    return header.text();
}

/// Annotations from an earlier benchmark are replaced.
std::string with_annotations(const vcf::SvRecord& record, std::string_view annotations) {
    const std::string_view line = record.text();
    const std::string_view info = record.column(Column::info);
    const std::size_t info_start = info.data() - line.data();
    auto fields = vcf::split(info, ';');
    std::erase_if(fields, [](std::string_view field) {
        return field.empty() || field == "." ||
               std::ranges::count(annotation_fields, vcf::first_field(field, '='), &Annotation::id) > 0;
    });
    fields.push_back(annotations);
    return std::string(line.substr(0, info_start))
        .append(vcf::join(fields, ";"))
        .append(line.substr(info_start + info.size()));
}

std::string four_places(std::optional<double> value) {
    return value ? fmt::format("{:.4g}", std::round(*value * 1e4) / 1e4) : ".";
}

std::string measures(const Verdict& verdict, Side side) {
    const Comparison& comparison = verdict.comparison;
    std::string text = "PctSeqSimilarity=.;PctSizeSimilarity=.;PctRecOverlap=.;SizeDiff=.;";
    if (!verdict.shares_chunk()) return text + "StartDistance=.;EndDistance=.;GTMatch=.;TruScore=.";
    if (const auto& similarity = comparison.similarity) {
        const Position size_difference = verdict.variant->size - verdict.partner->variant->size;
        text = fmt::format("PctSeqSimilarity={};PctSizeSimilarity={};PctRecOverlap={};SizeDiff={};",
                           four_places(similarity->sequence), four_places(similarity->size),
                           four_places(similarity->overlap), side == Side::truth ? size_difference : -size_difference);
    }
    return text + fmt::format("StartDistance={};EndDistance={};GTMatch={};TruScore={}", comparison.start_offset,
                              comparison.end_offset, genotype_difference(verdict),
                              comparison.score > 0 ? std::to_string(static_cast<int>(comparison.score)) : ".");
}

std::string explanation(const Verdict& verdict) {
    std::string text = fmt::format(
        "{};FailedTest={}", verdict.shares_chunk() && verdict.comparison.passes() ? ";Multi" : "", verdict.reason());
    if (verdict.partner == nullptr) return text;
    const vcf::SvRecord& nearest = verdict.partner->variant->record;
    text += fmt::format(";Nearest={}:{}", vcf::info_value(nearest.contig()), nearest.column(Column::pos));
    return nearest.id() == "." ? text : text + ";NearestId=" + vcf::join(vcf::split(nearest.id(), ';'), ",");
}

std::string table_columns(const Verdict* verdict) {
    if (verdict == nullptr) return ".\t.\t.\t.";
    const Variant& variant = *verdict->variant;
    return fmt::format("{}\t{}\t{}\t{}", variant.record.column(Column::pos), table_cell(variant.record.id()),
                       name_of(variant.record.type()), variant.is_breakend() ? "." : std::to_string(variant.size));
}

}  // namespace

VerdictFiles::VerdictFiles(const std::filesystem::path& folder, const vcf::Header& truth, const vcf::Header& calls)
    : found_(folder / "tp-base.vcf.gz", annotated_header(truth)),
      missed_(folder / "fn.vcf.gz", annotated_header(truth)),
      true_calls_(folder / "tp-comp.vcf.gz", annotated_header(calls)),
      false_calls_(folder / "fp.vcf.gz", annotated_header(calls)),
      unmatched_(folder / "unmatched.tsv"),
      disputed_(folder / "candidate.refine.bed") {
    unmatched_.write(
        "verdict\tcontig\tposition\tid\ttype\tsize\tfailed_test\tnearest_position\tnearest_id\tnearest_type\tnearest_"
        "size\n");
}

std::string VerdictFiles::annotations(const Verdict& verdict, Side side) const {
    const auto label = [&](const Verdict& which) {
        return fmt::format("{}.{}", earlier_chunks_ + which.chunk, which.rank);
    };
    const std::string own = label(verdict);
    const std::string other = verdict.shares_chunk() ? label(*verdict.partner) : "";
    return fmt::format("{};MatchId={},{}{}", measures(verdict, side), side == Side::truth ? own : other,
                       side == Side::truth ? other : own,
                       verdict.status == Status::matched ? "" : explanation(verdict));
}

void VerdictFiles::write(const Verdict& verdict, Side side) {
    const vcf::SvRecord& record = verdict.variant->record;
    const std::string line = with_annotations(record, annotations(verdict, side));
    if (verdict.status == Status::matched) return (side == Side::truth ? found_ : true_calls_).write(line);
    (side == Side::truth ? missed_ : false_calls_).write(line);
    unmatched_.print("{}\t{}\t{}\t{}\t{}\n", side == Side::truth ? "FN" : "FP", table_cell(record.contig()),
                     table_columns(&verdict), verdict.reason(), table_columns(verdict.partner));
}

void VerdictFiles::write(std::string_view contig, const Matching& matching) {
    std::vector<bool> is_disputed(matching.chunks.size());
    for (const Side side : {Side::truth, Side::calls}) {
        for (const Verdict& verdict : side == Side::truth ? matching.truth : matching.calls) {
            if (verdict.status != Status::unscored) write(verdict, side);
            if (verdict.status != Status::matched && verdict.chunk > 0) is_disputed[verdict.chunk - 1] = true;
        }
    }
    for (std::size_t chunk = 0; chunk < is_disputed.size(); ++chunk) {
        if (!is_disputed[chunk]) continue;
        const auto [start, end] = matching.chunks[chunk];
        disputed_.print("{}\t{}\t{}\n", contig, std::max<Position>(0, start - refine_margin_bp),
                        end + refine_margin_bp);
    }
    earlier_chunks_ += matching.chunks.size();
}

void VerdictFiles::finish() {
    for (VcfWriter* writer : {&found_, &missed_, &true_calls_, &false_calls_}) writer->finish();
    unmatched_.finish();
    disputed_.finish();
}

}  // namespace svsignal::bench
