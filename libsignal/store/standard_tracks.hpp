#pragma once

#include <span>
#include <string_view>

#include "libsignal/store/records.hpp"
#include "libsignal/store/sample.hpp"

namespace svsignal {

class TrackSum;
struct SpanBlock;

/// A track that takes no room in the store, because it follows from the spans.
struct StandardTrack {
    std::string_view name;
    /// What an alignment adds to each of its aligned bases.
    int (*value)(const Span& span, const Library& library);
    /// Adds the values of a whole block within `window`, several times faster than by a call of `value` for each span.
    void (*add)(const SpanBlock& block, std::span<const Library> libraries, Interval window, TrackSum& sum);
};

[[nodiscard]] std::span<const StandardTrack> standard_tracks();
/// Null for any other name.
[[nodiscard]] const StandardTrack* find_standard_track(std::string_view name);

}  // namespace svsignal
