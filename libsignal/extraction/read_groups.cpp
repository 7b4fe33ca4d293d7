#include "libsignal/extraction/read_groups.hpp"

#include <set>

#include "libsignal/error.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

struct ReadGroup {
    std::string id;
    std::string sample;
    std::string library;
};

std::vector<ReadGroup> read_groups_of(const AlignmentFile& file) {
    std::vector<ReadGroup> groups;
    for (int index = 0; index < sam_hdr_count_lines(file.header(), "RG"); ++index) {
        const auto field = [&](const char* key) { return header_field(file.header(), "RG", index, key); };
        groups.push_back({field("ID"), field("SM"), field("LB").empty() ? field("ID") : field("LB")});
    }
    return groups;
}

Platform platform_of(const AlignmentFile& file) {
    if (sam_hdr_count_lines(file.header(), "RG") <= 0) return Platform::unknown;
    return platform_named(header_field(file.header(), "RG", 0, "PL"));
}

std::string stem_of(const fs::path& path) { return (path.extension() == ".gz" ? path.stem() : path).stem().string(); }

/// Empty if no header has one.
std::string sample_in_headers(std::span<const AlignmentFile> files) {
    std::string sample;
    const AlignmentFile* source = nullptr;
    for (const AlignmentFile& file : files) {
        for (const ReadGroup& group : read_groups_of(file)) {
            if (group.sample.empty() || group.sample == sample) continue;
            if (source == &file) {
                throw Error(
                    "{}: holds several samples, such as '{}' and '{}'; pick one with --sample, or give a new "
                    "name there to pool them",
                    file.name(), sample, group.sample);
            }
            if (source != nullptr) {
                throw Error("{} holds sample '{}', but {} holds '{}'; extract each alone, or pool them with --sample",
                            source->name(), sample, file.name(), group.sample);
            }
            sample = group.sample;
            source = &file;
        }
    }
    return sample;
}

}  // namespace

ReadGroups::ReadGroups(std::span<const AlignmentFile> files, const ExtractionOptions& options, const fs::path& unnamed)
    : sample_(options.sample), platform_(platform_of(files.front())) {
    // Haplotypes are often given sample names of their own.
    if (sample_.empty()) sample_ = sample_in_headers(options.is_assembly ? files.first(1) : files);
    if (sample_.empty()) sample_ = stem_of(unnamed);
    check_sample_name(sample_);
    for (const AlignmentFile& file : files) {
        if (options.is_assembly) {
            files_.push_back({.otherwise = library_named(fmt::format("haplotype{}", files_.size() + 1))});
        } else {
            files_.push_back(assign_libraries(file, files.size() == 1));
        }
    }
    for (FileGroups& file : files_) {
        const auto is_ours = [](const auto& group) { return group.second.has_value(); };
        // Beside the reads of other samples, one without a read group could be anyone's.
        if (!file.otherwise && std::all_of(file.libraries_by_id.begin(), file.libraries_by_id.end(), is_ours)) {
            file.otherwise = library_named("(no read group)");
            has_spare_library_ = true;
        }
    }
}

ReadGroups::FileGroups ReadGroups::assign_libraries(const AlignmentFile& file, bool is_only_file) {
    const std::vector<ReadGroup> groups = read_groups_of(file);
    if (groups.empty()) return {.otherwise = library_named(is_only_file ? sample_ : stem_of(file.name()))};
    const bool picks_sample =
        std::any_of(groups.begin(), groups.end(), [&](const ReadGroup& group) { return group.sample == sample_; });
    FileGroups assigned;
    std::set<std::optional<std::uint16_t>> distinct;
    for (const ReadGroup& group : groups) {
        std::optional<std::uint16_t>& library = assigned.libraries_by_id[group.id];
        if (!picks_sample || group.sample.empty() || group.sample == sample_) library = library_named(group.library);
        distinct.insert(library);
    }
    return distinct.size() == 1 ? FileGroups{.otherwise = *distinct.begin()} : assigned;
}

std::uint16_t ReadGroups::library_named(const std::string& name) {
    const std::size_t index = library_ranks_.emplace(name, libraries_.size()).first->second;
    if (index > UINT16_MAX) throw Error("there are over {} libraries; give read groups a common LB", UINT16_MAX);
    if (index == libraries_.size()) libraries_.push_back(name);
    return index;
}

}  // namespace svsignal
