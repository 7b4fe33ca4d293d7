#pragma once

#include <cstdint>

#include "libsignal/io/pending_file.hpp"

namespace svsignal {

/// Tabix cannot describe a place beyond this.
inline constexpr std::int64_t tabix_limit_bp = std::int64_t{1} << 29;

enum class IndexedFormat : std::uint8_t { bed, vcf, bcf };
enum class IndexKind : std::uint8_t { tabix, csi };

/// Publishes the closed, bgzipped `data` with a new index.
/// False, with nothing published, if this kind of index cannot describe the data.
[[nodiscard]] bool publish_with_index(PendingFile& data, IndexedFormat format, IndexKind kind);

}  // namespace svsignal
