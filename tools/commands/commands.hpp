#pragma once

#include "tools/cli/command.hpp"

namespace svsignal {

struct Methods;

// Each is defined in the file of its name. `methods` must outlive the program.
void add_call_command(Command& program, const Methods& methods);
void add_genotype_command(Command& program);
void add_novel_command(Command& program);
void add_run_command(Command& program, const Methods& methods);
void add_extract_command(Command& program, const Methods& methods);
void add_info_command(Command& program);
void add_predict_command(Command& program, const Methods& methods);
void add_track_command(Command& program);
void add_view_command(Command& program);
void add_assemble_command(Command& program);
void add_cohort_command(Command& program);
void add_simulate_command(Command& program);
void add_bench_command(Command& program);
void add_convert_command(Command& program);
void add_adjacencies_command(Command& program);
void add_report_command(Command& program);
void add_igv_command(Command& program);

}  // namespace svsignal
