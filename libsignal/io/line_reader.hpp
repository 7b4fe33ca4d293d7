#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

struct BGZF;

namespace svsignal {

/// The one way in for text: a file or `-`, plain or gzipped, with LF, CRLF or CR line ends and any byte-order mark
/// removed. UTF-16 and binary files are refused by name.
class LineReader {
public:
    explicit LineReader(const std::filesystem::path& path);
    LineReader(const LineReader&) = delete;
    LineReader& operator=(const LineReader&) = delete;
    ~LineReader();

    /// The next line that is not blank, without trailing white space; valid until the next call.
    [[nodiscard]] std::optional<std::string_view> next();

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] std::int64_t line_number() const { return line_number_; }
    /// Throws an Error that puts the file and the current line before `problem`.
    [[noreturn]] void fail(std::string_view problem) const;

private:
    bool refill();
    std::optional<std::string_view> next_raw();

    std::string name_;
    BGZF* stream_;
    std::string buffer_;
    std::size_t consumed_ = 0;
    std::int64_t line_number_ = 0;
};

/// Replaces each `@list.txt` by the paths that the file lists, one a line. The list and its entries become
/// protected inputs.
[[nodiscard]] std::vector<std::filesystem::path> expand_lists(std::span<const std::filesystem::path> paths);

}  // namespace svsignal
