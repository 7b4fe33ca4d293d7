#include "tools/run/job_summary.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "callers/variant.hpp"
#include "libsignal/io/text_writer.hpp"
#include "libsignal/version.hpp"
#include "tools/run/sample_json.hpp"

namespace svsignal {
namespace {

std::string describe_sample(const JobSummary::SampleEntry& entry) {
    const Sample& sample = entry.sample;
    std::string text = fmt::format("{}: {:.1f}x over {} bases", sample.name, sample.depth, sample.covered_bp);
    for (const Library& library : sample.libraries) {
        if (library.median_fragment_bp == 0) continue;
        text += fmt::format(", fragments of {} +/- {:.0f}", library.median_fragment_bp, library.fragment_deviation_bp);
    }
    return text + (entry.was_reused ? " (store reused)\n" : "\n");
}

std::string describe_pictures(const JobSummary& summary) {
    const std::string report = summary.report.string();
    const std::string session = summary.session.string();
    if (report.empty()) return session.empty() ? "" : fmt::format("Open {} in IGV\n", session);
    return fmt::format("See each call in {}{}\n", report, session.empty() ? "" : ", or open " + session + " in IGV");
}

Json entry_figures(const JobSummary::SampleEntry& entry) {
    Json figures{{"name", entry.sample.name},
                 {"sex", entry.is_male ? (*entry.is_male ? "male" : "female") : "unknown"},
                 {"ploidy", entry.ploidy},
                 {"purity", nullptr}};
    figures.update(sample_figures(entry.sample));
    return figures;
}

}  // namespace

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
    return text + fmt::format(" in {}\n", summary.vcf.string()) + describe_pictures(summary);
}

void write_summary(const JobSummary& summary, const WarningLog& log, const std::filesystem::path& path) {
    Json samples = Json::array();
    for (const JobSummary::SampleEntry& entry : summary.samples) samples.push_back(entry_figures(entry));
    Json calls;
    for (std::size_t type = 0; type < summary.calls.size(); ++type) {
        calls[std::string(name_of(static_cast<VariantType>(type)))] = summary.calls[type];
    }
    TextWriter file(path);
    file.write(json_text({{"version", version()},
                          {"samples", samples},
                          {"calls", calls},
                          {"over_budget", log.searches_over_budget()},
                          {"warnings", log.warnings()}}));
    file.finish();
}

}  // namespace svsignal
