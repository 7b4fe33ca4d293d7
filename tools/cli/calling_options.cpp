#include "tools/cli/calling_options.hpp"

#include "callers/novel/merge_files.hpp"
#include "callers/novel/novel_caller.hpp"
#include "libsignal/bed/bed.hpp"
#include "libsignal/error.hpp"
#include "libsignal/formats/exclusions.hpp"
#include "libsignal/genetics/pedigree.hpp"
#include "tools/cli/region_options.hpp"

namespace svsignal {

void PloidyArguments::add_to(Command& command) {
    command.section("Ploidy");
    command.option("--ploidy", copies_, "Copies of each contig but X and Y").between(1, 2);
    command.option("--ped", pedigree_, "A pedigree, only for each sample's sex (default: by depth on X)");
    command.option("--par", pseudoautosomal_, "The pseudoautosomal regions of X (default: from the depth)")
        .value_name("BED");
    command.option("--sex-contigs", sex_contigs_, "The names of X and Y (default: chrX,chrY or X,Y)")
        .value_name("X,Y")
        .comma_separated();
}

PloidyOptions PloidyArguments::options(const Contigs& contigs, const Observer& observer) const {
    PloidyOptions options{.copies = copies_};
    if (!pedigree_.empty()) {
        for (const Person& person : read_pedigree(pedigree_, observer)) {
            if (person.sex != Sex::unknown) options.is_male[person.name] = person.sex == Sex::male;
        }
    }
    if (!pseudoautosomal_.empty()) options.pseudoautosomal = read_regions(pseudoautosomal_, contigs);
    if (sex_contigs_.size() > 2)
        throw UsageError("--sex-contigs takes the name of X, and then that of Y if there is one");
    for (const std::string& name : sex_contigs_) {
        if (!contigs.find(name)) {
            throw UsageError("--sex-contigs: the reference has no contig '{}', but {}", name, contigs.example_names());
        }
    }
    if (!sex_contigs_.empty()) {
        options.x_names = {sex_contigs_.front()};
        options.y_names.assign(sex_contigs_.begin() + 1, sex_contigs_.end());
    }
    return options;
}

void CallingArguments::add_to(Command& command) {
    command.section("Calling");
    command.option("--callers", callers_, "The callers to use (default: all that suit the input)")
        .value_name("A,B")
        .comma_separated();
    command.option("--candidates", candidates_, "Look at these regions, or '-', instead of the predictors'")
        .value_name("BED");
    command.option("--supercontigs", supercontigs_, "Reuse the merge that 'svsignal novel' left here")
        .value_name("DIR");
    command.section("Records");
    command.flag("--rejected", keep_rejected_, "Also write the failed candidates, each with its filter");
    command.flag("--read-names", style_.read_names, "List the long reads or contigs that show each variant");
    command.flag("--symbolic", style_.symbolic, "Write insertions as <INS>, with their bases in INFO");
    command.flag("--dup-as-ins", style_.duplications_as_insertions, "Write tandem duplications as insertions");
    command.flag("--dup-int", style_.interspersed_duplications, "Write insertions of known source as <DUP:INT>");
    command.section("Regions");
    add_region_options(command, regions_);
    ploidy_.add_to(command);
}

CallOptions CallingArguments::options(const Methods& methods, const Contigs& contigs, const Observer& observer) const {
    CallOptions options{.callers = methods.callers,
                        .predictors = methods.predictors,
                        .keep_rejected = keep_rejected_,
                        .ploidy = ploidy_.options(contigs, observer)};
    options.style = style_;
    check_caller_names(options.callers, callers_);
    for (auto& caller : options.callers) {
        if (dynamic_cast<const NovelCaller*>(caller.get()) == nullptr) continue;
        caller = supercontigs_.empty() ? std::make_shared<NovelCaller>(observer)
                                       : std::make_shared<NovelCaller>(read_supercontigs(supercontigs_));
    }
    if (!candidates_.empty()) {
        RegionSet& candidates = options.candidates.emplace();
        // An insertion site may be written as an empty region.
        for (const Region& region : read_region_list(candidates_, contigs)) candidates.add(region.padded(1));
    }
    if (!regions_.excluded.empty()) options.excluded = read_exclusions(regions_.excluded, contigs, observer);
    if (const RegionSelection wanted{regions_.regions, regions_.included}; !wanted.is_everything()) {
        options.regions = wanted.resolve(contigs);
    }
    return options;
}

void require_vcf_name(const std::filesystem::path& output) {
    if (!has_ending(output, {".bed", ".bedpe", ".bedgraph", ".bw", ".bam"})) return;
    throw UsageError("{}: this command writes VCF or BCF; for BED or BEDPE, pipe it to 'svsignal convert'",
                     output.string());
}

}  // namespace svsignal
