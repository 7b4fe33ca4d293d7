#include "tools/run/main_job.hpp"

#include <algorithm>
#include <map>

#include "callers/assembly/covered_regions.hpp"
#include "callers/output/call_writer.hpp"
#include "libsignal/error.hpp"
#include "libsignal/extraction/extract.hpp"
#include "libsignal/extraction/provenance.hpp"
#include "libsignal/io/output_folder.hpp"
#include "libsignal/io/overwriting.hpp"
#include "libsignal/stage_timer.hpp"
#include "tools/igv/session.hpp"
#include "tools/report/report.hpp"
#include "tools/run/raw_inputs.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view covered_name = "covered.bed";
constexpr std::string_view report_name = "report.html";
constexpr std::string_view session_name = "igv.xml";
constexpr std::string_view summary_name = "summary.json";

struct SampleInput {
    std::vector<fs::path> files;
    fs::path store;
};

/// A sample's name is the user's text, and must not lead out of the folder.
std::string store_name(std::string sample) {
    std::ranges::replace(sample, '/', '_');
    return sample + ".signals";
}

/// Reads every header, so that a bad file among many is found before any work.
std::vector<SampleInput> plan_samples(const Job& job) {
    std::vector<SampleInput> samples;
    if (job.extraction.is_assembly || !job.extraction.sample.empty()) {
        samples.push_back({job.inputs});
    } else {
        for (const fs::path& input : job.inputs) samples.push_back({{input}});
    }
    std::map<fs::path, fs::path> first_file;
    for (SampleInput& sample : samples) {
        const std::string name = sample_name(sample.files, job.extraction);
        sample.store = job.folder / store_name(name);
        check_replaceable(sample.store);
        if (const auto [earlier, is_new] = first_file.emplace(sample.store, sample.files.front()); !is_new) {
            throw Error(
                "{} and {} are both sample '{}'; give --sample to pool them, or 'extract' one under another name",
                earlier->second.string(), sample.files.front().string(), name);
        }
    }
    return samples;
}

/// An earlier run's results must not pass for this one's if it stops early, nor stand beside its stores.
void withdraw_results(const Job& job, const JobSummary& summary) {
    std::vector<fs::path> results{job.folder / summary_name, job.folder / session_name, job.folder / report_name,
                                  summary.vcf};
    if (job.extraction.is_assembly || fs::exists(summary.vcf)) results.push_back(job.folder / covered_name);
    const fs::path tracks = job.folder / "igv-tracks";
    std::error_code ignored;
    for (const fs::path& track : fs::directory_iterator(tracks, ignored)) {
        if (track.extension() == ".bw") results.push_back(track);
    }
    for (const fs::path& result : results) check_replaceable(result);
    for (const fs::path& result : results) remove_output(result);
    if (!job.wants_igv && fs::is_directory(fs::symlink_status(tracks, ignored))) fs::remove(tracks, ignored);
}

/// A store that is reused raises the warnings of its making again.
JobSummary::SampleEntry provide_store(const SampleInput& input, const ExtractionOptions& options,
                                      const Observer& observer) {
    if (!is_up_to_date(input.store, input.files, options))
        return {extract(input.files, input.store, options, observer)};
    const Store store(input.store);
    for (const std::string& warning : recorded_warnings(store.provenance())) observer.warn(warning);
    return {.sample = store.sample(), .was_reused = true};
}

void note_ploidy(const Cohort& cohort, const PloidyOptions& options, JobSummary& summary) {
    const Ploidy ploidy(cohort, options);
    for (std::size_t given = 0; given < cohort.size(); ++given) {
        summary.samples[given].is_male = ploidy.is_male(cohort.given_order()[given]);
        summary.samples[given].ploidy = options.copies;
    }
}

/// Leaves the report and the IGV session beside the calls, each if `summary` names it.
void illustrate(const JobSummary& summary, std::span<const SampleInput> samples, const Reference& reference,
                const Observer& observer) {
    if (summary.report.empty() && summary.session.empty()) return;
    // A family. More samples' tracks would not fit a screen.
    constexpr std::size_t max_session_samples = 6;
    igv::SessionRequest session{.session = summary.session, .calls = summary.vcf};
    std::vector<fs::path> paths;
    for (const auto& [files, store] : samples) {
        paths.push_back(store);
        if (paths.size() > max_session_samples) continue;
        session.alignments.insert(session.alignments.end(), files.begin(), files.end());
    }
    const std::vector<Store> stores = open_stores(paths, reference);
    // Nobody asked for these files, so what they leave out is no cause for a warning.
    const Observer calm{.warn = observer.detail, .detail = observer.detail, .progress = observer.progress};

    StageTimer timer(observer);
    if (!summary.report.empty()) {
        report::write_report({.calls = summary.vcf, .page = summary.report}, stores, &reference, calm);
        timer.finish("report");
    }
    if (summary.session.empty()) return;
    igv::write_session(session, std::span(stores).first(std::min(stores.size(), max_session_samples)), reference, calm);
    timer.finish("IGV tracks");
}

}  // namespace

JobSummary run_job(Job job, const Reference& reference, const Observer& observer, const WarningLog& log) {
    job.extraction.reference = &reference;
    validate(job.inputs, job.extraction);
    for (const fs::path& input : job.inputs) protect_input(input);
    const OutputFolder folder(job.folder);
    job.inputs = align_raw_inputs(job, reference, observer);
    const std::vector<SampleInput> samples = plan_samples(job);
    JobSummary summary{.vcf = job.folder / "calls.vcf.gz",
                       .report = job.wants_report ? job.folder / report_name : fs::path(),
                       .session = job.wants_igv ? job.folder / session_name : fs::path()};
    withdraw_results(job, summary);

    StageTimer timer(observer);
    std::vector<fs::path> stores;
    for (const SampleInput& input : samples) {
        summary.samples.push_back(provide_store(input, job.extraction, observer));
        stores.push_back(input.store);
        if (summary.samples.back().sample.kind == InputKind::assembly && !job.extraction.is_assembly) {
            fs::remove(input.store);
            throw Error("{}: holds the contigs of an assembly, not reads; use 'svsignal run --assembly'",
                        input.files.front().string());
        }
    }
    timer.finish("extraction");

    const Cohort cohort(stores, reference, observer);
    job.calling.callers = choose_callers(job.calling.callers, job.caller_names, cohort);
    CallWriter writer(summary.vcf, cohort, job.command_line, job.calling.regions, job.calling.style);
    const auto receive = [&](const Variant& variant) {
        if (writer.write(variant) && variant.filters.empty()) ++summary.calls[static_cast<std::size_t>(variant.type)];
    };
    call_variants(cohort, job.calling, receive, observer);
    writer.finish();
    if (job.extraction.is_assembly) write_covered_regions(cohort[0].store, job.folder / covered_name);
    illustrate(summary, samples, reference, observer);
    note_ploidy(cohort, job.calling.ploidy, summary);
    write_summary(summary, log, job.folder / summary_name);
    return summary;
}

}  // namespace svsignal
