#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "benchmark/scoring/confident_regions.hpp"
#include "benchmark/scoring/record_spool.hpp"
#include "benchmark/scoring/settings.hpp"
#include "libsignal/vcf/header.hpp"

namespace svsignal::bench {

/// The settings with the files that they name.
struct Scope {
    explicit Scope(Settings chosen);

    Settings settings;
    std::optional<Reference> reference;
    std::optional<ConfidentRegions> regions;
    std::optional<ConfidentRegions> extended_regions;
};

/// One input file, filtered and grouped by contig.
class CallSet {
public:
    /// Reads the whole file. `truth` is null for the truth set itself. Both it and `scope` must outlive this object.
    CallSet(const std::filesystem::path& path, const Scope& scope, const CallSet* truth);

    [[nodiscard]] const std::string& name() const { return name_; }
    /// Declares all that the kept records use, and every contig that has a record.
    [[nodiscard]] const vcf::Header& header() const { return header_; }
    /// The contigs that have a record, kept or not, sorted by name.
    [[nodiscard]] Contigs used_contigs() const;
    /// Empty if the file has no samples.
    [[nodiscard]] std::string sample() const { return header_.samples.empty() ? "" : header_.samples[sample_]; }
    /// Counted by ALT.
    [[nodiscard]] const std::map<Filter, std::int64_t>& dropped() const { return dropped_; }

    /// Sorted by position and then by text, so that the order in the file plays no part. Includes the dropped
    /// variants that are large enough to explain a miss.
    [[nodiscard]] std::vector<Variant> variants_on(const std::string& contig);

private:
    [[nodiscard]] Side side() const { return truth_ == nullptr ? Side::truth : Side::calls; }
    [[nodiscard]] std::size_t choose_sample() const;
    [[nodiscard]] std::optional<Filter> filter_by_place(const Variant& variant) const;
    [[nodiscard]] Variant prepare(vcf::SvRecord record) const;

    const Scope& scope_;
    const CallSet* truth_;
    std::string name_;
    vcf::Header header_;
    /// Those of the truth's header: empty if it declares none, and then any contig is scored.
    Contigs scored_contigs_;
    std::size_t sample_ = 0;
    std::map<Filter, std::int64_t> dropped_;
    std::set<std::string> used_contigs_;
    RecordSpool records_;
};

}  // namespace svsignal::bench
