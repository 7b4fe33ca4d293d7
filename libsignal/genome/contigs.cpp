#include "libsignal/genome/contigs.hpp"

#include <charconv>

#include "libsignal/error.hpp"

namespace svsignal {
namespace {

/// Genome browsers print positions with thousands separators, and users paste them.
std::optional<Position> parse_position(std::string_view text) {
    constexpr std::size_t last_group_characters = 4;
    const std::size_t comma = text.rfind(',');
    if (comma != std::string_view::npos && comma + last_group_characters != text.size()) return std::nullopt;
    std::string digits(text);
    std::erase(digits, ',');
    Position position = 0;
    const char* const end = digits.data() + digits.size();
    const auto [stop, error] = std::from_chars(digits.data(), end, position);
    if (error != std::errc{} || stop != end) return std::nullopt;
    return position;
}

std::string_view without_braces(std::string_view name) {
    return name.starts_with('{') && name.ends_with('}') ? name.substr(1, name.size() - 2) : name;
}

}  // namespace

Contigs::Contigs(std::vector<Contig> contigs) : contigs_(std::move(contigs)) {
    for (std::size_t index = 0; index < contigs_.size(); ++index) {
        if (!ids_.emplace(contigs_[index].name, contig_at(index)).second) {
            throw Error("contig '{}' is listed twice; give each contig its own name", contigs_[index].name);
        }
    }
}

std::optional<ContigId> Contigs::find(std::string_view name) const {
    const auto found = ids_.find(name);
    if (found == ids_.end()) return std::nullopt;
    return found->second;
}

Region Contigs::clamp(const Region& region) const {
    const Position length = (*this)[region.contig].length;
    const Position start = std::clamp<Position>(region.start, 0, length);
    return {region.contig, start, std::clamp(region.end, start, length)};
}

Region Contigs::parse_region(std::string_view text) const {
    if (const auto contig = find(without_braces(text))) return whole(*contig);

    const std::size_t colon = text.rfind(':');
    const auto contig = find(without_braces(text.substr(0, colon)));
    if (!contig) throw Error("region '{}' names no known contig; use one such as {}", text, example_names());

    const std::string_view range = text.substr(colon + 1);
    const std::size_t dash = range.find('-');
    const Position length = (*this)[*contig].length;
    const bool open_ended = dash == std::string_view::npos || dash + 1 == range.size();
    const auto first = parse_position(range.substr(0, dash));
    const auto last = open_ended ? first : parse_position(range.substr(dash + 1));
    if (!first || !last || *first < 0 || *last < *first) {
        throw UsageError("region '{}' is malformed; write it as CONTIG:FIRST-LAST, counting from 1", text);
    }
    if (*first > length) throw Error("region '{}' starts past the end of its contig, which has {} bases", text, length);
    return clamp({*contig, *first - 1, open_ended ? length : *last});
}

std::string Contigs::describe(const Region& region) const {
    return fmt::format("{}:{}-{}", (*this)[region.contig].name, region.start + 1, region.end);
}

std::string Contigs::example_names() const {
    constexpr std::size_t shown_names = 3;
    if (contigs_.empty()) return "(none)";
    std::string names;
    for (std::size_t index = 0; index < std::min(shown_names, size()); ++index) {
        names += fmt::format("{}'{}'", index == 0 ? "" : ", ", contigs_[index].name);
    }
    return size() > shown_names ? names + ", ..." : names;
}

}  // namespace svsignal
