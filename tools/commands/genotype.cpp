#include "callers/known/known_sites.hpp"
#include "libsignal/io/line_reader.hpp"
#include "tools/cli/calling_options.hpp"
#include "tools/cli/region_options.hpp"
#include "tools/commands/commands.hpp"

namespace svsignal {
namespace {

struct GenotypeArguments {
    std::vector<std::filesystem::path> stores;
    std::filesystem::path reference;
    std::filesystem::path sites;
    std::filesystem::path output = "-";
    RegionSelection regions;
    PloidyArguments ploidy;
};

void genotype(const GenotypeArguments& arguments, const Observer& observer) {
    require_vcf_name(arguments.output);
    const std::vector<std::filesystem::path> stores = expand_lists(arguments.stores);
    const RegionSelection& regions = arguments.regions;

    const Reference reference(arguments.reference);
    SiteOptions options{.ploidy = arguments.ploidy.options(reference.contigs(), observer)};
    if (!regions.is_everything()) options.regions = regions.resolve(reference.contigs());
    genotype_sites(arguments.sites, Cohort(stores, reference, observer), options, arguments.output, command_line(),
                   observer);
}

}  // namespace

void add_genotype_command(Command& program) {
    const auto arguments = std::make_shared<GenotypeArguments>();
    Command command =
        program.subcommand("genotype", "Genotype known sites in signal stores, one record out for each in");
    command.option("stores", arguments->stores, "Signal stores, or @LIST").value_name("FILE").required();
    command.option("-r,--reference", arguments->reference, "The reference FASTA").required();
    command.option("--sites", arguments->sites, "Any caller's variants or a truth set, as VCF, BCF, BED or BEDPE")
        .required();
    command.option("-o,--output", arguments->output, "VCF; indexed if it ends in .vcf.gz or .bcf");
    command.section("Regions");
    add_region_options(command, arguments->regions);
    arguments->ploidy.add_to(command);
    command.threads_option();
    command.example("svsignal genotype -r ref.fa --sites cohort.vcf.gz -o newcomer.vcf.gz newcomer.signals");
    command.action([arguments](const Observer& observer) { genotype(*arguments, observer); });
}

}  // namespace svsignal
