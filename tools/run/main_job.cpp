#include "tools/run/main_job.hpp"

#include <algorithm>
#include <map>

#include "callers/assembly/covered_regions.hpp"
#include "callers/output/call_writer.hpp"
#include "libsignal/error.hpp"
#include "libsignal/extraction/extract.hpp"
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
    std::vector<fs::path> results{summary.session, summary.report, summary.vcf};
    if (job.extraction.is_assembly || fs::exists(summary.vcf)) results.push_back(job.folder / covered_name);
    std::error_code missing;
    for (const fs::path& track : fs::directory_iterator(job.folder / "igv-tracks", missing)) {
        if (track.extension() == ".bw") results.push_back(track);
    }
    for (const fs::path& result : results) check_replaceable(result);
    for (const fs::path& result : results) remove_output(result);
}

std::string describe_sample(const JobSummary::SampleEntry& entry) {
    const Sample& sample = entry.sample;
    std::string text = fmt::format("{}: {:.1f}x over {} bases", sample.name, sample.depth, sample.covered_bp);
    for (const Library& library : sample.libraries) {
        if (library.median_fragment_bp == 0) continue;
        text += fmt::format(", fragments of {} +/- {:.0f}", library.median_fragment_bp, library.fragment_deviation_bp);
    }
    return text + (entry.was_reused ? " (store reused)\n" : "\n");
}

/// Leaves the report and the IGV session beside the calls.
void illustrate(const JobSummary& summary, std::span<const SampleInput> samples, const Reference& reference,
                const Observer& observer) {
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
    report::write_report({.calls = summary.vcf, .page = summary.report}, stores, &reference, calm);
    timer.finish("report");
    igv::write_session(session, std::span(stores).first(std::min(stores.size(), max_session_samples)), reference, calm);
    timer.finish("IGV tracks");
}

}  // namespace

JobSummary run_job(Job job, const Reference& reference, const Observer& observer) {
    job.extraction.reference = &reference;
    for (const fs::path& input : job.inputs) protect_input(input);
    const OutputFolder folder(job.folder);
    if (job.extraction.is_assembly && job.inputs.size() > 2) {
        throw UsageError(
            "--assembly takes one file for each of one or two haplotypes; 'extract --assembly' each "
            "sample, and 'call' their stores together");
    }
    job.inputs = align_raw_inputs(job, reference, observer);
    const std::vector<SampleInput> samples = plan_samples(job);
    JobSummary summary{
        .vcf = job.folder / "calls.vcf.gz", .report = job.folder / "report.html", .session = job.folder / "igv.xml"};
    withdraw_results(job, summary);

    StageTimer timer(observer);
    std::vector<fs::path> stores;
    for (const auto& [files, store] : samples) {
        const bool is_reused = is_up_to_date(store, files, job.extraction);
        summary.samples.push_back(
            {is_reused ? Store(store).sample() : extract(files, store, job.extraction, observer), is_reused});
        stores.push_back(store);
        if (summary.samples.back().sample.kind == InputKind::assembly && !job.extraction.is_assembly) {
            fs::remove(store);
            throw Error("{}: holds the contigs of an assembly, not reads; use 'svsignal run --assembly'",
                        files.front().string());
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
    return summary;
}

std::string describe(const JobSummary& summary) {
    constexpr std::size_t shown_samples = 10;
    std::string text;
    for (std::size_t index = 0; index < std::min(shown_samples, summary.samples.size()); ++index) {
        text += describe_sample(summary.samples[index]);
    }
    if (summary.samples.size() > shown_samples)
        text += fmt::format("and {} more samples\n", summary.samples.size() - shown_samples);
    for (std::size_t type = 0; type < summary.calls.size(); ++type) {
        text +=
            fmt::format("{}{} {}", type == 0 ? "" : ", ", summary.calls[type], name_of(static_cast<VariantType>(type)));
    }
    return text + fmt::format(" in {}\nSee each call in {}, or open {} in IGV\n", summary.vcf.string(),
                              summary.report.string(), summary.session.string());
}

}  // namespace svsignal
