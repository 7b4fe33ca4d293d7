#pragma once

#include <string>
#include <string_view>

namespace svsignal {

/// A name from the user's files as the cell of a table. One that a spreadsheet would run as a formula, or unquote into
/// one, gets an apostrophe before it.
[[nodiscard]] std::string table_cell(std::string_view text);

/// The name that `table_cell` was given.
[[nodiscard]] std::string_view text_of_cell(std::string_view cell);

}  // namespace svsignal
