#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

// Parts of the page. Arguments named as markup are taken as they are, and all others are escaped.

namespace svsignal::report {

using Row = std::vector<std::string>;

/// Both are empty without any markup, so that a page has only what it has data for.
[[nodiscard]] std::string html_section(std::string_view title, std::string_view markup);
[[nodiscard]] std::string html_figure(std::string_view markup, std::string_view caption, bool is_wide = false);

/// The first row is the heading.
[[nodiscard]] std::string html_table(std::span<const Row> rows);
/// A headline number.
[[nodiscard]] std::string html_tile(std::string_view value, std::string_view label, std::string_view colour);

// The files page.css, page.js and explorer.html of this folder, embedded by the build.
extern const std::string_view page_style;
extern const std::string_view page_script;
extern const std::string_view explorer_markup;

}  // namespace svsignal::report
