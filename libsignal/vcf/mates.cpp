#include "libsignal/vcf/mates.hpp"

#include <map>

namespace svsignal::vcf {
namespace {

/// `.` if the record names none.
std::string mate_id_of(const SvRecord& record) {
    for (const std::string_view key : mate_id_keys) {
        if (const auto id = record.info(key)) return std::string(*id);
    }
    return ".";
}

}  // namespace

std::vector<std::optional<std::size_t>> find_mates(std::span<const SvRecord> records) {
    std::vector<std::optional<std::size_t>> mates(records.size());
    const auto link = [&](std::size_t first, std::size_t second) {
        if (first == second || mates[first] || mates[second]) return;
        mates[first] = second;
        mates[second] = first;
    };
    std::map<std::string_view, std::size_t> by_id;
    for (std::size_t index = 0; index < records.size(); ++index) {
        if (records[index].names_mate() && records[index].id() != ".") by_id.emplace(records[index].id(), index);
    }
    for (const auto& [id, index] : by_id) {
        for (const std::string_view key : mate_id_keys) {
            const auto mate = by_id.find(records[index].info(key).value_or(""));
            if (mate != by_id.end()) link(index, mate->second);
        }
    }
    std::multimap<Junction, std::size_t> waiting;
    for (std::size_t index = 0; index < records.size(); ++index) {
        if (mates[index] || !records[index].names_mate()) continue;
        const Junction junction = records[index].junctions().front();
        if (const auto mate = waiting.extract(junction.reversed())) {
            link(index, mate.mapped());
        } else {
            waiting.emplace(junction, index);
        }
    }
    return mates;
}

bool MateTracker::is_second_mate(const SvRecord& record) {
    if (record.type() != SvType::breakend) return false;
    const std::string id(record.id());
    const std::string mate_id = mate_id_of(record);
    const std::vector<Junction> junctions = record.junctions();
    const bool names_earlier = waiting_ids_.erase(mate_id) > 0;
    const bool was_named = awaited_ids_.erase(id) > 0;
    const bool meets_position = !junctions.empty() && waiting_junctions_.erase(junctions.front().reversed()) > 0;
    if (names_earlier || was_named || meets_position) return true;
    if (id != ".") waiting_ids_.insert(id);
    if (mate_id != ".") awaited_ids_.insert(mate_id);
    waiting_junctions_.insert(junctions.begin(), junctions.end());
    return false;
}

}  // namespace svsignal::vcf
