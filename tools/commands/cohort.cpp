#include "tools/callsets/cohort/cohort.hpp"

#include <memory>

#include <fmt/core.h>

#include "tools/callsets/cohort/summary.hpp"
#include "tools/commands/commands.hpp"

namespace svsignal {
namespace {

void add_check_options(Command& command, cohort::Options& options) {
    command.section("Checks");
    command.flag("--all-records", options.all_records, "Also count records whose FILTER is not PASS");
    command
        .option("--sex-contigs", options.sex_contigs,
                "Kept out of the rates, Hardy-Weinberg test and PCA (default: X,Y,chrX,chrY)")
        .value_name("X,Y")
        .comma_separated();
    command.option("--hwe-p", options.hardy_weinberg_p, "A lower Hardy-Weinberg p-value fails a site").between(0, 1);
    command.option("--target-error", options.target_error_rate, "Mendelian error rate for which to find a GQ cut")
        .between(0, 1);
    command.option("--de-novo-gq", options.de_novo_quality, "Least GQ of a de novo candidate's child and parents")
        .between(0, cohort::max_quality);
}

void add_structure_options(Command& command, cohort::Options& options) {
    cohort::MarkerOptions& markers = options.markers;
    command.section("Population structure");
    command.option("--components", options.components, "Principal components to compute").between(1, 100);
    command.option("--min-maf", markers.least_frequency, "Least minor allele frequency in the PCA").between(0, 0.5);
    command
        .option("--min-call-rate", markers.least_call_rate,
                "Least share of samples with a genotype at a site in the PCA")
        .between(0, 1);
    command.option("--max-r2", markers.most_r_squared, "Prune a site that is more correlated with a neighbour")
        .between(0, 1);
    command.option("--ld-window", markers.linkage_bp, "How far neighbours may lie, in bp").between(0, 1e10);
}

}  // namespace

void add_cohort_command(Command& program) {
    const auto request = std::make_shared<cohort::Request>();
    Command command =
        program.subcommand("cohort", "Check a multi-sample VCF: inheritance, de novo variants, structure");
    command.option("calls", request->calls, "VCF or BCF with genotypes, from any caller").required();
    command.option("-o,--output", request->folder, "Folder for the tables, plots and summary")
        .value_name("DIR")
        .required();
    command.option("--ped", request->pedigree, "Pedigree, for the family checks");
    command.option("--populations", request->populations, "A sample and its population on each line");
    command.option("--filtered", request->filtered_calls, "Write the records that pass the Hardy-Weinberg filter here")
        .written();
    add_check_options(command, request->options);
    add_structure_options(command, request->options);
    command.example("svsignal cohort --ped families.ped -o checks calls.vcf.gz");
    command.action([request](const Observer& observer) {
        const cohort::Findings findings = cohort::analyse(*request, observer);
        for (const auto& [label, value] : cohort::headlines(findings, request->options)) {
            fmt::print(stderr, "{:<41}{}\n", label, value);
        }
    });
}

}  // namespace svsignal
