#include <fmt/core.h>

#include "libsignal/bed/bed.hpp"
#include "libsignal/error.hpp"
#include "libsignal/io/line_reader.hpp"
#include "tools/callsets/adjacency/adjacency_filters.hpp"
#include "tools/callsets/adjacency/derivatives.hpp"
#include "tools/commands/commands.hpp"

namespace svsignal {
namespace {

struct AdjacencyArguments {
    std::vector<std::filesystem::path> calls;
    std::vector<std::filesystem::path> stores;
    std::filesystem::path reference;
    std::filesystem::path segmental_duplications;
    std::filesystem::path output = "-";
    std::filesystem::path derivatives;
    std::vector<std::string> skipped;
    bool long_range = false;
};

void print_counts(std::size_t found, const AdjacencyFilterCounts& removed, std::size_t kept) {
    fmt::print(stderr, "{} adjacencies\n", found);
    for (std::size_t index = 0; index < removed.size(); ++index) {
        fmt::print(stderr, "  {}: {}\n", adjacency_filter_names[index],
                   removed[index] ? fmt::format("{} removed", *removed[index]) : "not applied");
    }
    fmt::print(stderr, "{} kept\n", kept);
}

void restate(const AdjacencyArguments& arguments, const Observer& observer) {
    const std::vector<std::filesystem::path> calls = expand_lists(arguments.calls);
    const std::vector<std::filesystem::path> store_paths = expand_lists(arguments.stores);
    if (arguments.derivatives == arguments.output) {
        throw UsageError("--derivatives and -o name the same output; give each its own");
    }
    const Reference reference(arguments.reference);
    const Contigs& contigs = reference.contigs();
    const std::vector<Store> stores = open_stores(store_paths, reference, observer);
    AdjacencyFilterOptions options{.stores = stores, .skipped = arguments.skipped};
    if (!arguments.segmental_duplications.empty()) {
        options.segmental_duplications = read_regions(arguments.segmental_duplications, contigs);
    }

    std::vector<Adjacency> adjacencies = read_adjacencies(calls, contigs);
    if (arguments.long_range) std::erase_if(adjacencies, [](const Adjacency& one) { return !one.is_long_range(); });
    const std::size_t found = adjacencies.size();
    const AdjacencyFilterCounts removed = filter_adjacencies(adjacencies, reference, options);
    if (!arguments.derivatives.empty()) {
        write_derivatives(rebuild_derivatives(adjacencies, contigs), contigs, arguments.derivatives);
    }
    write_adjacencies(adjacencies, reference, arguments.output);
    print_counts(found, removed, adjacencies.size());
}

}  // namespace

void add_adjacencies_command(Command& program) {
    const auto arguments = std::make_shared<AdjacencyArguments>();
    Command command =
        program.subcommand("adjacencies", "Restate calls as filtered novel adjacencies, and rebuild chromosomes");
    command.option("calls", arguments->calls, "VCF or BCF files, or @LIST").value_name("FILE").required();
    command.option("-r,--reference", arguments->reference, "The reference FASTA").required();
    command.option("-o,--output", arguments->output, "VCF, or BEDPE if it ends in .bedpe");
    command.option("--stores", arguments->stores, "The samples' stores or @LIST, for the depth and score filters")
        .value_name("FILE,...")
        .comma_separated();
    command.option("--segmental-duplications", arguments->segmental_duplications, "Remove those with an end in here")
        .value_name("BED");
    command.option("--skip", arguments->skipped, "Filters to leave out")
        .comma_separated()
        .one_of({adjacency_filter_names.begin(), adjacency_filter_names.end()});
    command.flag("--long-range", arguments->long_range, "Only those between contigs or over 100 kb apart");
    command
        .option("--derivatives", arguments->derivatives, "Write the fragments of each rearranged chromosome in order")
        .value_name("BED")
        .written();
    command.example("svsignal adjacencies -r ref.fa --stores s.signals --long-range -o junctions.bedpe calls.vcf.gz");
    command.action([arguments](const Observer& observer) { restate(*arguments, observer); });
}

}  // namespace svsignal
