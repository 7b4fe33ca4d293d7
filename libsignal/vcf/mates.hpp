#pragma once

#include <array>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "libsignal/vcf/sv_record.hpp"

// Two breakends are mates if either names the other's ID, or if their positions point at each other. Neither sign is
// enough alone: imprecise mates need not agree on their positions, and merged call sets may have new IDs.

namespace svsignal::vcf {

/// The INFO fields in which callers name a breakend's mate.
inline constexpr std::array<std::string_view, 3> mate_id_keys{"MATEID", "PARID", "MATE_ID"};

/// For each record, the index of its mate.
[[nodiscard]] std::vector<std::optional<std::size_t>> find_mates(std::span<const SvRecord> records);

/// Lets a stream of records count each pair once. It keeps only the breakends whose mates are yet to come.
class MateTracker {
public:
    /// Whether the record's mate came earlier. False for all but breakends.
    [[nodiscard]] bool is_second_mate(const SvRecord& record);

private:
    std::set<std::string> waiting_ids_;
    std::set<std::string> awaited_ids_;
    std::set<Junction> waiting_junctions_;
};

}  // namespace svsignal::vcf
