#include "predictors/candidate_writer.hpp"

#include "libsignal/bed/bed.hpp"
#include "libsignal/vcf/names.hpp"
#include "libsignal/vcf/vcf_writer.hpp"
#include "libsignal/version.hpp"

namespace svsignal {
namespace {

std::string vcf_header(const Predictor& predictor, const Contigs& contigs, const std::string& command_line) {
    std::string header =
        fmt::format("##fileformat=VCFv4.2\n##source=svsignal {}\n##svsignal_command={}\n", version(), command_line);
    for (const Contig& contig : contigs) {
        header += vcf::contig_line(contig.name, contig.length) + '\n';
    }
    return header +
           fmt::format("##ALT=<ID={},Description=\"Candidate of {}: {}\">\n", predictor.variant_type, predictor.name,
                       predictor.summary) +
           "##INFO=<ID=SVTYPE,Number=1,Type=String,Description=\"Type of the candidate\">\n"
           "##INFO=<ID=END,Number=1,Type=Integer,Description=\"Last base of the candidate\">\n"
           "##INFO=<ID=SVLEN,Number=.,Type=Integer,Description=\"Length of the candidate, negative for DEL\">\n"
           "##INFO=<ID=SCORE,Number=1,Type=Float,Description=\"Strength of the signal, in the predictor's unit\">\n"
           "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n";
}

void write_vcf(std::span<const Candidate> candidates, const Predictor& predictor, const Contigs& contigs,
               const CandidateFile& file) {
    VcfWriter writer(file.path, vcf_header(predictor, contigs, file.command_line));
    const std::string& type = predictor.variant_type;
    for (const auto& [region, score] : candidates) {
        // POS is the base before, where there is one.
        const Position position = std::max<Position>(region.start, 1);
        const std::string base = file.reference ? file.reference->bases({region.contig, position - 1, position}) : "N";
        writer.write(fmt::format("{0}\t{1}\t.\t{2}\t<{3}>\t.\t.\tSVTYPE={3};END={4};SVLEN={5};SCORE={6:.4g}",
                                 contigs[region.contig].name, position, base, type, region.end,
                                 type == "DEL" ? -region.length() : region.length(), score));
    }
    writer.finish();
}

}  // namespace

void write_candidates(std::span<const Candidate> candidates, const Predictor& predictor, const Contigs& contigs,
                      const CandidateFile& file) {
    const bool is_vcf = file.format.empty() ? has_ending(file.path, {".vcf", ".bcf"}) : file.format == "vcf";
    if (is_vcf) return write_vcf(candidates, predictor, contigs, file);
    BedWriter writer(file.path);
    for (const auto& [region, score] : candidates) {
        writer.write(contigs[region.contig].name, region.interval(), fmt::format("{}\t{:.4g}", predictor.name, score));
    }
    writer.finish();
}

}  // namespace svsignal
