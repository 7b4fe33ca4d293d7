#include "tools/callsets/cohort/dosage_matrix.hpp"

#include <algorithm>
#include <cmath>

#include "libsignal/io/table_cell.hpp"
#include "libsignal/io/text_writer.hpp"

namespace svsignal::cohort {
namespace {

/// Fills in `standardised`, unless all founders are alike.
bool standardise(Marker& marker, const Samples& samples) {
    std::array<double, 4> founders{};
    for (std::size_t rank = 0; rank < marker.dosages.size(); ++rank) {
        founders[marker.dosages[rank]] += samples.members[rank].is_founder;
    }
    const double called = founders[0] + founders[1] + founders[2];
    if (std::max({founders[0], founders[1], founders[2]}) == called) return false;
    const double mean = (founders[1] + 2 * founders[2]) / called;
    const double deviation = std::sqrt((founders[1] + 4 * founders[2]) / called - mean * mean);
    for (int dosage = 0; dosage <= 2; ++dosage) marker.standardised[dosage] = (dosage - mean) / deviation;
    return true;
}

double r_squared(const Marker& first, const Marker& second, const Samples& samples) {
    double product = 0;
    double first_squares = 0;
    double second_squares = 0;
    for (std::size_t rank = 0; rank < first.dosages.size(); ++rank) {
        if (!samples.members[rank].is_founder) continue;
        const double x = first.standardised[first.dosages[rank]];
        const double y = second.standardised[second.dosages[rank]];
        product += x * y;
        first_squares += x * x;
        second_squares += y * y;
    }
    return product * product / (first_squares * second_squares);
}

}  // namespace

bool DosageMatrix::offer(const vcf::SvRecord& record, std::span<const Call> calls, const SiteCounts& counts) {
    const AlleleCounts& founders = counts.founders;
    const int rarer_copies = std::min(founders.copies, founders.alleles - founders.copies);
    if (rarer_copies < options_.least_frequency * founders.alleles) return false;
    if (counts.everyone.samples < options_.least_call_rate * calls.size()) return false;

    const std::string contig(record.contig());
    const Position position = record.extent().start;
    Marker marker{.name = record.id() == "." ? fmt::format("{}:{}:{}:{}", contig, record.column(vcf::Column::pos),
                                                           name_of(record.type()), record.length())
                                             : std::string(record.id())};
    marker.dosages.reserve(calls.size());
    for (const Call call : calls) {
        marker.dosages.push_back(call.is_missing() ? Marker::missing : 2 * call.copies / call.ploidy);
    }
    if (!standardise(marker, samples_) || is_linked(marker, contig, position)) return false;
    places_.emplace(std::pair(contig, position), markers_.size());
    markers_.push_back(std::move(marker));
    return true;
}

bool DosageMatrix::is_linked(const Marker& marker, const std::string& contig, Position position) const {
    return std::any_of(places_.lower_bound({contig, position - options_.linkage_bp}),
                       places_.upper_bound({contig, position + options_.linkage_bp}), [&](const auto& place) {
                           return r_squared(marker, markers_[place.second], samples_) > options_.most_r_squared;
                       });
}

void DosageMatrix::write(const std::filesystem::path& path) const {
    constexpr std::array<std::string_view, 4> cells{"\t0", "\t1", "\t2", "\tNA"};
    TextWriter table(path);
    table.write("sample");
    for (const Marker& marker : markers_) table.print("\t{}", table_cell(marker.name));
    for (std::size_t rank = 0; rank < samples_.members.size(); ++rank) {
        table.print("\n{}", table_cell(samples_.members[rank].name));
        for (const Marker& marker : markers_) table.write(cells[marker.dosages[rank]]);
    }
    table.write("\n");
    table.finish();
}

}  // namespace svsignal::cohort
