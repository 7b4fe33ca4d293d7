#include "libsignal/io/table_cell.hpp"

namespace svsignal {
namespace {

/// Earlier apostrophes are passed over, so that every cell stands for one name only.
bool needs_apostrophe(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" '");
    return text.size() > 1 && first != std::string_view::npos && first == text.find_first_of("=+-@\"");
}

}  // namespace

std::string table_cell(std::string_view text) { return (needs_apostrophe(text) ? "'" : "") + std::string(text); }

std::string_view text_of_cell(std::string_view cell) {
    return cell.starts_with('\'') && needs_apostrophe(cell.substr(1)) ? cell.substr(1) : cell;
}

}  // namespace svsignal
