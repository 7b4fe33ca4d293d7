
#include "libsignal/error.hpp"
#include "predictors/candidate_writer.hpp"
#include "predictors/depth_model.hpp"
#include "tools/cli/region_options.hpp"
#include "tools/commands/commands.hpp"
#include "tools/program.hpp"

namespace svsignal {
namespace {

/// Listed with the others, though it comes from the `DepthModel` and not from tracks alone.
constexpr std::string_view depth_segments = "depth-segments";

struct PredictArguments {
    std::string predictor;
    std::filesystem::path store;
    std::filesystem::path reference;
    RegionSelection selection;
    CandidateFile file;
    bool wants_list = false;
};

std::vector<Predictor> all_predictors(const Methods& methods) {
    std::vector<Predictor> predictors = methods.predictors;
    predictors.push_back({.name = std::string(depth_segments),
                          .summary = "Gains and losses that GC-corrected depth proves; needs -r",
                          .variant_type = "CNV"});
    return predictors;
}

Predictor predictor_named(const std::string& name, const Methods& methods) {
    std::string names;
    for (Predictor& predictor : all_predictors(methods)) {
        if (predictor.name == name) return predictor;
        names += (names.empty() ? "" : ", ") + predictor.name;
    }
    throw UsageError("there is no predictor '{}'; choose one of {}", name, names);
}

void run_predictor(const PredictArguments& arguments, const Methods& methods, const Observer& observer) {
    if (arguments.store.empty())
        throw UsageError("a predictor and a store are required; see 'svsignal predict --help'");
    const Predictor predictor = predictor_named(arguments.predictor, methods);
    const RegionSelection& selection = arguments.selection;
    CandidateFile file = arguments.file;
    if (arguments.reference.empty() && predictor.name == depth_segments) {
        throw UsageError("{} needs the reference; give it with -r", depth_segments);
    }

    std::optional<Reference> reference;
    if (!arguments.reference.empty()) file.reference = &reference.emplace(arguments.reference);
    const Store store = reference ? std::move(open_stores({&arguments.store, 1}, *reference, observer).front())
                                  : Store(arguments.store);
    const RegionSet regions = selection.resolve(store.contigs());
    const std::vector<Candidate> candidates = predictor.name == depth_segments
                                                  ? segment_candidates(DepthModel(store, *reference), regions)
                                                  : scan(predictor, store, regions, observer);
    file.command_line = command_line();
    write_candidates(candidates, predictor, store.contigs(), file);
}

}  // namespace

void add_predict_command(Command& program, const Methods& methods) {
    const auto arguments = std::make_shared<PredictArguments>();
    Command command = program.subcommand("predict", "Find candidate breakpoints and regions in a store's tracks");
    command.option("predictor", arguments->predictor, "One of those that --list names");
    command.option("store", arguments->store, "A signal store");
    command.flag("--list", arguments->wants_list, "Name the predictors");
    command.option("-o,--output", arguments->file.path, "BED, or VCF if it ends in .vcf, .vcf.gz or .bcf");
    command.option("--format", arguments->file.format, "The format, where the name does not tell")
        .one_of({"bed", "vcf"});
    command.option("-r,--reference", arguments->reference, "For depth-segments, and for the REF bases of VCF");
    add_region_options(command, arguments->selection);
    command.threads_option();
    command.example("svsignal predict clip-edges sample.signals --region chr1 -o clips.bed");
    command.action([arguments, &methods](const Observer& observer) {
        if (!arguments->wants_list) return run_predictor(*arguments, methods, observer);
        for (const Predictor& predictor : all_predictors(methods))
            fmt::print("{:<27}{}\n", predictor.name, predictor.summary);
    });
}

}  // namespace svsignal
