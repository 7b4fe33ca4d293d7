#include "tools/run/raw_inputs.hpp"

#include <algorithm>

#include "libsignal/error.hpp"
#include "libsignal/io/overwriting.hpp"
#include "libsignal/mapping/map_reads.hpp"
#include "libsignal/mapping/read_file_name.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

/// What is aligned into one BAM.
struct RawSample {
    /// Empty leaves it to the first file.
    std::string name;
    std::vector<ReadFiles> libraries;
    fs::path bam;

    [[nodiscard]] bool holds(const fs::path& file) const {
        return std::ranges::any_of(libraries,
                                   [&](const ReadFiles& own) { return own.reads == file || own.mates == file; });
    }
};

/// What the names of a library's files have in common; failing that their folder's name, as for `child/R1.fq`.
std::string shared_name(const ReadFiles& library) {
    const ReadFileName first = parse_read_file_name(library.reads);
    const ReadFileName second = library.mates.empty() ? first : parse_read_file_name(library.mates);
    std::string name = first.sample;
    if (first.sample != second.sample) {
        name.assign(first.stem.begin(), std::ranges::mismatch(first.stem, second.stem).in1);
        name.erase(name.find_last_not_of("_.-") + 1);
    }
    if (name.empty()) name = library.reads.lexically_normal().parent_path().filename().string();
    return name.empty() || name == ".." ? first.stem : name;
}

/// Files of one name in two folders may as well be two samples, so lanes must differ in the lane or in their part.
bool is_another_lane(const ReadFiles& library, const RawSample& sample) {
    const ReadFileName name = parse_read_file_name(library.reads);
    return std::ranges::all_of(sample.libraries, [&](const ReadFiles& other) {
        const ReadFileName other_name = parse_read_file_name(other.reads);
        return !name.lane.empty() && !other_name.lane.empty() && name.stem != other_name.stem &&
               shared_name(library) == shared_name(other);
    });
}

std::vector<RawSample> samples_by_file_names(std::span<const ReadFiles> libraries) {
    std::vector<RawSample> samples;
    for (const ReadFiles& library : libraries) {
        // An unaligned BAM names its own sample.
        const bool is_named = !open_raw_reads(library.reads).sample.empty();
        auto sample = std::ranges::find_if(
            samples, [&](const RawSample& earlier) { return !is_named && is_another_lane(library, earlier); });
        if (sample == samples.end()) sample = samples.emplace(samples.end());
        sample->libraries.push_back(library);
        if (!is_named && (sample->libraries.size() > 1 || !library.mates.empty())) sample->name = shared_name(library);
    }
    return samples;
}

std::vector<RawSample> plan_raw_samples(const Job& job, const Reference& reference, const Observer& observer) {
    std::vector<fs::path> files;
    std::ranges::copy_if(job.inputs, std::back_inserter(files), holds_raw_reads);
    std::vector<RawSample> samples;
    const std::string& given_name = job.extraction.sample;
    if (job.extraction.is_assembly) {
        for (const fs::path& file : files) samples.push_back({given_name, {{file}}});
    } else if (given_name.empty()) {
        samples = samples_by_file_names(pair_files(files, reference, observer));
    } else if (!files.empty()) {
        samples.push_back({given_name, pair_files(files, reference, observer)});
    }
    for (auto sample = samples.begin(); sample != samples.end(); ++sample) {
        const fs::path& first = sample->libraries.front().reads;
        const bool is_named_by_files = given_name.empty() && !sample->name.empty();
        // The ending keeps it apart from an unaligned BAM of the same name.
        sample->bam =
            job.folder / ((is_named_by_files ? sample->name : parse_read_file_name(first).stem) + ".aligned.bam");
        if (const auto twin = std::ranges::find(samples.begin(), sample, sample->bam, &RawSample::bam);
            twin != sample) {
            throw Error("{} and {} would both be aligned into {}; rename one of them, or give --sample to pool them",
                        twin->libraries.front().reads.string(), first.string(), sample->bam.string());
        }
        check_replaceable(sample->bam);
    }
    return samples;
}

}  // namespace

std::vector<fs::path> align_raw_inputs(const Job& job, const Reference& reference, const Observer& observer) {
    const std::vector<RawSample> samples = plan_raw_samples(job, reference, observer);
    std::vector<fs::path> aligned;
    for (const fs::path& input : job.inputs) {
        const auto sample = std::ranges::find_if(samples, [&](const RawSample& raw) { return raw.holds(input); });
        if (sample == samples.end()) {
            aligned.push_back(input);
        } else if (std::ranges::count(aligned, sample->bam) == 0) {
            MappingOptions options{.sample = sample->name};
            if (job.extraction.is_assembly) options.preset = MappingPreset::assembly;
            map_reads(reference, sample->libraries, sample->bam, options, observer);
            aligned.push_back(sample->bam);
        }
    }
    return aligned;
}

}  // namespace svsignal
