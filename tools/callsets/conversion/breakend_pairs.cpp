#include "tools/callsets/conversion/breakend_pairs.hpp"

#include <string>
#include <tuple>

#include "libsignal/vcf/mates.hpp"

namespace svsignal {
namespace {

using vcf::Column;
using vcf::Flank;
using vcf::Junction;
using vcf::SvRecord;
using vcf::SvType;

/// The two junctions of an inversion, placed by read pairs alone, may differ by about a fragment's length.
constexpr Position inversion_tolerance_bp = 500;

void copy_info(SvRecord& record, std::string_view key, std::optional<std::string_view> value) {
    value ? record.set_info(key, *value) : record.remove_info(key);
}

/// `breakend` gives the ID, QUAL and genotypes. `mate` may be null.
SvRecord as_one_variant(const SvRecord& breakend, const SvRecord* mate) {
    const Junction junction = breakend.junctions().front();
    const Interval span = junction.span();
    const auto inserted_bp = std::ssize(breakend.inserted_bases());
    const bool is_insertion = junction.type() == SvType::deletion && inserted_bp > span.length();
    const SvType type = is_insertion ? SvType::insertion : junction.type();
    const Position pos = std::max<Position>(1, span.start);
    const bool is_lower = junction.own.position <= junction.mate.position;

    SvRecord record = breakend;
    if (pos != breakend.extent().start + 1) record.set(Column::ref, "N");
    record.set(Column::pos, std::to_string(pos));
    record.set(Column::alt, std::string("<").append(name_of(type)).append(">"));
    for (const std::string_view key : vcf::mate_id_keys) record.remove_info(key);
    record.set_info("SVTYPE", name_of(type));
    record.set_info("END", std::to_string(std::max(pos, span.end)));
    record.set_info("SVLEN", std::to_string(is_insertion               ? inserted_bp - span.length()
                                            : type == SvType::deletion ? -span.length()
                                                                       : span.length()));
    copy_info(record, is_lower ? "CIPOS" : "CIEND", breakend.info("CIPOS"));
    copy_info(record, is_lower ? "CIEND" : "CIPOS", mate != nullptr ? mate->info("CIPOS") : breakend.info("CIEND"));
    if (inserted_bp > 0) record.set_info("SVINSSEQ", breakend.inserted_bases());
    if (type == SvType::inversion) record.set_info(junction.own.flank == Flank::left ? "INV3" : "INV5", "");
    return record;
}

bool are_one_inversion(const SvRecord& first, const SvRecord& second) {
    return first.info("INV3").has_value() != second.info("INV3").has_value() && first.span().overlaps(second.span()) &&
           std::abs(first.span().end - second.span().end) <= inversion_tolerance_bp;
}

/// Of two junctions that agree, the one with the better FILTER and QUAL stands for both.
void merge_inversions(std::vector<SvRecord> junctions, std::vector<SvRecord>& records) {
    std::ranges::stable_sort(junctions, {},
                             [](const SvRecord& record) { return std::tuple(record.contig(), record.extent()); });
    std::vector<bool> is_merged(junctions.size());
    for (std::size_t first = 0; first < junctions.size(); ++first) {
        if (is_merged[first]) continue;
        SvRecord record = junctions[first];
        for (std::size_t second = first + 1; second < junctions.size(); ++second) {
            const SvRecord& other = junctions[second];
            if (other.contig() != record.contig() ||
                other.extent().start > record.extent().start + inversion_tolerance_bp)
                break;
            if (is_merged[second] || !are_one_inversion(record, other)) continue;
            is_merged[second] = true;
            if (std::tuple(other.passes(), other.quality()) > std::tuple(record.passes(), record.quality()))
                record = other;
            for (const char* flag : {"INV3", "INV5"}) record.remove_info(flag);
            break;
        }
        records.push_back(std::move(record));
    }
}

}  // namespace

std::vector<SvRecord> join_breakends(std::vector<SvRecord> records, vcf::Header& header) {
    header.declare("INFO", "INV3", "0", "Flag",
                   "Only the junction between the left flanks of the inversion was called");
    header.declare("INFO", "INV5", "0", "Flag",
                   "Only the junction between the right flanks of the inversion was called");
    header.declare("INFO", "SVINSSEQ", ".", "String", "Bases inserted at the junction");
    const auto mates = vcf::find_mates(records);
    std::vector<SvRecord> joined;
    std::vector<SvRecord> inversion_junctions;
    std::vector<std::size_t> untouched;
    for (std::size_t index = 0; index < records.size(); ++index) {
        const SvRecord& record = records[index];
        const SvType type = record.names_mate() ? record.junctions().front().type() : SvType::breakend;
        const SvRecord* const mate = mates[index] ? &records[*mates[index]] : nullptr;
        if (type == SvType::breakend) {
            untouched.push_back(index);
        } else if (mate == nullptr ||
                   std::tuple(record.extent().start, &record) < std::tuple(mate->extent().start, mate)) {
            (type == SvType::inversion ? inversion_junctions : joined).push_back(as_one_variant(record, mate));
        }
    }
    merge_inversions(std::move(inversion_junctions), joined);
    for (const std::size_t index : untouched) joined.push_back(std::move(records[index]));
    return joined;
}

}  // namespace svsignal
