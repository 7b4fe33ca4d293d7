#include "libsignal/extraction/extract.hpp"

#include <array>
#include <chrono>
#include <deque>

#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include "libsignal/error.hpp"
#include "libsignal/extraction/batch_source.hpp"
#include "libsignal/extraction/provenance.hpp"
#include "libsignal/extraction/store_builder.hpp"
#include "libsignal/extraction/survey.hpp"
#include "libsignal/store/reference_fit.hpp"
#include "libsignal/store/store.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

/// Each takes about 4 MB. The serial steps keep more threads than this from being of use.
constexpr std::size_t max_batches_in_flight = 32;
/// Spare batches let a thread go on while an earlier one holds up a serial step.
constexpr std::size_t batches_per_thread = 3;

std::vector<AlignmentFile> open_files(std::span<const fs::path> inputs) {
    if (inputs.empty()) throw UsageError("there is no input; name at least one SAM, BAM or CRAM file");
    std::vector<AlignmentFile> files;
    for (const fs::path& input : inputs) {
        for (const fs::path& earlier : inputs.first(files.size())) {
            if (std::error_code missing; input == earlier || fs::equivalent(input, earlier, missing)) {
                throw UsageError("{}: is given twice, which would double its reads; name it once", input.string());
            }
        }
        files.emplace_back(input);
        if (files.back().contigs() != files.front().contigs()) {
            throw Error("{} and {} list different contigs; align all of a sample's reads to one reference",
                        files.front().name(), files.back().name());
        }
    }
    return files;
}

/// The file that names a sample whose header does not.
fs::path naming_file(const fs::path& input, const fs::path& output) {
    if (!is_stream(input)) return input;
    return is_stream(output) ? "sample" : output;
}

/// Refuses records that are out of order or off the header's contigs.
class OrderCheck {
public:
    OrderCheck(std::span<const AlignmentFile> files, const Contigs& contigs) : files_(files), contigs_(contigs) {}

    void check(std::span<const Alignment> alignments) {
        const auto is_known = [count = std::ssize(contigs_)](ContigId contig) {
            return contig >= ContigId::none && static_cast<int>(contig) < count;
        };
        for (const Alignment& alignment : alignments) {
            if (!is_known(alignment.contig) || !is_known(alignment.mate_contig))
                files_[alignment.file].fail_as_damaged();
            const std::uint64_t key =
                sort_key(alignment.contig, alignment.contig == ContigId::none ? 0 : alignment.start);
            if (key < last_key_) fail_as_unsorted(alignment);
            last_key_ = key;
        }
        if (contigs_.size() == 0 && !alignments.empty()) {
            throw Error("{}: its header lists no contigs; give reads that are aligned, with their header",
                        files_.front().name());
        }
    }

private:
    [[noreturn]] void fail_as_unsorted(const Alignment& alignment) const {
        throw Error("{}: is not sorted by position: read '{}' at {}:{} comes too late; run 'samtools sort' on it",
                    files_[alignment.file].name(), alignment.name, contigs_[alignment.contig].name,
                    alignment.start + Position{1});
    }

    std::span<const AlignmentFile> files_;
    const Contigs& contigs_;
    std::uint64_t last_key_ = 0;
};

/// A batch on its way through the pipeline.
struct Job {
    Batch batch;
    /// The batch was held back for the survey, and so has its alignments already.
    bool is_surveyed = false;
    std::shared_ptr<const ReadModel> model;
    EncodedFindings encoded;
};

/// The one pass: read, inflate, delimit, examine and write, of which the second and fourth are done in parallel.
struct Pass {
    BatchSource& source;
    OrderCheck order;
    const Examiner& examiner;
    Survey survey;
    std::deque<Batch> held;

    void delimit(Batch& batch) {
        source.delimit(batch);
        order.check(batch.alignments);
    }

    void survey_first_batches() {
        while (held.empty() || !(held.back().is_last || survey.has_seen_enough())) {
            Batch& batch = held.emplace_back();
            source.read(batch);
            source.inflate(batch);
            delimit(batch);
            survey.add(batch.alignments);
        }
    }

    void start(Job& job) {
        job.is_surveyed = !held.empty();
        if (held.empty()) return source.read(job.batch);
        job.batch = std::move(held.front());
        held.pop_front();
    }

    void run(std::size_t threads, const std::function<void(const Job&)>& write) {
        // Jobs end in order, so the one that was started `jobs.size()` ago is always free again.
        std::vector<Job> jobs(threads == 1 ? 1 : std::min(threads * batches_per_thread, max_batches_in_flight));
        std::size_t started = 0;
        bool has_ended = false;
        const auto first = [&](tbb::flow_control& flow) -> Job* {
            if (has_ended) {
                flow.stop();
                return nullptr;
            }
            Job& job = jobs[started++ % jobs.size()];
            start(job);
            has_ended = job.batch.is_last;
            return &job;
        };
        const auto step = [](tbb::filter_mode mode, const std::function<void(Job&)>& work) {
            return tbb::make_filter<Job*, Job*>(mode, [work](Job* job) {
                work(*job);
                return job;
            });
        };
        const auto inflate = [&](Job& job) {
            if (!job.is_surveyed) source.inflate(job.batch);
        };
        const auto prepare = [&](Job& job) {
            if (!job.is_surveyed) {
                delimit(job.batch);
                survey.revisit(job.batch.alignments);
            }
            job.model = survey.model();
        };
        const auto examine = [&](Job& job) {
            job.encoded = EncodedFindings(examiner.examine(job.batch.alignments, job.model.get()), examiner.roles());
        };
        constexpr auto serial = tbb::filter_mode::serial_in_order;
        constexpr auto parallel = tbb::filter_mode::parallel;
        tbb::parallel_pipeline(jobs.size(), tbb::make_filter<void, Job*>(serial, first) & step(parallel, inflate) &
                                                step(serial, prepare) & step(parallel, examine) &
                                                tbb::make_filter<Job*, void>(serial, [&](Job* job) { write(*job); }));
    }
};

std::unique_ptr<BatchSource> source_for(std::vector<AlignmentFile>& files, int threads) {
    const htsFormat& format = files.front().handle()->format;
    if (files.size() == 1 && format.format == bam && format.compression == bgzf && !files.front().skips())
        return bam_source(files.front());
    return merging_source(files, threads);
}

/// `chr1` against `1` shows in the header, and should not cost a whole pass.
void check_header_against(const Reference& reference, const AlignmentFile& file) {
    const auto is_shared = [&](const Contig& contig) { return reference.contigs().find(contig.name).has_value(); };
    if (file.contigs().empty() || std::any_of(file.contigs().begin(), file.contigs().end(), is_shared)) return;
    fail_for_no_shared_contig(file.name(), file.contigs(), reference);
}

}  // namespace

Sample extract(std::span<const fs::path> inputs, const fs::path& output, const ExtractionOptions& options,
               const Observer& listener) {
    const auto began = std::chrono::steady_clock::now();
    validate(inputs, options);
    refuse_to_overwrite(output, inputs);
    refuse_to_overwrite(output, std::array{options.regions.included, options.regions.excluded,
                                           options.reference != nullptr ? options.reference->path() : fs::path()});
    Provenance provenance(inputs, options);
    const Observer observer = provenance.noting_warnings(listener);
    std::vector<AlignmentFile> files = open_files(inputs);
    if (options.reference != nullptr) check_header_against(*options.reference, files.front());
    for (AlignmentFile& file : files)
        file.prepare_cram(options.reference, !options.ignore_qualities && !options.is_assembly);

    const Contigs contigs(files.front().contigs());
    const ReadGroups groups(files, options, naming_file(inputs.front(), output));
    const Examiner examiner(files, contigs, groups, options);
    if (const auto& regions = examiner.regions()) {
        for (AlignmentFile& file : files) file.skip_outside(*regions);
    }
    StoreBuilder builder(output, files.front(), groups, options, examiner.roles());
    const int threads = tbb::this_task_arena::max_concurrency();
    const std::unique_ptr<BatchSource> source = source_for(files, threads);

    Pass pass{*source, OrderCheck(files, contigs), examiner, Survey(examiner, groups, options)};
    pass.survey_first_batches();
    pass.survey.settle(files.front().name());
    const std::string stage = "extracting " + groups.sample();
    pass.run(threads, [&](const Job& job) {
        builder.add(job.encoded);
        provenance.follow(job.batch.progress);
        observer.progress(stage, job.batch.is_last ? 1 : job.batch.progress);
    });
    Sample sample = builder.finish(pass.survey.model()->kind, provenance, observer);
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - began;
    observer.detail(fmt::format("{}: {:.2f} s, depth {:.1f}", stage, time.count(), sample.depth));
    return sample;
}

std::string sample_name(std::span<const fs::path> inputs, const ExtractionOptions& options) {
    if (std::none_of(inputs.begin(), inputs.end(), is_stream)) {
        return ReadGroups(open_files(inputs), options, inputs.empty() ? "" : inputs.front()).sample();
    }
    if (options.sample.empty())
        throw UsageError("the sample of a stream is not known in advance; name it with --sample");
    return options.sample;
}

bool is_up_to_date(const fs::path& store, std::span<const fs::path> inputs, const ExtractionOptions& options) {
    try {
        const Store existing(store);
        if (!Provenance(inputs, options).matches(existing.provenance())) return false;
        existing.verify();
        return true;
    } catch (const Error&) {
        return false;
    }
}

}  // namespace svsignal
