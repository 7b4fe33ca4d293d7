#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "callers/output/record_style.hpp"
#include "callers/samples/cohort.hpp"
#include "callers/variant.hpp"
#include "libsignal/track/region_set.hpp"
#include "libsignal/vcf/vcf_writer.hpp"

namespace svsignal {

/// Writes genotyped variants as sorted VCF or BCF. A record's text, its ID included, depends on its variant alone.
class CallWriter {
public:
    /// With `regions`, only the records whose POS lies in them are written. `cohort` must outlive the writer.
    CallWriter(const std::filesystem::path& path, const Cohort& cohort, std::string_view command_line,
               std::optional<RegionSet> regions = std::nullopt, RecordStyle style = {});

    /// Variants must come in the order of their starts. False if no record of this one lies in the regions.
    bool write(const Variant& variant);
    void finish();

private:
    struct Record {
        ContigId contig;
        /// Of the base that POS names.
        Position position;
        std::string text;

        auto operator<=>(const Record&) const = default;
    };

    bool add(const Variant& variant, std::size_t end);

    const Cohort& cohort_;
    std::optional<RegionSet> regions_;
    RecordStyle style_;
    VcfWriter file_;
    /// The second record of a breakend waits here until the stream reaches it.
    std::set<Record> waiting_;
};

}  // namespace svsignal
