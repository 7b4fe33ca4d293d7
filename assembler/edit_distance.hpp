#pragma once

#include <optional>
#include <string_view>

namespace svsignal {

/// The edits of the best alignment of all of `read` to any part of `target`, if there are at most `max_edits`. Both are
/// in upper case.
[[nodiscard]] std::optional<int> edits_within(std::string_view read, std::string_view target, int max_edits);

}  // namespace svsignal
