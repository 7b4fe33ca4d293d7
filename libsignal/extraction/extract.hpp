#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "libsignal/extraction/options.hpp"
#include "libsignal/observer.hpp"
#include "libsignal/store/sample.hpp"

namespace svsignal {

/// Reads one sample's SAM, BAM or CRAM files, which are sorted by position, once from start to end, and writes its
/// store. Runs on the threads of the current TBB arena; the bytes of the store do not depend on their number.
Sample extract(std::span<const std::filesystem::path> inputs, const std::filesystem::path& output,
               const ExtractionOptions& options = {}, const Observer& listener = {});

/// The name that `extract` would give the sample, for the cost of reading the headers. It also refuses what is no
/// alignment file. A stream's header cannot be read twice, so there the options must give the name.
[[nodiscard]] std::string sample_name(std::span<const std::filesystem::path> inputs, const ExtractionOptions& options);

/// Whether `store` is whole, undamaged, and made from the content that these files have now, with these options.
[[nodiscard]] bool is_up_to_date(const std::filesystem::path& store, std::span<const std::filesystem::path> inputs,
                                 const ExtractionOptions& options);

}  // namespace svsignal
