#include "libsignal/mapping/map_reads.hpp"

#include <algorithm>
#include <cstring>
#include <deque>

#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include "libsignal/error.hpp"
#include "libsignal/extraction/provenance.hpp"
#include "libsignal/mapping/read_file_name.hpp"
#include "libsignal/mapping/read_queue.hpp"
#include "libsignal/version.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

/// Some tens of milliseconds of work.
constexpr std::size_t batch_bp = 200'000;
constexpr std::size_t batches_per_thread = 4;

std::string sam_header(const ReadMapper& mapper, const std::string& sample, Platform platform) {
    std::string header;
    for (const Contig& contig : mapper.contigs()) {
        header += fmt::format("@SQ\tSN:{}\tLN:{}\n", contig.name, contig.length);
    }
    header += fmt::format("@RG\tID:{0}\tSM:{0}", sample);
    if (!sam_name(platform).empty()) header += fmt::format("\tPL:{}", sam_name(platform));
    return header + fmt::format("\n@PG\tID:svsignal\tPN:svsignal\tVN:{}\tDS:libminimap2 -x {}\n", version(),
                                minimap2_name(mapper.preset()));
}

/// The start of the header's last line, which goes on with the provenance of the reads.
std::string origin_label(MappingPreset preset) { return fmt::format("@CO\tpreset: {}\t", minimap2_name(preset)); }

std::string origin_line(MappingPreset preset, Provenance& provenance) {
    std::string origin = provenance.text();
    std::ranges::replace(origin, '\n', '\t');
    return origin_label(preset) + origin + '\n';
}

/// Whether `bam` is whole and indexed, and was made with this preset from these reads.
bool is_current(const fs::path& bam, MappingPreset preset, Provenance& provenance) {
    if (!fs::is_regular_file(bam) || !(fs::exists(bam.string() + ".bai") || fs::exists(bam.string() + ".csi"))) {
        return false;
    }
    const OwnedSamFile file(sam_open(fs::absolute(bam).c_str(), "r"));
    const OwnedSamHeader header(file && hts_check_EOF(file.get()) == 1 ? sam_hdr_read(file.get()) : nullptr);
    const char* const text = header ? sam_hdr_str(header.get()) : nullptr;
    const std::string label = origin_label(preset);
    const char* const line = text != nullptr ? std::strstr(text, label.c_str()) : nullptr;
    if (line == nullptr) return false;
    std::string recorded(line + label.size());
    std::ranges::replace(recorded, '\t', '\n');
    return provenance.matches(recorded);
}

TemplateSource mates_in_step(ReadQueue& first, ReadQueue& second) {
    return [&first, &second] {
        if (first.template_name() != second.template_name()) {
            throw Error("{} and {}: read {} has no mate at the same place in the other file; fetch or make both again",
                        first.name(), second.name(), (first.peek() != nullptr ? first : second).peek()->name);
        }
        return first.peek() == nullptr ? RawTemplate() : take_mates(first, second);
    };
}

/// Pairs may be mixed with single reads, but a file that has none until its very end was cut short there.
TemplateSource reads_of(ReadQueue& queue, bool may_be_paired) {
    return [&queue, may_be_paired, is_all_pairs = may_be_paired && queue.is_interleaved()]() mutable {
        if (queue.peek() == nullptr) return RawTemplate();
        if (may_be_paired && queue.template_name() == queue.template_name(1)) return take_mates(queue, queue);
        if (is_all_pairs && queue.peek(1) == nullptr) {
            throw Error(
                "{}: the last read, {}, has no mate, unlike all others; the file is cut short: fetch or make it "
                "again",
                queue.name(), queue.peek()->name);
        }
        is_all_pairs = false;
        RawTemplate reads;
        reads.push_back(queue.take());
        return reads;
    };
}

/// Takes the libraries' files from `queues` in turn.
std::deque<TemplateSource> sources_of(std::span<const ReadFiles> libraries, std::vector<ReadQueue>& queues,
                                      bool may_be_paired) {
    std::deque<TemplateSource> sources;
    auto next = queues.begin();
    for (const ReadFiles& library : libraries) {
        ReadQueue& queue = *next++;
        sources.push_back(library.mates.empty() ? reads_of(queue, may_be_paired) : mates_in_step(queue, *next++));
    }
    return sources;
}

MappingPreset common_preset(std::span<const ReadQueue> queues) {
    const auto is_short = [](const ReadQueue& queue) { return queue.preset() == MappingPreset::short_reads; };
    for (const ReadQueue& queue : queues) {
        if (is_short(queue) == is_short(queues.front())) continue;
        throw Error(
            "{} and {}: one holds short reads and the other long ones, which one sample cannot; make them two "
            "samples",
            queues.front().name(), queue.name());
    }
    return queues.front().preset();
}

}  // namespace

void map_templates(const ReadMapper& mapper, const TemplateSource& source, const std::string& sample,
                   const fs::path& output, std::size_t sort_bytes, const std::string& comments, Platform platform) {
    using Batch = std::vector<RawTemplate>;
    using Records = std::vector<OwnedSamRecord>;
    SortedBamWriter writer(output, sam_header(mapper, sample, platform) + comments, sort_bytes);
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

MappingPreset map_reads(const Reference& reference, std::span<const ReadFiles> libraries, const fs::path& output,
                        const MappingOptions& options, const Observer& observer) {
    std::vector<fs::path> inputs;
    for (const auto& [reads, mates] : libraries) {
        inputs.push_back(reads);
        if (!mates.empty()) inputs.push_back(mates);
    }
    if (inputs.empty()) throw UsageError("there are no reads to align; name at least one file");
    refuse_to_overwrite(output, inputs);
    std::vector<ReadQueue> queues(inputs.begin(), inputs.end());
    std::string sample = options.sample.empty() ? queues.front().sample() : options.sample;
    if (sample.empty()) sample = parse_read_file_name(inputs.front()).stem;
    check_sample_name(sample);
    const MappingPreset preset = options.preset ? *options.preset : common_preset(queues);
    inputs.push_back(reference.path());
    Provenance provenance(inputs, {.sample = sample});
    if (is_current(output, preset, provenance)) {
        observer.detail(fmt::format("{}: using the alignments in {}", sample, output.string()));
        return preset;
    }
    observer.detail(fmt::format("{}: aligning with the minimap2 preset {}", sample, minimap2_name(preset)));

    std::deque<TemplateSource> sources = sources_of(libraries, queues, preset == MappingPreset::short_reads);
    const auto one_after_another = [&sources] {
        for (; !sources.empty(); sources.pop_front()) {
            if (RawTemplate reads = sources.front()(); !reads.empty()) return reads;
        }
        return RawTemplate();
    };
    map_templates(ReadMapper(reference, preset), one_after_another, sample, output, options.sort_bytes,
                  origin_line(preset, provenance),
                  preset == MappingPreset::assembly ? Platform::unknown : queues.front().platform());
    return preset;
}

}  // namespace svsignal
