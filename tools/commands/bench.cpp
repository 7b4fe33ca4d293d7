#include "benchmark/scoring/bench.hpp"

#include "benchmark/scoring/tables.hpp"
#include "libsignal/io/line_reader.hpp"
#include "libsignal/io/text_writer.hpp"
#include "tools/commands/commands.hpp"

namespace svsignal {
namespace {

using bench::Pick;
using bench::Settings;

/// The options that make up the settings. Those that are given override the preset.
class SettingOptions {
public:
    explicit SettingOptions(Command& command) : command_(command) {
        command.option("--preset", given_.preset, "A named set of the options below").one_of(bench::preset_names());
        add_matching_options();
        add_filter_options();
    }
    SettingOptions(const SettingOptions&) = delete;
    SettingOptions& operator=(const SettingOptions&) = delete;

    [[nodiscard]] Settings settings() const {
        Settings settings = given_.preset.empty() ? Settings() : bench::preset_settings(given_.preset);
        // These two follow other options, unless they are given themselves.
        if (min_size_->was_given()) settings.min_call_size_bp = std::min(settings.min_call_size_bp, given_.min_size_bp);
        if (distance_->was_given()) settings.chunk_gap_bp = std::max(settings.chunk_gap_bp, given_.distance_bp);
        for (const auto& [option, apply] : overrides_) {
            if (option.was_given()) apply(settings);
        }
        return settings;
    }

private:
    template <typename Value>
    Option add(const std::string& names, Value Settings::* member, const std::string& help) {
        const auto copy = [this, member](Settings& settings) { settings.*member = given_.*member; };
        if constexpr (std::is_same_v<Value, bool>) {
            return on(command_.flag(names, given_.*member, help), copy);
        } else {
            return on(command_.option(names, given_.*member, help), copy);
        }
    }

    Option add_length(const std::string& names, Position Settings::* member, const std::string& help,
                      Position least = 0) {
        return add(names, member, help).between(static_cast<double>(least), vcf::max_position);
    }

    Option on(Option option, std::function<void(Settings&)> apply) {
        overrides_.emplace_back(option, std::move(apply));
        return option;
    }

    void add_matching_options() {
        command_.section("Matching");
        add("-f,--reference", &Settings::reference, "FASTA, for the bases of symbolic alleles");
        add_length("-m,--max-resolve", &Settings::max_resolved_bp, "Largest symbolic allele to give its bases");
        distance_ =
            add_length("-r,--refdist", &Settings::distance_bp, "Greatest gap between a call and its true variant");
        add("-p,--pctseq", &Settings::min_sequence_similarity, "Least sequence similarity; 0 skips the test")
            .between(0, 1);
        add("-P,--pctsize", &Settings::min_size_similarity, "Least ratio of the sizes").between(0, 1);
        on(add("-O,--pctovl", &Settings::min_overlap, "Least reciprocal overlap").between(0, 1),
           [this](Settings& settings) { settings.min_small_overlap = given_.min_overlap; });
        add("-t,--typeignore", &Settings::ignore_type, "Match variants of different types");
        add("-d,--dup-to-ins", &Settings::duplications_as_insertions, "Take duplications as insertions");
        add("-n,--no-roll", &Settings::no_rotation, "Compare sequences without rotating them");
        add_length("-B,--bnddist", &Settings::breakend_distance_bp, "Padding of each breakend; -1 drops them",
                   bench::switched_off);
        add("-D,--no-decompose", &Settings::no_decomposition, "Do not match breakends with DEL, DUP and INV");
        add_length("-C,--chunksize", &Settings::chunk_gap_bp, "Never pair variants across a longer empty stretch");
        on(command_.option("--pick", pick_, "Partners for a variant: one, its allele count, or any number")
               .one_of({"single", "ac", "multi"}),
           [this](Settings& settings) {
               settings.pick = pick_ == "ac" ? Pick::allele_count : pick_ == "multi" ? Pick::multi : Pick::single;
           });
        add("--short", &Settings::short_annotations, "Skip the sequence similarity of pairs that fail anyway");
    }

    void add_filter_options() {
        command_.section("Filters");
        min_size_ = add_length("-s,--sizemin", &Settings::min_size_bp, "Smallest variant to score");
        add_length("-S,--sizefilt", &Settings::min_call_size_bp, "Smallest call that may match");
        add_length("--sizemax", &Settings::max_size_bp, "Largest variant to score; -1 for no limit",
                   bench::switched_off);
        add("--passonly", &Settings::pass_only, "Drop records whose FILTER is neither PASS nor empty");
        on(command_.option("--no-ref", no_ref_, "Drop non-carriers from all files, the base or the comparison")
               .one_of({"a", "b", "c"}),
           [this](Settings& settings) {
               settings.truth_carriers_only = no_ref_ != "c";
               settings.call_carriers_only = no_ref_ != "b";
           });
        add("--includebed", &Settings::regions, "Score only variants inside these regions").value_name("BED");
        add_length("--extend", &Settings::extension_bp, "Let calls this far outside the regions match");
        add("--bSample", &Settings::truth_sample, "Sample of the truth (default: the first)");
        add("--cSample", &Settings::call_sample, "Sample of the calls (default: the first)");
        add("--all-samples", &Settings::all_samples, "Also score the genotypes of every shared sample");
    }

    Command command_;
    Settings given_;
    std::string pick_ = "single";
    std::string no_ref_;
    std::optional<Option> min_size_;
    std::optional<Option> distance_;
    std::vector<std::pair<Option, std::function<void(Settings&)>>> overrides_;
};

}  // namespace

void add_bench_command(Command& program) {
    const auto files = std::make_shared<bench::Request>();
    Command command =
        program.subcommand("bench", "Score call sets against a truth set, with Truvari's options and rules");
    command.option("-b,--base", files->truth, "The truth: VCF, BCF, BED or BEDPE").required();
    command.option("-c,--comp", files->calls, "The calls; repeat it to compare callers").value_name("FILE").required();
    command.option("-o,--output", files->folder, "Folder for the results").value_name("DIR").required();
    const auto options = std::make_shared<SettingOptions>(command);
    command.example("svsignal bench -b truth.vcf.gz -c calls.vcf.gz --includebed confident.bed --passonly -o scores");
    command.action([files, options](const Observer& observer) {
        bench::Request request = *files;
        request.calls = expand_lists(request.calls);
        request.settings = options->settings();
        request.command_line = command_line();
        const bench::Result result = bench::run(request, observer);
        TextWriter terminal("-");
        terminal.write(digest(request.settings, result));
        terminal.finish();
    });
}

}  // namespace svsignal
