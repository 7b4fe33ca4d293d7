#include "tools/report/call_list.hpp"

#include "libsignal/error.hpp"
#include "libsignal/vcf/mates.hpp"
#include "libsignal/vcf/names.hpp"
#include "libsignal/vcf/sv_reader.hpp"
#include "libsignal/vcf/text_fields.hpp"
#include "tools/report/wording.hpp"

namespace svsignal::report {
namespace {

using vcf::Column;
using vcf::Flank;
using vcf::SvRecord;
using vcf::SvType;

/// Some callers' IDs list every merged record.
constexpr std::size_t max_field_bytes = 60;
/// The quality, read counts and depth of svsignal, Manta, Delly, Sniffles, LUMPY and pbsv.
constexpr std::array support_keys{"GQ", "PR", "SR", "PE", "DR", "DV", "RR", "RV", "AD", "RD", "CN"};

/// For each sample, its column in one file.
using SampleColumns = std::vector<std::optional<std::size_t>>;

SampleColumns find_columns(std::span<const SampleTally> samples, std::span<const std::string> names) {
    if (samples.size() == 1 && names.size() == 1) return {0};
    SampleColumns columns;
    for (const SampleTally& sample : samples) {
        const auto found = std::ranges::find(names, sample.name);
        columns.push_back(found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin()));
    }
    return columns;
}

std::vector<std::size_t> samples_to_show(const std::vector<bool>& is_carrier, std::size_t most) {
    std::vector<std::size_t> carriers;
    std::vector<std::size_t> others;
    for (std::size_t sample = 0; sample < is_carrier.size(); ++sample) {
        (is_carrier[sample] ? carriers : others).push_back(sample);
    }
    const bool shows_all = is_carrier.size() <= most;
    if (!shows_all) {
        others.resize(std::min(others.size(), carriers.empty() ? most : std::min<std::size_t>(most - 1, 1)));
        carriers.resize(std::min(carriers.size(), most - others.size()));
    }
    carriers.insert(carriers.end(), others.begin(), others.end());
    if (shows_all) std::ranges::sort(carriers);
    return carriers;
}

ShownSample show_sample(std::size_t sample, std::string_view keys, std::string_view values) {
    ShownSample shown{sample};
    std::vector<std::string> support;
    while (!keys.empty() && !values.empty()) {
        const std::string_view key = vcf::take_field(keys, ':');
        const std::string value = abridged(vcf::take_field(values, ':'), max_field_bytes / 4);
        if (key == "GT") shown.genotype = value;
        if (value != "." && std::ranges::count(support_keys, key) > 0)
            support.push_back(std::string(key) + " " + value);
    }
    shown.support = vcf::join(support, " · ");
    return shown;
}

std::string remark_on(const SvRecord& record) {
    const auto test = record.info("FailedTest");
    const auto nearest = record.info("Nearest");
    if (!test) return "";
    if (!nearest) return "nothing to match nearby";
    return abridged(fmt::format("nearest is at {} ({})", *nearest, *test), 2 * max_field_bytes);
}

/// `SOURCE=contig:first-last`, with or without a strand. Other callers may mean anything by that key.
std::optional<Region> source_of(const SvRecord& record, const Contigs& contigs) {
    std::string_view text = record.info("SOURCE").value_or("");
    if (text.ends_with(":+") || text.ends_with(":-")) text.remove_suffix(2);
    if (record.type() != SvType::insertion || text.find(':') == std::string_view::npos) return std::nullopt;
    try {
        return contigs.parse_region(vcf::text_of_info(text));
    } catch (const Error&) {
        return std::nullopt;
    }
}

class CallReader {
public:
    CallReader(std::span<const std::string> samples, const Reference* reference, const CallSelection& selection)
        : reference_(reference), selection_(selection) {
        for (const std::string& name : samples) list_.samples.push_back({name});
        if (reference != nullptr) list_.contigs = reference->contigs();
    }

    void read(const CallFile& file) {
        vcf::SvReader reader(file.path);
        const vcf::Header& header = reader.header();
        if (std::exchange(is_first_file_, false)) start(header);
        columns_ = find_columns(list_.samples, header.samples);
        const auto is_found = [](const auto& column) { return column.has_value(); };
        list_.has_strangers_only |= !header.samples.empty() && std::ranges::none_of(columns_, is_found);
        mates_ = {};
        declared_ = header.contigs();
        while (auto record = reader.next()) {
            check_length(reader, record->contig());
            for (const SvRecord& allele : vcf::split_alleles(*std::move(record), header)) add(allele, file.verdict);
        }
        if (!foreign_contig_.empty() && !shares_contig_) {
            throw Error(
                "{}: shares no contig with {}: it has {}, and the reference has {}; give the reference of the calls",
                reader.name(), reference_->path().string(), foreign_contig_, list_.contigs.example_names());
        }
    }

    CallList finish() && {
        if (reference_ == nullptr) list_.contigs = Contigs(std::move(met_contigs_));
        std::ranges::stable_sort(list_.calls, {}, &Call::start);
        return std::move(list_);
    }

private:
    void start(const vcf::Header& header) {
        if (list_.samples.empty()) {
            for (const std::string& name : header.samples) list_.samples.push_back({name});
        }
        if (reference_ == nullptr) {
            list_.contigs = header.contigs();
            for (const Contig& contig : list_.contigs) meet(contig);
        }
        if (!selection_.regions.is_everything()) regions_ = selection_.regions.resolve(list_.contigs);
    }

    void check_length(const vcf::SvReader& reader, std::string_view contig) const {
        const auto own = declared_.find(contig);
        const auto known = list_.contigs.find(contig);
        if (reference_ == nullptr || !own || !known) return;
        const Position length = declared_[*own].length;
        if (length == vcf::max_position || length == list_.contigs[*known].length) return;
        reader.fail(fmt::format("contig '{}' has {} bases, but {} in {}; give the reference of the calls", contig,
                                length, list_.contigs[*known].length, reference_->path().string()));
    }

    /// Without a reference, the contigs are those that the files declare or use.
    ContigId meet(const Contig& contig) {
        const auto [found, is_new] = met_ids_.emplace(contig.name, contig_at(met_contigs_.size()));
        if (is_new) met_contigs_.push_back(contig);
        return found->second;
    }

    std::optional<Place> place(std::string_view contig, Position position) {
        const auto id =
            reference_ == nullptr ? meet({std::string(contig), vcf::max_position}) : list_.contigs.find(contig);
        if (!id) {
            foreign_contig_ = contig;
            return std::nullopt;
        }
        shares_contig_ = true;
        const Position length = (reference_ == nullptr ? met_contigs_[index_of(*id)] : list_.contigs[*id]).length;
        return length > 0 ? std::optional(Place{*id, std::clamp<Position>(position, 0, length)}) : std::nullopt;
    }

    std::optional<Place> place(const vcf::Breakend& side) {
        return place(side.contig, side.position + (side.flank == Flank::left ? 1 : 0));
    }

    [[nodiscard]] bool is_selected(const Call& call) const {
        const auto holds = [&](Place point) {
            return regions_->overlaps({point.contig, point.position - 1, point.position + 1});
        };
        if (!regions_ || holds(call.start) || holds(call.end)) return true;
        return !call.flanks && regions_->overlaps({call.start.contig, call.start.position, call.end.position});
    }

    void leave_out(const std::string& reason) { ++list_.left_out[reason]; }

    void add(const SvRecord& record, Verdict verdict) {
        const bool is_spelled_out = !record.is_symbolic() && record.type() != SvType::breakend;
        if ((is_spelled_out || record.length() > 0) && record.type() != SvType::breakend &&
            record.length() < selection_.min_size_bp) {
            return leave_out(fmt::format("of less than {} bp", selection_.min_size_bp));
        }
        if (selection_.pass_only && !record.passes()) return leave_out("that did not pass the caller's filters");
        const auto start = place(record.contig(), record.span().start);
        if (!start) return leave_out("on contigs that the reference lacks");

        Call call{.id = abridged(record.id(), max_field_bytes),
                  .type = record.type(),
                  .start = *start,
                  .end = *place(record.contig(), record.span().end),
                  .source = source_of(record, list_.contigs),
                  .length_bp = record.type() == SvType::breakend ? 0 : record.length(),
                  .quality = record.quality(),
                  .filter = record.passes() ? "" : abridged(record.column(Column::filter), max_field_bytes),
                  .verdict = verdict,
                  .remark = remark_on(record)};
        if (const auto junctions = record.junctions(); call.type == SvType::breakend && !junctions.empty()) {
            const auto& [own, mate] = junctions.front();
            if (mates_.is_second_mate(record)) return;
            call.start = *place(own);
            call.end = place(mate).value_or(call.start);
            if (call.end != call.start) call.flanks = {own.flank, mate.flank};
            if (call.end < call.start) {
                std::swap(call.start, call.end);
                call.flanks = {mate.flank, own.flank};
            }
        }
        if (!is_selected(call)) return leave_out("outside the chosen regions");
        add_genotypes(call, record);
        list_.calls.push_back(std::move(call));
    }

    void add_genotypes(Call& call, const SvRecord& record) {
        const std::vector<vcf::Genotype> genotypes = record.genotypes();
        call.carriers = std::ranges::count_if(genotypes, [](const auto& genotype) { return genotype.copies() > 0; });
        std::vector<bool> is_carrier(columns_.size());
        for (std::size_t sample = 0; sample < columns_.size(); ++sample) {
            if (!columns_[sample] || *columns_[sample] >= genotypes.size()) continue;
            const vcf::Genotype& genotype = genotypes[*columns_[sample]];
            is_carrier[sample] = genotype.copies() > 0;
            if (!is_carrier[sample] || !call.is_passing_call()) continue;
            SampleTally& tally = list_.samples[sample];
            ++(genotype.copies() == std::ssize(genotype.alleles) ? tally.homozygous : tally.heterozygous);
        }
        const std::vector<std::string_view> values = vcf::split(record.column(Column::samples), '\t');
        for (const std::size_t sample : samples_to_show(is_carrier, selection_.max_shown_samples)) {
            const std::size_t column = columns_[sample].value_or(values.size());
            call.shown.push_back(
                show_sample(sample, record.column(Column::format), column < values.size() ? values[column] : ""));
        }
    }

    const Reference* reference_;
    const CallSelection& selection_;
    std::optional<RegionSet> regions_;
    CallList list_;
    bool is_first_file_ = true;
    std::vector<Contig> met_contigs_;
    std::map<std::string, ContigId> met_ids_;
    std::string foreign_contig_;
    bool shares_contig_ = false;

    // Of the present file.
    Contigs declared_;
    SampleColumns columns_;
    vcf::MateTracker mates_;
};

}  // namespace

CallList read_calls(std::span<const CallFile> files, std::span<const std::string> samples, const Reference* reference,
                    const CallSelection& selection) {
    CallReader reader(samples, reference, selection);
    for (const CallFile& file : files) reader.read(file);
    return std::move(reader).finish();
}

std::string picture_name(const CallList& list, std::size_t rank) {
    const Call& call = list.calls[rank];
    return fmt::format("{:0{}}_{}_{}_{}", rank + 1, std::to_string(list.calls.size()).size(), name_of(call.type),
                       file_name_part(list.contigs[call.start.contig].name), call.start.position);
}

}  // namespace svsignal::report
