#include "tools/callsets/cohort/cohort.hpp"

#include <algorithm>

#include "libsignal/error.hpp"
#include "libsignal/io/output_folder.hpp"
#include "libsignal/io/overwriting.hpp"
#include "libsignal/vcf/mates.hpp"
#include "libsignal/vcf/vcf_writer.hpp"
#include "tools/callsets/cohort/de_novo.hpp"
#include "tools/callsets/cohort/page.hpp"
#include "tools/callsets/cohort/summary.hpp"
#include "tools/callsets/cohort/tables.hpp"

namespace svsignal::cohort {
namespace {

namespace fs = std::filesystem;

/// One pass over the records, which writes the files that have a line for a site as it goes.
class Survey {
public:
    Survey(const Request& request, const vcf::SvReader& reader, Samples samples, const fs::path& folder)
        : options_(request.options),
          reader_(reader),
          findings_{.samples = std::move(samples)},
          matrix_(findings_.samples, options_.markers),
          site_table_(folder / "sites.tsv", findings_.samples),
          de_novo_(folder / "de-novo.vcf.gz", reader.header()) {
        findings_.census.samples.resize(findings_.samples.members.size());
        findings_.census.populations.resize(findings_.samples.populations.size());
        findings_.families.by_trio.resize(findings_.samples.trios.size());
        findings_.de_novo.resize(findings_.samples.trios.size());
        if (!request.filtered_calls.empty()) filtered_.emplace(request.filtered_calls, reader.header().text());
    }

    /// `record` has one ALT.
    void add(const vcf::SvRecord& record) {
        if (!record.passes() && !options_.all_records) {
            ++findings_.skipped.not_passing;
        } else if (record.type() == vcf::SvType::other && !record.is_symbolic()) {
            ++findings_.skipped.not_structural;
        } else {
            examine(record, parse(record));
        }
    }

    Findings finish(const fs::path& folder, const Observer& observer) {
        if (has_polyploids_) observer.warn(reader_.name() + ": genotypes of more than two alleles count as missing");
        site_table_.finish();
        de_novo_.finish();
        matrix_.write(folder / "dosages.tsv.gz");
        findings_.lowest_quality = findings_.families.in_equilibrium.lowest_cut(options_.target_error_rate);
        findings_.markers = matrix_.markers().size();
        findings_.components = principal_components(matrix_.markers(), findings_.samples, options_.components);
        if (filtered_) filtered_->finish();
        return std::move(findings_);
    }

private:
    [[nodiscard]] Site parse(const vcf::SvRecord& record) const try {
        return read_site(record);
    } catch (const Error& error) {
        reader_.fail(error.what());
    }

    void examine(const vcf::SvRecord& record, const Site& site) {
        const std::vector<Trio>& trios = findings_.samples.trios;
        const SiteCounts counts = count_alleles(site.calls, findings_.samples);
        const bool is_autosomal = std::ranges::count(options_.sex_contigs, record.contig()) == 0;
        const bool is_in_equilibrium = counts.hardy_weinberg_p >= options_.hardy_weinberg_p;
        const std::vector<std::size_t> de_novo_trios = find_de_novo(site, trios, options_.de_novo_quality);
        has_polyploids_ |= site.has_polyploids;

        // The VCFs take both mates of a breakend, and everything else only the first.
        if (!de_novo_trios.empty()) write_de_novo(record, de_novo_trios, counts.everyone.carriers);
        if (filtered_ && (is_in_equilibrium || !is_autosomal)) filtered_->write(record.text());
        if (mates_.is_second_mate(record)) {
            ++findings_.skipped.second_mates;
            return;
        }

        SiteVerdict verdict;
        if (is_autosomal) {
            verdict = {is_in_equilibrium,
                       findings_.families.add(site.calls, trios, is_in_equilibrium, counts.founders.copies == 1),
                       matrix_.offer(record, site.calls, counts)};
        }
        for (const std::size_t trio : de_novo_trios) ++findings_.de_novo[trio];
        findings_.census.add({record.type(), record.length(), counts.founders, verdict.is_in_equilibrium}, site.calls,
                             counts);
        site_table_.add(record, counts, verdict);
    }

    void write_de_novo(const vcf::SvRecord& record, std::span<const std::size_t> trios, int carriers) {
        const Samples& samples = findings_.samples;
        std::vector<std::string> children;
        for (const std::size_t trio : trios) children.push_back(samples.members[samples.trios[trio].child].name);
        de_novo_.add(record, children, carriers - std::ssize(children));
    }

    const Options& options_;
    const vcf::SvReader& reader_;
    Findings findings_;
    vcf::MateTracker mates_;
    DosageMatrix matrix_;
    SiteTable site_table_;
    DeNovoWriter de_novo_;
    std::optional<VcfWriter> filtered_;
    bool has_polyploids_ = false;
};

Findings survey_calls(const Request& request, vcf::SvReader& reader, Samples samples, const fs::path& folder,
                      const Observer& observer) {
    Survey survey(request, reader, std::move(samples), folder);
    while (auto record = reader.next()) {
        for (const vcf::SvRecord& allele : vcf::split_alleles(std::move(*record), reader.header())) survey.add(allele);
    }
    return survey.finish(folder, observer);
}

}  // namespace

Findings analyse(const Request& request, const Observer& observer) {
    for (const fs::path& input : {request.calls, request.pedigree, request.populations}) protect_input(input);
    StagedFolder draft(request.folder);
    vcf::SvReader reader(request.calls);
    Samples samples = describe_samples(reader, request.pedigree, request.populations, observer);

    Findings findings = survey_calls(request, reader, std::move(samples), draft.path(), observer);
    if (findings.census.sites.empty()) {
        observer.warn(reader.name() + (findings.skipped.not_passing > 0 ? ": no variant passes; try --all-records"
                                                                        : ": holds no structural variant"));
    }
    write_tables(findings, draft.path());
    write_summary(findings, request.options, draft.path() / "summary.json");
    write_page(findings, request.options, reader.name(), draft.path() / "cohort.html");
    draft.publish("summary.json");
    return findings;
}

}  // namespace svsignal::cohort
