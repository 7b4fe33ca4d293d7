#include "callers/output/vcf_fields.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "callers/genotyping/filters.hpp"
#include "callers/genotyping/model.hpp"
#include "libsignal/genetics/hardy_weinberg.hpp"
#include "libsignal/vcf/names.hpp"
#include "libsignal/version.hpp"

namespace svsignal {
namespace {

constexpr double max_phred = 9999;

bool is_phased(const SampleCall& call) {
    const auto alleles = std::ssize(call.haplotypes) - std::ranges::count(call.haplotypes, '.');
    return call.haplotypes.size() == 2 && alleles == call.ploidy &&
           call.dosage == std::ranges::count(call.haplotypes, '1');
}

std::string genotype_text(const SampleCall& call) {
    if (is_phased(call)) return {call.haplotypes[0], '|', call.haplotypes[1]};
    constexpr std::array diploid{"0/0", "0/1", "1/1"};
    if (!call.dosage) return call.ploidy == 2 ? "./." : ".";
    return call.ploidy == 2 ? diploid[*call.dosage] : std::to_string(*call.dosage);
}

std::string likelihood_text(const SampleCall& call) {
    // A genotype with a missing allele has no likelihoods of its own ploidy.
    if (!call.dosage || (is_phased(call) && call.ploidy == 1)) return ".";
    const auto likelihoods = std::span(call.log_likelihoods).first(call.ploidy + 1);
    const double best = std::ranges::max(likelihoods);
    std::string text;
    for (const double likelihood : likelihoods) {
        text += fmt::format("{}{}", text.empty() ? "" : ",",
                            std::lround(std::min(phred_of_log(likelihood - best), max_phred)));
    }
    return text;
}

}  // namespace

void declare_genotype_fields(vcf::Header& header, const Cohort& cohort, std::string_view command_line) {
    header.add(fmt::format("##source=svsignal {}", version()));
    header.add(fmt::format("##svsignal_command={}", command_line));
    const Reference& reference = cohort.reference();
    for (std::size_t index = 0; index < reference.contigs().size(); ++index) {
        const Contig& contig = reference.contigs()[contig_at(index)];
        // The writer would refuse too, but only after the work.
        if (!vcf::can_name_contig(contig.name) && cohort.extent(contig_at(index)).length() > 0) {
            vcf::check_contig_name(reference.path().string(), contig.name);
        }
        header.add(vcf::contig_line(contig.name, contig.length));
    }
    header.add("##FILTER=<ID=PASS,Description=\"All filters passed\">");
    for (const auto& [name, reason] : filter_descriptions)
        header.add(fmt::format("##FILTER=<ID={},Description=\"{}\">", name, reason));
    header.declare("INFO", "AC", "A", "Integer", "Copies of the variant in the called genotypes");
    header.declare("INFO", "AN", "1", "Integer", "Alleles in the called genotypes");
    header.declare("INFO", "AF", "A", "Float", "AC over AN");
    header.declare("INFO", "CALLRATE", "1", "Float", "Share of the samples with this contig that have a genotype");
    header.declare("INFO", "HWE", "1", "Float", "P-value of the exact Hardy-Weinberg test on the diploid genotypes");
    header.declare("FORMAT", "GT", "1", "String", "Genotype");
    header.declare("FORMAT", "GQ", "1", "Integer", "Phred-scaled chance that the genotype is wrong");
    header.declare("FORMAT", "PL", "G", "Integer", "Phred-scaled genotype likelihoods");
    header.declare("FORMAT", "PR", "R", "Integer", "Fragments that support each allele by the places of their reads");
    header.declare("FORMAT", "SR", "R", "Integer",
                   "Fragments that support each allele by a read across the breakpoint");
    header.declare("FORMAT", "RD", "1", "Float", "Depth inside the variant over the GC-corrected depth expected");
    header.declare("FORMAT", "CN", "1", "Integer", "Copy number that the depth shows");
    header.declare("FORMAT", "PS", "1", "Integer", "Phase set, from the PS tags of the reads");
    header.samples.clear();
    for (const std::size_t sample : cohort.given_order()) header.samples.push_back(cohort[sample].sample().name);
}

std::string quality_column(const Variant& variant) {
    return std::to_string(std::lround(std::min(variant.quality, max_phred)));
}

std::string filter_column(const Variant& variant) {
    std::string names;
    for (const Filter filter : variant.filters)
        names += fmt::format("{}{}", names.empty() ? "" : ";", describe(filter).name);
    return names.empty() ? "PASS" : names;
}

std::vector<InfoField> population_fields(const Variant& variant) {
    int variant_alleles = 0;
    int alleles = 0;
    int called = 0;
    int callable = 0;
    std::array<int, 3> diploid_genotypes{};
    for (const SampleCall& call : variant.samples) {
        callable += call.ploidy > 0;
        if (!call.dosage) continue;
        ++called;
        variant_alleles += *call.dosage;
        alleles += call.ploidy;
        if (call.ploidy == 2) ++diploid_genotypes[*call.dosage];
    }
    const auto share = [](int part, int whole) {
        return whole == 0 ? "." : fmt::format("{:.4g}", static_cast<double>(part) / whole);
    };
    return {{"AC", std::to_string(variant_alleles)},
            {"AN", std::to_string(alleles)},
            {"AF", share(variant_alleles, alleles)},
            {"CALLRATE", share(called, callable)},
            {"HWE", fmt::format("{:.3g}", hardy_weinberg_p(diploid_genotypes))}};
}

std::string sample_columns(const Variant& variant, const Cohort& cohort) {
    const bool has_depth = variant.type == VariantType::deletion || variant.type == VariantType::duplication;
    std::string text = has_depth ? "GT:GQ:PL:PR:SR:RD:CN" : "GT:GQ:PL:PR:SR";
    const auto is_in_phase_set = [](const SampleCall& call) { return call.phase_set > 0 && is_phased(call); };
    const bool has_phase_sets = std::ranges::any_of(variant.samples, is_in_phase_set);
    if (has_phase_sets) text += ":PS";
    for (const std::size_t sample : cohort.given_order()) {
        const SampleCall& call = variant.samples[sample];
        text += fmt::format("\t{}:{}:{}:{},{}:{},{}", genotype_text(call),
                            call.dosage ? std::to_string(call.genotype_quality) : ".", likelihood_text(call),
                            call.pairs.reference, call.pairs.alternative, call.split_reads.reference,
                            call.split_reads.alternative);
        if (has_depth)
            text += call.depth_ratio ? fmt::format(":{:.2f}:{}", *call.depth_ratio, *copy_number(call)) : ":.:.";
        if (has_phase_sets) text += is_in_phase_set(call) ? fmt::format(":{}", call.phase_set) : ":.";
    }
    return text;
}

}  // namespace svsignal
