#include "tools/cli/extraction_options.hpp"

#include <cstdlib>

#include "libsignal/error.hpp"

namespace svsignal {
namespace {

constexpr int max_fragment_bp = 100'000;
/// On the wide side of what Illumina libraries have, since too narrow a guess would make false calls.
constexpr double default_deviation_share = 0.25;

int parse_flags(const std::string& text) {
    // htslib reads the number at the start of any text, and ignores the rest.
    char* end = nullptr;
    long flags = std::strtol(text.c_str(), &end, 0);
    if (*end != '\0') flags = end == text.c_str() ? bam_str2flag(text.c_str()) : -1;
    if (flags < 0 || flags > UINT16_MAX) {
        throw UsageError("--exclude-flags: '{}' is neither a number nor names such as SECONDARY,DUP", text);
    }
    return static_cast<int>(flags);
}

}  // namespace

void ExtractionArguments::add_to(Command& command) {
    command.section("Reading the alignments");
    command.flag("--assembly", options_.is_assembly, "The files are the haplotypes of one assembly");
    command
        .option("--track", tracks_,
                "Add a track of the reads that pass a 'samtools view -e' expression; may be repeated")
        .value_name("NAME=EXPRESSION");
    command.option("--filter", options_.filter, "Use only the reads that pass this expression")
        .value_name("EXPRESSION");
    command.option("--exclude-flags", excluded_flags_, "Leave out reads with any of these SAM flags")
        .value_name("FLAGS");
    command.option("--min-mapq", options_.min_mapping_quality, "Leave out reads of lower mapping quality")
        .between(0, 255);
    command.option("--subsample", options_.subsample, "Keep this share of the fragments").between(0, 1);
    command.flag("--count-deletions", options_.count_deletions, "Count a read's deleted bases towards the tracks");
    command.flag("--count-overlap-once", options_.count_overlap_once,
                 "Count bases that both reads of a pair cover once");
    command.flag("--ignore-qualities", options_.ignore_qualities, "Take all bases to be good; reads CRAM faster");
    command.option("--fragment-size", fragment_bp_, "The median fragment in bases (default: measured)")
        .between(1, max_fragment_bp);
    command.option("--fragment-deviation", fragment_deviation_bp_, "Its standard deviation (default: a quarter of it)")
        .between(1, max_fragment_bp);
}

ExtractionOptions ExtractionArguments::options(const std::vector<TrackDefinition>& tracks) const {
    ExtractionOptions options = options_;
    options.tracks = tracks;
    options.excluded_flags = parse_flags(excluded_flags_);
    if (fragment_bp_) {
        options.fragment_size = {*fragment_bp_,
                                 fragment_deviation_bp_.value_or(*fragment_bp_ * default_deviation_share)};
    } else if (fragment_deviation_bp_) {
        throw UsageError("--fragment-deviation needs --fragment-size; give both");
    }
    for (const std::string& track : tracks_) options.tracks.push_back(parse_track_definition(track));
    return options;
}

}  // namespace svsignal
