#include "benchmark/scoring/summaries.hpp"

#include <nlohmann/json.hpp>

#include "benchmark/scoring/tables.hpp"
#include "libsignal/io/text_writer.hpp"
#include "libsignal/vcf/text_fields.hpp"
#include "libsignal/version.hpp"

namespace svsignal::bench {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

void write_file(const fs::path& path, std::string_view text) {
    TextWriter writer(path);
    writer.write(text);
    writer.finish();
}

void write_table(const fs::path& path, const Table& table) { write_file(path, table.tab_separated()); }

/// File and sample names need not be UTF-8.
std::string text_of(const Json& json) { return json.dump(4, ' ', false, Json::error_handler_t::replace) + '\n'; }

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

/// As Python prints a tuple.
std::string genotype_key(const std::vector<int>& alleles) {
    if (alleles.empty()) return "None";
    std::vector<std::string> names;
    names.reserve(alleles.size());
    for (const int allele : alleles)
        names.push_back(allele == vcf::Genotype::missing ? "None" : std::to_string(allele));
    return fmt::format("({}{})", vcf::join(names, ", "), alleles.size() == 1 ? "," : "");
}

Json summary(const Scores& scores) {
    const Counts& total = scores.total;
    const bool has_both_sides = total.f1().has_value();
    Json matrix = Json::object();
    for (const auto& [truth, calls] : scores.genotype_pairs) {
        for (const auto& [call, count] : calls) matrix[genotype_key(truth)][genotype_key(call)] = count;
    }
    return {{"TP-base", total.found},
            {"TP-comp", total.true_calls},
            {"FP", total.false_calls},
            {"FN", total.missed},
            {"precision", has_both_sides ? Json(*total.precision()) : Json()},
            {"recall", has_both_sides ? Json(*total.recall()) : Json()},
            {"f1", total.found > 0 ? Json(*total.f1()) : Json()},
            {"base cnt", total.found + total.missed},
            {"comp cnt", total.true_calls + total.false_calls},
            {"TP-comp_TP-gt", scores.true_calls_with_genotype},
            {"TP-comp_FP-gt", total.true_calls - scores.true_calls_with_genotype},
            {"TP-base_TP-gt", scores.found_with_genotype},
            {"TP-base_FP-gt", total.found - scores.found_with_genotype},
            {"gt_concordance", share(scores.true_calls_with_genotype, total.true_calls).value_or(0)},
            {"gt_matrix", matrix}};
}

Json parameters(const Request& request, const Input& truth, const CallerResult& caller, const fs::path& calls) {
    const Settings& settings = request.settings;
    const auto full = [](const fs::path& path) {
        return text_or_null(path.empty() || path == "-" ? path : fs::absolute(path));
    };
    const Json no_ref = settings.truth_carriers_only  ? Json(settings.call_carriers_only ? "a" : "b")
                        : settings.call_carriers_only ? Json("c")
                                                      : Json(false);
    return {{"base", full(request.truth)},
            {"comp", full(calls)},
            {"output", caller.folder.string()},
            {"includebed", full(settings.regions)},
            {"extend", settings.extension_bp},
            {"reference", full(settings.reference)},
            {"refdist", settings.distance_bp},
            {"pctseq", settings.min_sequence_similarity},
            {"pctsize", settings.min_size_similarity},
            {"pctovl", settings.min_overlap},
            {"typeignore", settings.ignore_type},
            {"no_roll", settings.no_rotation},
            {"chunksize", settings.chunk_gap_bp},
            {"bSample", text_or_null(truth.sample)},
            {"cSample", text_or_null(caller.input.sample)},
            {"dup_to_ins", settings.duplications_as_insertions},
            {"bnddist", settings.breakend_distance_bp},
            {"sizemin", settings.min_size_bp},
            {"sizefilt", settings.min_call_size_bp},
            {"sizemax", settings.max_size_bp},
            {"passonly", settings.pass_only},
            {"no_ref", no_ref},
            {"pick", name_of(settings.pick)},
            {"decompose", !settings.no_decomposition},
            {"short_circuit", settings.short_annotations},
            {"max_resolve", settings.max_resolved_bp},
            {"preset", text_or_null(settings.preset)},
            {"all_samples", settings.all_samples}};
}

}  // namespace

void write_summaries(const Request& request, const Result& result, const fs::path& folder) {
    const bool has_several = result.callers.size() > 1;
    write_table(folder / "dropped.tsv", filter_table(result));
    if (has_several) write_table(folder / "callers.tsv", caller_table(result));
    if (has_several) write_table(folder / "overlaps.tsv", overlap_table(result));

    Json by_caller;
    for (std::size_t index = 0; index < result.callers.size(); ++index) {
        const CallerResult& caller = result.callers[index];
        const fs::path own_folder = has_several ? folder / caller.name : folder;
        const std::string settings = text_of(parameters(request, result.truth, caller, request.calls[index]));
        const std::string scores = text_of(by_caller[caller.name] = summary(caller.scores));
        write_table(own_folder / "strata.tsv", strata_table(caller.scores));
        write_table(own_folder / "quality.tsv", quality_table(caller.scores));
        if (caller.cohort) write_table(own_folder / "genotypes.tsv", genotype_table(*caller.cohort));
        write_file(own_folder / "params.json", settings);
        write_file(own_folder / "log.txt", fmt::format("svsignal {}\nCommand {}\nParams:\n{}Stats: {}", version(),
                                                       request.command_line, settings, scores));
        write_file(own_folder / "summary.json", scores);
    }
    if (has_several) write_file(folder / "summary.json", text_of(by_caller));
}

}  // namespace svsignal::bench
