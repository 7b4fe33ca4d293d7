#include "libsignal/mapping/map_reads.hpp"

#include <algorithm>
#include <deque>

#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include "libsignal/error.hpp"
#include "libsignal/extraction/provenance.hpp"
#include "libsignal/version.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

/// Some tens of milliseconds of work.
constexpr std::size_t batch_bp = 200'000;
constexpr std::size_t batches_per_thread = 4;
/// Enough to tell the kind of input: some hundreds of long reads.
constexpr std::size_t preview_bp = 2'000'000;

std::string sam_header(const ReadMapper& mapper, const std::string& sample) {
    std::string header;
    for (const Contig& contig : mapper.contigs()) {
        header += fmt::format("@SQ\tSN:{}\tLN:{}\n", contig.name, contig.length);
    }
    return header + fmt::format("@RG\tID:{0}\tSM:{0}\n@PG\tID:svsignal\tPN:svsignal\tVN:{1}\tDS:libminimap2 -x {2}\n",
                                sample, version(), minimap2_name(mapper.preset()));
}

/// A header line that differs whenever the alignments could.
std::string origin_line(const Reference& reference, std::span<const fs::path> inputs, const std::string& sample,
                        MappingPreset preset) {
    std::vector<fs::path> files(inputs.begin(), inputs.end());
    files.push_back(reference.path());
    std::string origin =
        provenance_of(files, {}) + fmt::format("sample: {}\npreset: {}", sample, minimap2_name(preset));
    std::ranges::replace(origin, '\n', '\t');
    return "@CO\t" + origin + '\n';
}

/// Whether `bam` is whole and indexed, and has the header line `origin`.
bool is_current(const fs::path& bam, const std::string& origin) {
    if (!fs::is_regular_file(bam) || !(fs::exists(bam.string() + ".bai") || fs::exists(bam.string() + ".csi"))) {
        return false;
    }
    const OwnedSamFile file(sam_open(fs::absolute(bam).c_str(), "r"));
    const OwnedSamHeader header(file && hts_check_EOF(file.get()) == 1 ? sam_hdr_read(file.get()) : nullptr);
    const char* const text = header ? sam_hdr_str(header.get()) : nullptr;
    return text != nullptr && std::string_view(text).ends_with(origin);
}

std::string name_without_endings(const fs::path& path) {
    return (path.extension() == ".gz" || path.extension() == ".bgz" ? path.stem() : path).stem().string();
}

std::string_view template_name(const RawRead& read) {
    const std::string_view name = read.name;
    return name.ends_with("/1") || name.ends_with("/2") ? name.substr(0, name.size() - 2) : name;
}

/// The reads of one file, with a look ahead that works on streams too.
class ReadQueue {
public:
    explicit ReadQueue(const fs::path& path) : name_(path.string()), file_(open_raw_reads(path)) {
        if (peek() == nullptr) throw Error("{}: holds no reads; check the step that made it", name_);
    }

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const std::string& sample() const { return file_.sample; }

    /// Null past the end.
    const RawRead* peek(std::size_t skipped = 0) {
        while (ahead_.size() <= skipped && file_.next) {
            if (std::optional<RawRead> read = file_.next()) {
                ahead_.push_back(std::move(*read));
            } else {
                file_.next = nullptr;
            }
        }
        return skipped < ahead_.size() ? &ahead_[skipped] : nullptr;
    }

    /// Only after `peek` has shown a read.
    RawRead take() {
        RawRead read = std::move(ahead_.front());
        ahead_.pop_front();
        return read;
    }

private:
    std::string name_;
    RawReadFile file_;
    std::deque<RawRead> ahead_;
};

MappingPreset preset_for(ReadQueue& queue) {
    std::vector<RawRead> preview;
    for (std::size_t bases = 0; bases < preview_bp && queue.peek(preview.size()) != nullptr;) {
        preview.push_back(*queue.peek(preview.size()));
        bases += preview.back().bases.size();
    }
    return choose_preset(preview);
}

bool are_mates(const RawRead* read, const RawRead* other) {
    return read != nullptr && other != nullptr && template_name(*read) == template_name(*other);
}

/// Takes a read from `first`, and its mate if that is next in `second`, which may be the same queue.
RawTemplate take_template(ReadQueue& first, ReadQueue* second) {
    RawTemplate reads;
    reads.push_back(first.take());
    if (second != nullptr && are_mates(reads.data(), second->peek())) {
        reads.push_back(second->take());
        reads[0].name = reads[1].name = std::string(template_name(reads[0]));
    }
    return reads;
}

TemplateSource mates_in_step(ReadQueue& first, ReadQueue& second) {
    return [&first, &second] {
        if (first.peek() == nullptr && second.peek() == nullptr) return RawTemplate();
        if (!are_mates(first.peek(), second.peek())) {
            throw Error("{} and {}: read {} has no mate at the same place in the other file; fetch or make both again",
                        first.name(), second.name(), (first.peek() != nullptr ? first : second).peek()->name);
        }
        return take_template(first, &second);
    };
}

/// Where `may_be_paired`, two neighbouring files that begin with mates are read together.
std::deque<TemplateSource> sources_of(std::vector<ReadQueue>& queues, bool may_be_paired) {
    std::deque<TemplateSource> sources;
    for (std::size_t rank = 0; rank < queues.size(); ++rank) {
        ReadQueue& queue = queues[rank];
        if (may_be_paired && rank + 1 < queues.size() && !are_mates(queue.peek(), queue.peek(1)) &&
            are_mates(queue.peek(), queues[rank + 1].peek())) {
            sources.push_back(mates_in_step(queue, queues[++rank]));
        } else {
            sources.emplace_back([&queue, may_be_paired] {
                return queue.peek() == nullptr ? RawTemplate() : take_template(queue, may_be_paired ? &queue : nullptr);
            });
        }
    }
    return sources;
}

}  // namespace

void map_templates(const ReadMapper& mapper, const TemplateSource& source, const std::string& sample,
                   const fs::path& output, std::size_t sort_bytes, const std::string& comments) {
    using Batch = std::vector<RawTemplate>;
    using Records = std::vector<OwnedSamRecord>;
    SortedBamWriter writer(output, sam_header(mapper, sample) + comments, sort_bytes);
    const auto gather = [&source](tbb::flow_control& control) {
        Batch batch;
        for (std::size_t bases = 0; bases < batch_bp;) {
            RawTemplate reads = source();
            if (reads.empty()) break;
            for (const RawRead& read : reads) bases += read.bases.size();
            batch.push_back(std::move(reads));
        }
        if (batch.empty()) control.stop();
        return batch;
    };
    const auto align = [&](const Batch& batch) { return mapper.map(batch, sample); };
    const auto store = [&writer](Records records) {
        for (OwnedSamRecord& record : records) writer.add(std::move(record));
    };
    tbb::parallel_pipeline(batches_per_thread * tbb::this_task_arena::max_concurrency(),
                           tbb::make_filter<void, Batch>(tbb::filter_mode::serial_in_order, gather) &
                               tbb::make_filter<Batch, Records>(tbb::filter_mode::parallel, align) &
                               tbb::make_filter<Records, void>(tbb::filter_mode::serial_in_order, store));
    writer.finish();
}

MappingPreset map_reads(const Reference& reference, std::span<const fs::path> inputs, const fs::path& output,
                        const MappingOptions& options, const Observer& observer) {
    if (inputs.empty()) throw UsageError("there are no reads to align; name at least one file");
    refuse_to_overwrite(output, inputs);
    std::vector<ReadQueue> queues(inputs.begin(), inputs.end());
    std::string sample = options.sample.empty() ? queues.front().sample() : options.sample;
    if (sample.empty()) sample = name_without_endings(inputs.front());
    const MappingPreset preset = options.preset ? *options.preset : preset_for(queues.front());
    const std::string origin = origin_line(reference, inputs, sample, preset);
    if (std::ranges::none_of(inputs, is_stream) && is_current(output, origin)) {
        observer.detail(fmt::format("{}: using the alignments in {}", sample, output.string()));
        return preset;
    }
    observer.detail(fmt::format("{}: aligning with the minimap2 preset {}", sample, minimap2_name(preset)));

    std::deque<TemplateSource> sources = sources_of(queues, preset == MappingPreset::short_reads);
    const auto one_after_another = [&sources] {
        for (; !sources.empty(); sources.pop_front()) {
            if (RawTemplate reads = sources.front()(); !reads.empty()) return reads;
        }
        return RawTemplate();
    };
    map_templates(ReadMapper(reference, preset), one_after_another, sample, output, options.sort_bytes, origin);
    return preset;
}

}  // namespace svsignal
