#include "benchmark/scoring/bench.hpp"

#include <deque>

#include "benchmark/scoring/input_checks.hpp"
#include "benchmark/scoring/summaries.hpp"
#include "benchmark/scoring/verdict_files.hpp"
#include "libsignal/bed/bed.hpp"
#include "libsignal/error.hpp"
#include "libsignal/io/output_folder.hpp"
#include "libsignal/io/overwriting.hpp"

namespace svsignal::bench {
namespace {

namespace fs = std::filesystem;

void check_request(const Request& request) {
    const Settings& settings = request.settings;
    if (settings.chunk_gap_bp < settings.distance_bp) {
        throw UsageError("--chunksize {} is below --refdist {}; raise it", settings.chunk_gap_bp, settings.distance_bp);
    }
    if (settings.extension_bp > 0 && settings.regions.empty())
        throw UsageError("--extend widens the regions of --includebed; give that too");
    if (settings.max_size_bp != switched_off && settings.max_size_bp < settings.min_size_bp) {
        throw UsageError("--sizemax {} is below --sizemin {}; raise it, or give -1", settings.max_size_bp,
                         settings.min_size_bp);
    }
    if (std::ranges::count(request.calls, "-") + (request.truth == "-") + (settings.regions == "-") > 1) {
        throw UsageError("standard input can be read only once; give the other inputs as files");
    }
    if (request.folder == "-") throw UsageError("the output is a folder, and cannot be '-'; name one");
}

std::string caller_name(fs::path path, const std::vector<CallerResult>& earlier) {
    if (path.extension() == ".gz") path = path.stem();
    const std::string stem =
        (has_ending(path, {".vcf", ".bcf", ".bed", ".bedpe"}) ? path.stem() : path.filename()).string();
    const std::string base = stem == "-" || stem.starts_with('.') ? "calls" : stem;
    std::string name = base;
    for (int copy = 2; std::ranges::count(earlier, name, &CallerResult::name) > 0; ++copy)
        name = fmt::format("{}-{}", base, copy);
    return name;
}

Input describe(const CallSet& set) { return {set.name(), set.sample(), set.dropped()}; }

CohortScores shared_samples(const CallSet& truth, const CallSet& calls) {
    CohortScores cohort(truth.header().samples, calls.header().samples);
    if (cohort.samples().empty()) {
        throw Error(
            "{} (first sample '{}') and {} (first sample '{}') share no sample; give them the same names, or leave out "
            "--all-samples",
            truth.name(), truth.sample(), calls.name(), calls.sample());
    }
    return cohort;
}

/// What an earlier run may have left that this one does not write, as it scores other callers or samples.
std::vector<fs::path> optional_files(const Result& result) {
    std::vector<fs::path> names{"callers.tsv",         "unmatched.tsv",  "overlaps.tsv", "genotypes.tsv",
                                "strata.tsv",          "quality.tsv",    "params.json",  "log.txt",
                                "tp-base.vcf.gz",      "tp-comp.vcf.gz", "fn.vcf.gz",    "fp.vcf.gz",
                                "candidate.refine.bed"};
    if (result.callers.size() == 1) return names;
    for (const CallerResult& caller : result.callers) names.push_back(fs::path(caller.name) / "genotypes.tsv");
    return names;
}

/// The truth's contigs in its own order, then those that only the calls use.
Contigs contigs_to_score(const CallSet& truth, const std::deque<CallSet>& call_sets) {
    vcf::Header header = truth.header();
    for (const CallSet& calls : call_sets) {
        for (const Contig& contig : calls.used_contigs()) header.cover_contig(contig.name);
    }
    return header.contigs();
}

void warn_of_empty_sides(const Result& result, const Observer& observer) {
    for (const CallerResult& caller : result.callers) {
        if (!caller.scores.total.precision())
            observer.warn(caller.input.path + ": no call is left to score; see the filters");
    }
    if (!result.callers.empty() && !result.callers.front().scores.total.recall()) {
        observer.warn(result.truth.path + ": no true variant is left to score; see the filters");
    }
}

}  // namespace

Result run(const Request& request, const Observer& observer) {
    check_request(request);
    for (const fs::path& input : request.calls) protect_input(input);
    protect_input(request.truth);
    const Scope scope(request.settings);
    const Rule rule = request.rule ? *request.rule : make_rule(request.settings);
    StagedFolder stage(request.folder);
    CallSet truth(request.truth, scope, nullptr);
    check_truth(truth, scope, observer);

    Result result{.truth = describe(truth)};
    std::deque<CallSet> call_sets;
    for (const fs::path& path : request.calls) {
        const CallSet& calls = call_sets.emplace_back(path, scope, &truth);
        check_calls(calls, truth, scope, observer);
        const std::string name = caller_name(path, result.callers);
        result.callers.push_back(
            {name, request.calls.size() == 1 ? request.folder : request.folder / name, describe(calls)});
        if (request.settings.all_samples) result.callers.back().cohort = shared_samples(truth, calls);
    }

    std::deque<VerdictFiles> files;
    for (std::size_t index = 0; index < call_sets.size(); ++index) {
        const fs::path folder = stage.path() / result.callers[index].folder.lexically_relative(request.folder);
        fs::create_directories(folder);
        files.emplace_back(folder, truth.header(), call_sets[index].header());
    }
    for (const Contig& contig : contigs_to_score(truth, call_sets)) {
        const std::vector<Variant> true_variants = truth.variants_on(contig.name);
        std::vector<std::vector<bool>> finders(true_variants.size());
        for (std::size_t index = 0; index < call_sets.size(); ++index) {
            const std::vector<Variant> calls = call_sets[index].variants_on(contig.name);
            const Matching matching = match(true_variants, calls, rule, request.settings);
            CallerResult& caller = result.callers[index];
            caller.scores.add(matching);
            if (caller.cohort) caller.cohort->add(matching);
            files[index].write(contig.name, matching);
            for (std::size_t rank = 0; rank < finders.size(); ++rank) {
                if (!true_variants[rank].dropped)
                    finders[rank].push_back(matching.truth[rank].status == Status::matched);
            }
        }
        for (const std::vector<bool>& callers : finders) {
            if (!callers.empty()) ++result.found_by[callers];
        }
    }
    for (VerdictFiles& caller_files : files) caller_files.finish();
    write_summaries(request, result, stage.path());
    stage.publish("summary.json", optional_files(result));
    warn_of_empty_sides(result, observer);
    return result;
}

}  // namespace svsignal::bench
