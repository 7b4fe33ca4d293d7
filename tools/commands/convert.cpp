#include "libsignal/error.hpp"
#include "tools/callsets/conversion/conversion.hpp"
#include "tools/cli/region_options.hpp"
#include "tools/commands/commands.hpp"

namespace svsignal {
namespace {

struct ConvertArguments {
    Conversion conversion;
    std::vector<std::string> types;
    bool pass_only = false;
};

vcf::SvType parse_type(const std::string& name) {
    const auto type = vcf::parse_sv_type(name);
    if (!type) throw UsageError("--types: '{}' is no type; choose from DEL, INS, DUP, INV, CNV, BND and OTHER", name);
    return *type;
}

}  // namespace

void add_convert_command(Command& program) {
    const auto arguments = std::make_shared<ConvertArguments>();
    Conversion& conversion = arguments->conversion;
    Command command = program.subcommand("convert", "Filter a call set and write it as VCF, BED or BEDPE");
    command.option("calls", conversion.input, "VCF, BCF, BED or BEDPE").required();
    command.option("-o,--output", conversion.output,
                   "The ending picks the format: .vcf, .vcf.gz, .bcf, .bed or .bedpe");
    command.option("--format", conversion.format, "The format, where the name does not tell")
        .one_of({"vcf", "bed", "bedpe"});
    command.option("--types", arguments->types, "Keep these of DEL, INS, DUP, INV, CNV, BND and OTHER")
        .comma_separated();
    command.option("--min-size", conversion.min_size_bp, "Drop smaller variants").between(0, vcf::max_position);
    command.option("--max-size", conversion.max_size_bp, "Drop larger variants").between(0, vcf::max_position);
    command.option("--apply-filters", conversion.filters, "Keep records with one of these values of FILTER")
        .comma_separated();
    command.flag("--pass-only", arguments->pass_only, "The same as --apply-filters PASS");
    add_region_options(command, conversion.regions);
    command.flag("--join-breakends", conversion.join_breakends,
                 "Turn breakends within a contig into DEL, DUP, INV and INS");
    command.option("--renumber", conversion.id_prefix, "Make the IDs this prefix and a running number")
        .value_name("PREFIX");
    command.option("-r,--reference", conversion.reference, "FASTA, for the padding base wherever REF is N");
    command.example(
        "svsignal convert --join-breakends --types DEL --min-size 500 --pass-only -o deletions.bed calls.vcf.gz");
    command.action([arguments](const Observer& observer) {
        Conversion chosen = arguments->conversion;
        for (const std::string& name : arguments->types) chosen.types.push_back(parse_type(name));
        if (arguments->pass_only) chosen.filters.emplace_back("PASS");
        chosen.command_line = command_line();
        convert(chosen, observer);
    });
}

}  // namespace svsignal
