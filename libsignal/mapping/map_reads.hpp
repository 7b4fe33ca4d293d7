#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>

#include "libsignal/mapping/read_files.hpp"
#include "libsignal/mapping/read_mapper.hpp"
#include "libsignal/mapping/sorted_bam_writer.hpp"
#include "libsignal/observer.hpp"

namespace svsignal {

/// Aligns all that `source` gives, in parallel, into a sorted and indexed BAM with one read group for `sample`.
/// The file is the same for any number of threads. `comments` are lines for the end of its header.
void map_templates(const ReadMapper& mapper, const TemplateSource& source, const std::string& sample,
                   const std::filesystem::path& output, std::size_t sort_bytes = default_sort_bytes,
                   const std::string& comments = {}, Platform platform = Platform::unknown);

struct MappingOptions {
    /// By default what the first file's header says, or else that file's name without its endings.
    std::string sample;
    /// By default chosen from the first reads.
    std::optional<MappingPreset> preset;
    std::size_t sort_bytes = default_sort_bytes;
};

/// Aligns one sample's files of raw reads into a sorted and indexed BAM, and tells which preset it used. Short reads
/// are paired where mates follow each other under one name, or stand in step in the two files of a library. An output
/// that this version made from the same content is left as it is.
MappingPreset map_reads(const Reference& reference, std::span<const ReadFiles> libraries,
                        const std::filesystem::path& output, const MappingOptions& options = {},
                        const Observer& observer = {});

}  // namespace svsignal
