#pragma once

#include <string>
#include <string_view>

// Names come from users' files, and may hold any bytes.

namespace svsignal::plot {

/// Valid UTF-8 on one line, as XML demands: control characters and stray bytes become `?`.
[[nodiscard]] std::string printable(std::string_view text);
/// As `printable`, and cut short with an ellipsis after about `max_bytes`.
[[nodiscard]] std::string abridged(std::string_view text, std::size_t max_bytes);
/// As `printable`, and safe as text or as a quoted attribute in HTML, SVG and other XML.
[[nodiscard]] std::string escape(std::string_view text);

}  // namespace svsignal::plot
