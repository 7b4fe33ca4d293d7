#include "benchmark/scoring/record_spool.hpp"

#include "libsignal/vcf/text_fields.hpp"

namespace svsignal::bench {
namespace {

/// Large enough that the system calls cost nothing beside the parsing.
constexpr std::size_t piece_bytes = 1 << 16;

}  // namespace

void RecordSpool::add(const vcf::SvRecord& record) {
    if (record.contig() != open_contig_ || open_lines_.size() >= piece_bytes) {
        flush();
        open_contig_ = record.contig();
    }
    open_lines_.append(record.text()) += '\n';
}

void RecordSpool::flush() {
    if (open_lines_.empty()) return;
    pieces_[open_contig_].push_back({file_.append(std::as_bytes(std::span(open_lines_))), open_lines_.size()});
    open_lines_.clear();
}

std::vector<vcf::SvRecord> RecordSpool::records_on(const std::string& contig) {
    flush();
    std::vector<vcf::SvRecord> records;
    const auto found = pieces_.find(contig);
    if (found == pieces_.end()) return records;
    for (const auto [offset, bytes] : found->second) {
        std::string lines(bytes, 0);
        file_.read(offset, std::as_writable_bytes(std::span(lines)));
        for (const std::string_view line : vcf::split(lines, '\n')) records.emplace_back(std::string(line));
    }
    return records;
}

}  // namespace svsignal::bench
