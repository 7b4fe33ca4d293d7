#include "tools/callsets/cohort/summary.hpp"

#include <algorithm>
#include <numeric>

#include <nlohmann/json.hpp>

#include "libsignal/io/text_writer.hpp"
#include "tools/callsets/cohort/statistics.hpp"

namespace svsignal::cohort {
namespace {

using Json = nlohmann::ordered_json;

/// JSON writes what is not a number as null.
Json to_json(const Tally& tally) {
    return {{"mendelian_error_rate", tally.error_rate()},
            {"transmission_rate", tally.transmission_rate()},
            {"transmission_p", fair_coin_p(tally.transmitted, tally.meioses)},
            {"checked", tally.checked},
            {"errors", tally.errors},
            {"meioses", tally.meioses},
            {"transmitted", tally.transmitted},
            {"intercross", tally.intercross}};
}

std::int64_t de_novo_candidates(const Findings& findings) {
    return std::reduce(findings.de_novo.begin(), findings.de_novo.end());
}

std::string share(std::int64_t part, std::int64_t whole) {
    return whole == 0 ? "nothing to count" : fmt::format("{:.2f}% ({} of {})", 100.0 * part / whole, part, whole);
}

}  // namespace

std::vector<std::pair<std::string, std::string>> headlines(const Findings& findings, const Options& options) {
    std::vector<std::pair<std::string, std::string>> lines{
        {"Samples", std::to_string(findings.samples.members.size())},
        {"Sites", std::to_string(findings.census.sites.size())},
        {"Records skipped for their FILTER", std::to_string(findings.skipped.not_passing)},
        {"Sites out of Hardy-Weinberg equilibrium", std::to_string(findings.census.sites_out_of_equilibrium())},
        {"Sites in the PCA", std::to_string(findings.markers)},
        {"Trios", std::to_string(findings.samples.trios.size())}};
    if (findings.samples.trios.empty()) return lines;
    const Tally unfiltered = findings.families.all_sites.by_cut().front();
    lines.insert(lines.end(), {{"Mendelian errors, unfiltered", share(unfiltered.errors, unfiltered.checked)},
                               {"Transmission, unfiltered", share(unfiltered.transmitted, unfiltered.meioses)},
                               {fmt::format("Lowest GQ for under {:g}% errors", 100 * options.target_error_rate),
                                findings.lowest_quality ? std::to_string(*findings.lowest_quality) : "none"},
                               {"De novo candidates", std::to_string(de_novo_candidates(findings))}});
    return lines;
}

void write_summary(const Findings& findings, const Options& options, const std::filesystem::path& path) {
    const FamilyChecks& families = findings.families;
    const auto cut = findings.lowest_quality;
    Json summary = to_json(families.all_sites.by_cut().front());
    summary["lowest_gq"] = cut ? Json(*cut) : Json();
    summary["after_hardy_weinberg"] = to_json(families.in_equilibrium.by_cut().front());
    summary["after_hardy_weinberg_and_gq"] = cut ? to_json(families.in_equilibrium.by_cut()[*cut]) : Json();
    summary["private_sites"] = to_json(families.private_sites.by_cut().front());
    summary["de_novo_candidates"] = de_novo_candidates(findings);
    summary["samples"] = findings.samples.members.size();
    summary["founders"] = std::ranges::count_if(findings.samples.members, &Sample::is_founder);
    summary["trios"] = findings.samples.trios.size();
    summary["sites"] = findings.census.sites.size();
    for (const vcf::SvType type : sv_types)
        summary["sites_by_type"][name_of(type)] = findings.census.sites_by_type[type];
    summary["hardy_weinberg_failures"] = findings.census.sites_out_of_equilibrium();
    summary["skipped"] = {{"not_passing", findings.skipped.not_passing},
                          {"not_structural", findings.skipped.not_structural},
                          {"second_mates", findings.skipped.second_mates}};
    summary["pca_sites"] = findings.markers;
    Json& shares = summary["pca_variance_shares"] = Json::array();
    for (const Component& component : findings.components) shares.push_back(component.variance_share);
    summary["settings"] = {{"all_records", options.all_records},
                           {"sex_contigs", options.sex_contigs},
                           {"hwe_p", options.hardy_weinberg_p},
                           {"target_error", options.target_error_rate},
                           {"de_novo_gq", options.de_novo_quality},
                           {"min_maf", options.markers.least_frequency},
                           {"min_call_rate", options.markers.least_call_rate},
                           {"max_r2", options.markers.most_r_squared},
                           {"ld_window", options.markers.linkage_bp}};
    TextWriter file(path);
    file.print("{}\n", summary.dump(2, ' ', false, Json::error_handler_t::replace));
    file.finish();
}

}  // namespace svsignal::cohort
