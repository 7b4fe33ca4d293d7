#include "benchmark/scoring/call_set.hpp"

#include "libsignal/error.hpp"
#include "libsignal/vcf/sv_reader.hpp"
#include "libsignal/vcf/text_fields.hpp"

namespace svsignal::bench {
namespace {

using vcf::SvType;

/// Breakends have no size, and the overlap rule can place an insertion without knowing its size.
bool is_smaller_than(const Variant& variant, Position size_bp, const Settings& settings) {
    const bool is_unsized_insertion = variant.type == SvType::insertion && variant.record.length() == 0;
    if (variant.is_breakend() || (is_unsized_insertion && settings.rule == RuleKind::overlap)) return false;
    return variant.size < size_bp;
}

std::optional<Filter> filter_by_content(const Variant& variant, Side side, const Settings& settings) {
    const vcf::SvRecord& record = variant.record;
    const bool carriers_only = settings.pick == Pick::allele_count ||
                               (side == Side::truth ? settings.truth_carriers_only : settings.call_carriers_only);
    if (record.alt() == "." || record.alt() == "*") return Filter::no_alt;
    if (settings.pass_only && !record.passes()) return Filter::not_pass;
    if (carriers_only && variant.copies == 0) return Filter::not_carried;
    if (variant.is_breakend()) {
        return settings.breakend_distance_bp == switched_off ? std::optional(Filter::breakend) : std::nullopt;
    }
    // Truvari sizes a symbolic breakend like any other allele, if it can.
    if (record.type() == SvType::breakend && (!record.is_symbolic() || variant.size <= 1)) return Filter::no_mate;
    const Position min_size_bp = side == Side::truth ? settings.min_size_bp : settings.min_call_size_bp;
    if (is_smaller_than(variant, min_size_bp, settings)) return Filter::too_small;
    if (settings.max_size_bp != switched_off && variant.size > settings.max_size_bp) return Filter::too_large;
    return std::nullopt;
}

bool may_explain_a_miss(const Variant& variant, const Settings& settings) {
    if (variant.dropped == Filter::no_alt || variant.dropped == Filter::no_mate) return false;
    return !is_smaller_than(variant, settings.min_call_size_bp, settings);
}

/// Lets a symbolic allele be compared by its bases. A duplication then stands for an insertion at its start.
void resolve(Variant& variant, const Reference& reference, const Settings& settings) {
    const bool is_insertion = variant.type == SvType::duplication && settings.duplications_as_insertions;
    if (!variant.record.is_symbolic() || variant.size > settings.max_resolved_bp) return;
    if (variant.type != SvType::deletion && variant.type != SvType::inversion && !is_insertion) return;
    const auto contig = reference.contigs().find(variant.record.contig());
    if (!contig || variant.extent.start >= reference.contigs()[*contig].length) return;
    variant.reference = &reference;
    if (is_insertion && settings.rule == RuleKind::truvari) variant.extent.end = variant.extent.start + 1;
}

}  // namespace

Scope::Scope(Settings chosen) : settings(std::move(chosen)) {
    if (!settings.reference.empty()) reference.emplace(settings.reference);
    if (settings.regions.empty()) return;
    regions.emplace(settings.regions);
    if (settings.extension_bp > 0) extended_regions = regions->padded(settings.extension_bp);
}

CallSet::CallSet(const std::filesystem::path& path, const Scope& scope, const CallSet* truth)
    : scope_(scope), truth_(truth) {
    vcf::SvReader reader(path);
    name_ = reader.name();
    header_ = reader.header();
    sample_ = choose_sample();
    if (truth == nullptr) {
        scored_contigs_ = header_.contigs();
    } else if (truth->scored_contigs_.size() > 0) {
        scored_contigs_ = truth->header_.contigs();
    }
    while (auto record = reader.next()) {
        used_contigs_.emplace(record->contig());
        for (vcf::SvRecord& allele : split_alleles(*std::move(record), reader.header())) {
            const Variant variant = prepare(std::move(allele));
            if (variant.dropped) ++dropped_[*variant.dropped];
            if (!variant.dropped || may_explain_a_miss(variant, scope.settings)) records_.add(variant.record);
            if (!variant.dropped) header_.cover(variant.record);
        }
    }
    for (const std::string& contig : used_contigs_) header_.cover_contig(contig);
}

std::size_t CallSet::choose_sample() const {
    const Settings& settings = scope_.settings;
    const std::vector<std::string>& samples = header_.samples;
    const std::string& wanted = side() == Side::truth ? settings.truth_sample : settings.call_sample;
    const bool follows_truth = wanted.empty() && settings.all_samples && truth_ != nullptr;
    const auto found = std::ranges::find(samples, follows_truth ? truth_->sample() : wanted);
    if (found != samples.end()) return found - samples.begin();
    if (wanted.empty()) return 0;
    throw Error("{}: has no sample '{}'; {}", name_, wanted,
                samples.empty() ? "it has no genotypes, so name none"
                                : fmt::format("name one of {:.200}", vcf::join(samples, ", ")));
}

std::optional<Filter> CallSet::filter_by_place(const Variant& variant) const {
    const auto contig = scored_contigs_.find(variant.record.contig());
    if (!contig && side() == Side::calls && scored_contigs_.size() > 0) return Filter::contig;
    const auto& regions = side() == Side::calls && scope_.extended_regions ? scope_.extended_regions : scope_.regions;
    const bool is_inside =
        regions ? regions->contain(variant) : !contig || variant.extent.end <= scored_contigs_[*contig].length;
    return is_inside ? std::nullopt : std::optional(Filter::region);
}

Variant CallSet::prepare(vcf::SvRecord record) const {
    const Settings& settings = scope_.settings;
    Variant variant = make_variant(std::move(record), sample_);
    if (settings.all_samples) {
        for (const vcf::Genotype& genotype : variant.record.genotypes()) {
            variant.copies = std::max(variant.copies, genotype.copies());
        }
    }
    variant.dropped = filter_by_place(variant);
    if (!variant.dropped) variant.dropped = filter_by_content(variant, side(), settings);
    if (side() == Side::calls) {
        variant.is_optional = is_smaller_than(variant, settings.min_size_bp, settings) ||
                              (scope_.extended_regions && !scope_.regions->contain(variant));
    }
    if (scope_.reference) resolve(variant, *scope_.reference, settings);
    return variant;
}

Contigs CallSet::used_contigs() const {
    std::vector<Contig> contigs;
    contigs.reserve(used_contigs_.size());
    for (const std::string& name : used_contigs_) contigs.push_back({name, vcf::max_position});
    return Contigs(std::move(contigs));
}

std::vector<Variant> CallSet::variants_on(const std::string& contig) {
    std::vector<Variant> variants;
    for (vcf::SvRecord& record : records_.records_on(contig)) variants.push_back(prepare(std::move(record)));
    std::ranges::sort(variants, {},
                      [](const Variant& variant) { return std::tie(variant.extent.start, variant.record.text()); });
    return variants;
}

}  // namespace svsignal::bench
