#include "libsignal/io/line_reader.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include <htslib/bgzf.h>

#include "libsignal/error.hpp"
#include "libsignal/io/local_path.hpp"
#include "libsignal/io/overwriting.hpp"

namespace svsignal {
namespace {

constexpr std::size_t read_bytes = 1 << 16;
/// Room for a VCF record of a million samples, or one that spells out a chromosome.
constexpr std::size_t max_line_bytes = 1 << 28;
constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

}  // namespace

LineReader::LineReader(const std::filesystem::path& path)
    : name_(path == "-" ? "standard input" : path.string()), stream_(bgzf_open(local_path(path).c_str(), "r")) {
    if (stream_ == nullptr) throw Error("{}: cannot open: {}; check the path", name_, std::strerror(errno));
}

LineReader::~LineReader() { bgzf_close(stream_); }

void LineReader::fail(std::string_view problem) const { throw Error("{}, line {}: {}", name_, line_number_, problem); }

bool LineReader::refill() {
    buffer_.erase(0, std::exchange(consumed_, 0));
    const std::size_t kept = buffer_.size();
    const auto refuse_line = [&](std::string_view problem) {
        throw Error("{}, line {}: {}; check that this is text", name_, line_number_ + 1, problem);
    };
    if (kept + read_bytes > max_line_bytes) refuse_line(fmt::format("is over {} MB long", max_line_bytes >> 20));
    try {
        buffer_.resize(kept + read_bytes);
    } catch (const std::bad_alloc&) {
        refuse_line("is too long for the memory that is free");
    }
    const ssize_t got = bgzf_read(stream_, &buffer_[kept], read_bytes);
    const bool lacks_end_marker = got == 0 && bgzf_compression(stream_) == 2 && stream_->last_block_eof == 0;
    if (got < 0 || lacks_end_marker) fail("the file is damaged or cut short after this line; fetch or make it again");
    buffer_.resize(kept + got);
    if (buffer_.find('\0', kept) != std::string::npos) {
        throw Error("{}: holds binary data or UTF-16; give text saved as UTF-8", name_);
    }
    return got > 0;
}

std::optional<std::string_view> LineReader::next_raw() {
    std::size_t length = 0;
    for (bool more = true;; more = refill()) {
        const std::string_view rest = std::string_view(buffer_).substr(consumed_);
        length = std::find_if(rest.begin() + length, rest.end(), [](char c) { return c == '\n' || c == '\r'; }) -
                 rest.begin();
        // One character past the line end must be in view, to tell CR from CRLF.
        if (more && length + 1 >= rest.size()) continue;
        if (rest.empty()) return std::nullopt;
        consumed_ += std::min(rest.size(), length + (rest.substr(length).starts_with("\r\n") ? 2 : 1));
        ++line_number_;
        return rest.substr(0, length);
    }
}

std::optional<std::string_view> LineReader::next() {
    while (auto line = next_raw()) {
        if (line->starts_with(utf8_mark)) line->remove_prefix(utf8_mark.size());
        const std::size_t last = line->find_last_not_of(" \t");
        if (last != std::string_view::npos) return line->substr(0, last + 1);
    }
    return std::nullopt;
}

std::vector<std::filesystem::path> expand_lists(std::span<const std::filesystem::path> paths) {
    std::vector<std::filesystem::path> expanded;
    for (const auto& path : paths) {
        if (!path.native().starts_with('@')) {
            expanded.push_back(path);
            continue;
        }
        const std::size_t before = expanded.size();
        const std::filesystem::path list = path.native().substr(1);
        protect_input(list);
        LineReader lines(list);
        while (const auto line = lines.next()) {
            const std::string_view entry = line->substr(line->find_first_not_of(" \t"));
            if (!entry.starts_with('#')) protect_input(expanded.emplace_back(entry));
        }
        if (expanded.size() == before) throw Error("{}: lists no file; give one path a line", lines.name());
    }
    return expanded;
}

}  // namespace svsignal
