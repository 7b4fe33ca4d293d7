#include "tools/program.hpp"

#include <set>

#include "libsignal/error.hpp"
#include "tools/commands/commands.hpp"

namespace svsignal {
namespace {

/// Look-up is by name, so the second of two would go unused without a word. Extraction checks the tracks.
void refuse_shared_names(const Methods& methods) {
    std::set<std::pair<std::string_view, std::string>> taken;
    const auto take = [&](std::string_view kind, const std::string& name) {
        if (!taken.emplace(kind, name).second) throw Error("two {} are named '{}'; rename one", kind, name);
    };
    for (const Predictor& predictor : methods.predictors) take("predictors", predictor.name);
    for (const auto& caller : methods.callers) take("callers", caller->describe().name);
}

void add_commands(Command& program, const Methods& methods) {
    program.section("Calling");
    add_run_command(program, methods);
    add_extract_command(program, methods);
    add_call_command(program, methods);
    add_genotype_command(program);
    add_novel_command(program);
    add_adjacencies_command(program);

    program.section("Stores and tracks");
    add_info_command(program);
    add_view_command(program);
    add_track_command(program);
    add_predict_command(program, methods);
    add_assemble_command(program);

    program.section("Pictures");
    add_report_command(program);
    add_igv_command(program);

    program.section("Call sets");
    add_bench_command(program);
    add_cohort_command(program);
    add_convert_command(program);
    add_simulate_command(program);

    program.example("svsignal run -r ref.fa -o out sample.bam");
}

}  // namespace

int run_program(int argc, char** argv, const Methods& methods) {
    return run_commands(argc, argv, [&](Command& program) {
        refuse_shared_names(methods);
        add_commands(program, methods);
    });
}

}  // namespace svsignal
