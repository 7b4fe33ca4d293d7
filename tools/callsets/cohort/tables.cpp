#include "tools/callsets/cohort/tables.hpp"

#include <cmath>

#include "libsignal/io/table_cell.hpp"
#include "tools/callsets/cohort/statistics.hpp"

namespace svsignal::cohort {
namespace {

namespace fs = std::filesystem;

std::string number(double value) { return std::isfinite(value) ? fmt::format("{:.6g}", value) : "NA"; }

constexpr std::string_view tally_titles =
    "checked\terrors\terror_rate\tmeioses\ttransmitted\ttransmission_rate\ttransmission_p\t"
    "intercross_0\tintercross_1\tintercross_2";

std::string tally_cells(const Tally& tally) {
    return fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}", tally.checked, tally.errors,
                       number(tally.error_rate()), tally.meioses, tally.transmitted, number(tally.transmission_rate()),
                       number(fair_coin_p(tally.transmitted, tally.meioses)), tally.intercross[0], tally.intercross[1],
                       tally.intercross[2]);
}

void end_with_type_titles(TextWriter& table) {
    for (const vcf::SvType type : sv_types) table.print("\t{}", name_of(type));
    table.write("\n");
}

void write_cuts(const Findings& findings, TextWriter& table) {
    table.print("sites\tmin_gq\t{}\n", tally_titles);
    const auto add = [&](std::string_view sites, const QualityCurve& curve) {
        for (int cut = 0; const Tally& tally : curve.by_cut()) {
            table.print("{}\t{}\t{}\n", sites, cut++, tally_cells(tally));
        }
    };
    add("all", findings.families.all_sites);
    add("hardy-weinberg", findings.families.in_equilibrium);
    add("private", findings.families.private_sites);
}

void write_trios(const Findings& findings, TextWriter& table) {
    table.print("child\tfather\tmother\t{}\tde_novo\n", tally_titles);
    const std::vector<Sample>& members = findings.samples.members;
    for (std::size_t rank = 0; rank < findings.samples.trios.size(); ++rank) {
        const auto [child, father, mother] = findings.samples.trios[rank];
        table.print("{}\t{}\t{}\t{}\t{}\n", table_cell(members[child].name), table_cell(members[father].name),
                    table_cell(members[mother].name), tally_cells(findings.families.by_trio[rank]),
                    findings.de_novo[rank]);
    }
}

void write_samples(const Findings& findings, TextWriter& table) {
    table.write("sample\tpopulation\tmissing\tvariants\theterozygous\thomozygous\tsingletons");
    end_with_type_titles(table);
    for (std::size_t rank = 0; const Sample& sample : findings.samples.members) {
        const SampleCensus& census = findings.census.samples[rank++];
        table.print("{}\t{}\t{}\t{}\t{}\t{}\t{}", table_cell(sample.name),
                    table_cell(findings.samples.populations[sample.population]), census.missing, census.variants(),
                    census.heterozygous, census.homozygous, census.singletons);
        for (const vcf::SvType type : sv_types) table.print("\t{}", census.carried[type]);
        table.write("\n");
    }
}

void write_populations(const Findings& findings, TextWriter& table) {
    const std::vector<std::string>& names = findings.samples.populations;
    Moments everyone;
    std::vector<Moments> variants(names.size());
    std::vector<CountsByType> carried(names.size());
    for (std::size_t rank = 0; const Sample& sample : findings.samples.members) {
        const SampleCensus& census = findings.census.samples[rank++];
        everyone.add(census.variants());
        variants[sample.population].add(census.variants());
        for (const vcf::SvType type : sv_types) carried[sample.population][type] += census.carried[type];
    }

    table.write("population\tsamples\tsites\texclusive_sites\tmean_variants\tsd_variants\tdifference_p");
    end_with_type_titles(table);
    for (std::size_t rank = 0; rank < names.size(); ++rank) {
        const Moments& own = variants[rank];
        const PopulationCensus& census = findings.census.populations[rank];
        table.print("{}\t{}\t{}\t{}\t{}\t{}\t{}", table_cell(names[rank]), own.count, census.sites,
                    census.exclusive_sites, number(own.mean()), number(std::sqrt(own.variance())),
                    number(welch_p(own, everyone.without(own))));
        for (const vcf::SvType type : sv_types) table.print("\t{}", number(carried[rank][type] / own.count));
        table.write("\n");
    }
}

void write_components(const Findings& findings, TextWriter& table) {
    table.write("sample\tpopulation");
    for (std::size_t rank = 1; rank <= findings.components.size(); ++rank) table.print("\tPC{}", rank);
    for (std::size_t rank = 0; rank < findings.samples.members.size(); ++rank) {
        const Sample& sample = findings.samples.members[rank];
        table.print("\n{}\t{}", table_cell(sample.name), table_cell(findings.samples.populations[sample.population]));
        for (const Component& component : findings.components) table.print("\t{:.4f}", component.scores[rank]);
    }
    table.write("\n");
}

}  // namespace

SiteTable::SiteTable(const fs::path& path, const Samples& samples)
    : table_(path), sample_count_(samples.members.size()) {
    table_.write(
        "contig\tposition\tid\ttype\tlength\tcall_rate\tAC\tAN\tAF\thardy_weinberg_p\thardy_weinberg\t"
        "trios_checked\tmendelian_errors\tin_pca");
    for (const std::string& population : samples.populations) table_.print("\tAF_{}", population);
    table_.write("\n");
}

void SiteTable::add(const vcf::SvRecord& record, const SiteCounts& counts, const SiteVerdict& verdict) {
    const AlleleCounts& everyone = counts.everyone;
    table_.print("{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}", table_cell(record.contig()), record.column(vcf::Column::pos),
                 table_cell(record.id()), name_of(record.type()), record.length(),
                 number(static_cast<double>(everyone.samples) / sample_count_), everyone.copies, everyone.alleles,
                 number(everyone.frequency()));
    if (verdict.is_in_equilibrium) {
        table_.print("\t{}\t{}", number(counts.hardy_weinberg_p), *verdict.is_in_equilibrium ? "pass" : "fail");
    } else {
        table_.write("\tNA\tNA");
    }
    table_.print("\t{}\t{}\t{:d}", verdict.trios.checked, verdict.trios.errors, verdict.is_marker);
    for (const AlleleCounts& population : counts.by_population) table_.print("\t{}", number(population.frequency()));
    table_.write("\n");
}

void write_tables(const Findings& findings, const fs::path& folder) {
    const auto write = [&](const char* name, void (*fill)(const Findings&, TextWriter&)) {
        TextWriter table(folder / name);
        fill(findings, table);
        table.finish();
    };
    write("inheritance.tsv", write_cuts);
    write("trios.tsv", write_trios);
    write("sample-counts.tsv", write_samples);
    write("population-counts.tsv", write_populations);
    write("pca.tsv", write_components);
}

}  // namespace svsignal::cohort
