#include "libsignal/extraction/provenance.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>
#include <sys/stat.h>

#include "libsignal/vcf/text_fields.hpp"
#include "libsignal/version.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view content_label = "content: ";
constexpr std::string_view warning_label = "warning: ";

std::optional<struct stat> status_of(const fs::path& path) {
    struct stat status{};
    if (path == "-" || stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
    return status;
}

/// Without the folder, so that a project can be moved.
std::string describe(const fs::path& path) {
    const auto status = status_of(path);
    if (!status) return "a stream";
    return fmt::format("{}, {} bytes, modified {}.{:09}", path.filename().string(), status->st_size,
                       status->st_mtim.tv_sec, status->st_mtim.tv_nsec);
}

/// The samples of a run share one reference, which may be far larger than each of them.
std::uint64_t remembered_value(FileChecksum& checksum, const std::string& identity) {
    static std::mutex mutex;
    static std::map<std::string, std::uint64_t> known;
    const std::scoped_lock lock(mutex);
    if (!known.contains(identity)) known.emplace(identity, checksum.value());
    return known.at(identity);
}

std::string describe_request(std::span<const fs::path> inputs, const ExtractionOptions& options) {
    std::string text = fmt::format("svsignal {}\n", version());
    const auto add = [&](std::string_view name, const auto& value) { text += fmt::format("{}: {}\n", name, value); };
    const auto add_if_set = [&](std::string_view name, auto ExtractionOptions::* field) {
        if (options.*field != ExtractionOptions().*field) add(name, options.*field);
    };
    for (const fs::path& input : inputs) add("input", describe(input));
    if (options.reference != nullptr) add("reference", fmt::format("{} contigs", options.reference->contigs().size()));
    add_if_set("sample", &ExtractionOptions::sample);
    add_if_set("assembly", &ExtractionOptions::is_assembly);
    add_if_set("exclude-flags", &ExtractionOptions::excluded_flags);
    add_if_set("min-mapq", &ExtractionOptions::min_mapping_quality);
    add_if_set("filter", &ExtractionOptions::filter);
    add_if_set("subsample", &ExtractionOptions::subsample);
    add_if_set("count-deletions", &ExtractionOptions::count_deletions);
    add_if_set("count-overlap-once", &ExtractionOptions::count_overlap_once);
    add_if_set("ignore-qualities", &ExtractionOptions::ignore_qualities);
    for (const std::string& region : options.regions.regions) add("region", region);
    if (!options.regions.included.empty()) add("regions", describe(options.regions.included));
    if (!options.regions.excluded.empty()) add("exclude", describe(options.regions.excluded));
    if (options.fragment_size) {
        add("fragment-size", options.fragment_size->median_bp);
        add("fragment-deviation", options.fragment_size->deviation_bp);
    }
    for (const TrackDefinition& track : options.tracks) add("track", track.name + "=" + track.description);
    return text;
}

}  // namespace

bool is_stream(const fs::path& path) {
    std::error_code missing;
    return path == "-" || fs::is_other(path, missing);
}

Provenance::Provenance(std::span<const fs::path> inputs, const ExtractionOptions& options)
    : request_(describe_request(inputs, options)) {
    const auto add = [&](const fs::path& path, File file) {
        const auto status = status_of(path);
        has_stream_ = has_stream_ || !status;
        if (!status) return;
        file.identity =
            fmt::format("inode {}, changed {}.{:09}", status->st_ino, status->st_ctim.tv_sec, status->st_ctim.tv_nsec);
        if (options.regions.is_everything()) file.checksum.emplace(path);
        files_.push_back(std::move(file));
    };
    for (const fs::path& input : inputs) add(input, {});
    if (options.reference != nullptr) add(options.reference->path(), {.is_reference = true});
    for (const fs::path& bed : {options.regions.included, options.regions.excluded}) {
        if (!bed.empty()) add(bed, {});
    }
}

std::string Provenance::File::content() {
    if (!checksum) return fmt::format("{}no checksum, ", content_label);
    return fmt::format("{}checksum {:016x}, ", content_label,
                       is_reference ? remembered_value(*checksum, identity) : checksum->value());
}

void Provenance::follow(double done) {
    for (File& file : files_) {
        if (file.checksum && !file.is_reference) file.checksum->advance(done);
    }
}

Observer Provenance::noting_warnings(Observer observer) {
    observer.warn = [this, warn = observer.warn](std::string_view message) {
        warn(message);
        std::string line(message);
        std::ranges::replace(line, '\n', ' ');
        const std::scoped_lock lock(mutex_);
        warnings_.insert(std::move(line));
    };
    return observer;
}

std::string Provenance::text() {
    std::string lines = request_;
    for (File& file : files_) lines += file.content() + file.identity + '\n';
    for (const std::string& warning : warnings_) lines += fmt::format("{}{}\n", warning_label, warning);
    return lines;
}

bool Provenance::matches(std::string_view recorded) {
    if (has_stream_ || !recorded.starts_with(request_)) return false;
    recorded.remove_prefix(request_.size());
    return std::ranges::all_of(files_, [&](File& file) {
        const std::string_view line = vcf::take_field(recorded, '\n');
        if (!line.starts_with(content_label)) return false;
        return line.ends_with(file.identity) || (file.checksum && line.starts_with(file.content()));
    });
}

std::vector<std::string> recorded_warnings(std::string_view provenance) {
    std::vector<std::string> warnings;
    for (const std::string_view line : vcf::split(provenance, '\n')) {
        if (line.starts_with(warning_label)) warnings.emplace_back(line.substr(warning_label.size()));
    }
    return warnings;
}

}  // namespace svsignal
