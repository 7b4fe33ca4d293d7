#include "tools/run/raw_inputs.hpp"

#include <algorithm>

#include "libsignal/error.hpp"
#include "libsignal/io/overwriting.hpp"
#include "libsignal/mapping/map_reads.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

/// The ending keeps it apart from an unaligned BAM of the same name.
fs::path aligned_name(const fs::path& input) {
    const fs::path plain = input.extension() == ".gz" ? input.stem() : input.filename();
    return plain.stem().string() + ".aligned.bam";
}

}  // namespace

std::vector<fs::path> align_raw_inputs(const Job& job, const Reference& reference, const Observer& observer) {
    const bool is_pooled = !job.extraction.sample.empty() && !job.extraction.is_assembly;
    std::vector<fs::path> aligned;
    std::vector<std::pair<fs::path, std::vector<fs::path>>> pending;
    for (const fs::path& input : job.inputs) {
        if (!holds_raw_reads(input)) {
            aligned.push_back(input);
        } else if (is_pooled && !pending.empty()) {
            pending.back().second.push_back(input);
        } else {
            const fs::path output = job.folder / aligned_name(input);
            if (std::ranges::count(aligned, output) > 0) {
                throw Error("{}: another input would be aligned into {} too; rename one of them", input.string(),
                            output.string());
            }
            check_replaceable(output);
            aligned.push_back(output);
            pending.push_back({output, {input}});
        }
    }
    MappingOptions options{.sample = job.extraction.sample};
    if (job.extraction.is_assembly) options.preset = MappingPreset::assembly;
    for (const auto& [output, files] : pending) map_reads(reference, files, output, options, observer);
    return aligned;
}

}  // namespace svsignal
