#include "assembler/consensus/consensus.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include <spoa/spoa.hpp>

#include "assembler/consensus/refinement.hpp"
#include "libsignal/genome/bases.hpp"
#include "libsignal/sequence/edit_distance.hpp"

namespace svsignal {
namespace {

/// Two readings cannot outvote each other.
constexpr std::size_t min_votes = 3;

/// For each offset of the draft, the offset in the reading; -1 where the reading does not reach.
std::vector<Position> offsets_in(const Reading& reading, std::string draft) {
    std::string bases = reading.bases;
    if (reading.anchor == AnchoredAt::end) {
        std::ranges::reverse(bases);
        std::ranges::reverse(draft);
    }
    const bool is_whole = reading.anchor == AnchoredAt::both_ends;
    if (!is_whole && bases.size() > draft.size()) bases.resize(draft.size());
    std::vector<Position> offsets =
        query_offsets(bases, draft, is_whole ? Reach::whole : Reach::start, max_reading_divergence);
    if (reading.anchor == AnchoredAt::end) {
        std::ranges::reverse(offsets);
        for (Position& offset : offsets) offset = offset < 0 ? offset : std::ssize(reading.bases) - offset;
    }
    return offsets;
}

/// The commonest letter of each column of a partial-order alignment.
std::string vote(const std::vector<std::string_view>& pieces) {
    constexpr std::int8_t match = 3;
    constexpr std::int8_t mismatch = -5;
    constexpr std::int8_t gap = -4;
    const auto engine = spoa::AlignmentEngine::Create(spoa::AlignmentType::kNW, match, mismatch, gap);
    spoa::Graph graph;
    for (const std::string_view piece : pieces) {
        const std::string bases(piece);
        if (!bases.empty()) graph.AddAlignment(engine->Align(bases, graph), bases);
    }
    const std::vector<std::string> rows = graph.GenerateMultipleSequenceAlignment();
    std::string consensus;
    for (std::size_t column = 0; column < rows.front().size(); ++column) {
        std::array<std::size_t, unknown_base + 1> counts{};
        for (const std::string& row : rows) ++counts[code_of(row[column])];
        if (2 * counts[unknown_base] > rows.size()) continue;
        consensus += base_of(std::max_element(counts.begin(), counts.end() - 1) - counts.begin());
    }
    return consensus;
}

/// The second mends the seams and the last errors of the first, and is needed only where the draft was poor.
enum class Round : std::uint8_t { voting, refining };

std::string consensus_of(const std::vector<std::string_view>& pieces, std::string_view draft, Round round) {
    if (pieces.size() < min_votes) return std::string(draft);
    // Errors do not repeat, so a piece that many reads have letter for letter needs no alignment.
    for (const std::string_view piece : pieces) {
        const auto same = static_cast<std::size_t>(std::ranges::count(pieces, piece));
        if (same >= 2 && 3 * same > pieces.size()) return std::string(piece);
    }
    return round == Round::voting ? vote(pieces) : refined(std::string(draft), pieces);
}

std::string polished_once(const std::string& draft, std::span<const Reading> readings, Round round) {
    // Without a common factor, so that the seams seldom coincide.
    const std::size_t window_bp = round == Round::voting ? 50 : 79;
    std::vector<std::vector<Position>> offsets;
    for (const Reading& reading : readings) offsets.push_back(offsets_in(reading, draft));
    std::string consensus;
    for (std::size_t start = 0, end = 0; start < draft.size(); start = end) {
        end = start + 2 * window_bp > draft.size() ? draft.size() : start + window_bp;
        std::vector<std::string_view> pieces;
        for (std::size_t index = 0; index < readings.size(); ++index) {
            const Interval piece{offsets[index][start], offsets[index][end]};
            if (piece.start < 0 || piece.end < 0) continue;
            pieces.push_back(std::string_view(readings[index].bases).substr(piece.start, piece.length()));
        }
        consensus += consensus_of(pieces, std::string_view(draft).substr(start, end - start), round);
    }
    return consensus;
}

}  // namespace

std::string polished(std::string draft, std::span<const Reading> readings) {
    constexpr double settled_divergence = 0.02;
    if (readings.size() < min_votes) return draft;
    const std::string before = std::exchange(draft, polished_once(draft, readings, Round::voting));
    return are_alike(before, draft, settled_divergence) ? draft : polished_once(draft, readings, Round::refining);
}

}  // namespace svsignal
