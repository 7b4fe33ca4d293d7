#include "libsignal/mapping/read_file_name.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "libsignal/vcf/text_fields.hpp"

namespace svsignal {
namespace {

constexpr std::string_view separators = "_.-";

/// A word of a name.
struct Word {
    /// As written, with the separator before it.
    std::string_view text;
    /// In capitals, without the separator.
    std::string plain;
};

using Words = std::vector<Word>;
using MateWords = std::array<std::string_view, 2>;

constexpr std::array sure_mate_words{MateWords{"R1", "R2"}, MateWords{"READ1", "READ2"}};
constexpr std::array other_mate_words{MateWords{"1", "2"},        MateWords{"1P", "2P"},
                                      MateWords{"F", "R"},        MateWords{"FWD", "REV"},
                                      MateWords{"LEFT", "RIGHT"}, MateWords{"FORWARD", "REVERSE"}};

Words words_of(std::string_view name) {
    Words words;
    while (!name.empty()) {
        const std::string_view text = name.substr(0, name.find_first_of(separators, 1));
        const bool has_separator = separators.find(text.front()) != std::string_view::npos;
        words.push_back({text, vcf::upper_case(text.substr(has_separator ? 1 : 0))});
        name.remove_prefix(text.size());
    }
    return words;
}

std::string joined(const Words& words) {
    std::string name;
    for (const Word& word : words) name += word.text;
    return name.erase(0, name.find_first_not_of(separators));
}

bool is_numbered(const Word& word, std::string_view prefix) {
    return word.plain.size() > prefix.size() && word.plain.starts_with(prefix) &&
           word.plain.find_first_not_of("0123456789", prefix.size()) == std::string::npos;
}

/// Not a bare `L1`, which as often names a larval stage or a line.
bool is_lane(const Word& word) { return is_numbered(word, "L0") || is_numbered(word, "LANE"); }

/// Removes the last word from `first_rank` on that is one of `pairs`, and tells which of its pair it is; 0 if there is
/// none.
int take_mate_word(Words& words, std::span<const MateWords> pairs, std::size_t first_rank = 0) {
    for (std::size_t rank = words.size(); rank-- > first_rank;) {
        for (const MateWords& pair : pairs) {
            const std::size_t side = std::ranges::find(pair, words[rank].plain) - pair.begin();
            if (side == pair.size()) continue;
            words.erase(words.begin() + rank);
            return static_cast<int>(side) + 1;
        }
    }
    return 0;
}

}  // namespace

ReadFileName parse_read_file_name(const std::filesystem::path& path) {
    const bool is_compressed = path.extension() == ".gz" || path.extension() == ".bgz";
    ReadFileName name{.stem = (is_compressed ? path.stem() : path).stem().string()};
    Words words = words_of(name.stem);
    // Trim Galore adds `_val_1` to a name that has the mate's number already.
    if (words.size() > 2 && words[words.size() - 2].plain == "VAL") words.resize(words.size() - 2);
    name.mate_number = take_mate_word(words, sure_mate_words);
    name.is_surely_mate = name.mate_number != 0;
    if (!name.is_surely_mate) {
        // In `mouse_1_L001` the number is the sample's.
        const std::size_t lane_rank = std::ranges::find_if(words, is_lane) - words.begin();
        name.mate_number = take_mate_word(words, other_mate_words, lane_rank < words.size() ? lane_rank : 0);
    }
    name.library = (absolute(path).lexically_normal().parent_path() / joined(words)).string();

    // Illumina writes SAMPLE_S1_L001_R1_001, with or without the lane.
    const bool has_part = name.is_surely_mate && words.size() > 1 && is_numbered(words.back(), "00");
    if (has_part) words.pop_back();
    if (const auto lane = std::ranges::find_if(words, is_lane); lane != words.end()) {
        name.lane = lane->plain;
        words.erase(lane);
    }
    if (has_part && words.size() > 1 && is_numbered(words.back(), "S")) words.pop_back();
    name.sample = joined(words);
    return name;
}

}  // namespace svsignal
