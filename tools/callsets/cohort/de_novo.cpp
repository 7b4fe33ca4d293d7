#include "tools/callsets/cohort/de_novo.hpp"

#include <algorithm>
#include <utility>

#include "libsignal/vcf/names.hpp"
#include "libsignal/vcf/vcf_writer.hpp"
#include "tools/callsets/cohort/inheritance.hpp"

namespace svsignal::cohort {
namespace {

std::string info_list(std::span<const std::string> values) {
    std::string list;
    for (const std::string& value : values) {
        if (!list.empty()) list += ',';
        list += vcf::info_value(value);
    }
    return list;
}

}  // namespace

std::vector<std::size_t> find_de_novo(const Site& site, std::span<const Trio> trios, int least_quality) {
    const auto lacks = [&](std::size_t parent) {
        return !site.calls[parent].is_missing() && site.calls[parent].copies == 0;
    };
    std::vector<std::size_t> ranks;
    for (std::size_t rank = 0; rank < trios.size(); ++rank) {
        const Trio& trio = trios[rank];
        if (site.calls[trio.child].copies == 0 || !lacks(trio.father) || !lacks(trio.mother)) continue;
        if (!site.has_quality || lowest_quality(site.calls, trio) >= least_quality) ranks.push_back(rank);
    }
    return ranks;
}

DeNovoWriter::DeNovoWriter(std::filesystem::path path, vcf::Header header)
    : path_(std::move(path)), header_(std::move(header)) {
    header_.declare("INFO", "DENOVO_IN", ".", "String", "Children who carry the allele while neither parent does");
    header_.declare("INFO", "OTHER_CARRIERS", "1", "Integer", "Other samples that carry the allele");
}

void DeNovoWriter::add(vcf::SvRecord record, std::span<const std::string> children, int other_carriers) {
    record.set_info("DENOVO_IN", info_list(children));
    record.set_info("OTHER_CARRIERS", std::to_string(other_carriers));
    header_.cover(record);
    const auto bytes = std::as_bytes(std::span(record.text()));
    entries_.push_back({std::string(record.contig()), record.extent().start, records_.append(bytes), bytes.size()});
}

void DeNovoWriter::finish() {
    const Contigs contigs = header_.contigs();
    std::ranges::stable_sort(entries_, {},
                             [&](const Entry& entry) { return std::pair(contigs.find(entry.contig), entry.position); });
    VcfWriter writer(path_, header_.text());
    for (const Entry& entry : entries_) {
        std::string line(entry.bytes, 0);
        records_.read(entry.offset, std::as_writable_bytes(std::span(line)));
        writer.write(line);
    }
    writer.finish();
}

}  // namespace svsignal::cohort
