#include "libsignal/extraction/options.hpp"

#include <algorithm>
#include <cctype>
#include <set>

#include <oneapi/tbb/enumerable_thread_specific.h>

// htslib 1.16 does not declare the linkage of this header.
extern "C" {
#include <htslib/hts_expr.h>
}

#include "libsignal/error.hpp"
#include "libsignal/extraction/alignment_file.hpp"
#include "libsignal/store/standard_tracks.hpp"

namespace svsignal {
namespace {

/// One thread's copy of an expression, since htslib keeps compiled patterns in it.
class Evaluator {
public:
    explicit Evaluator(const std::string& expression)
        : expression_(expression), filter_(hts_filter_init(expression.c_str()), hts_filter_free), record_(bam_init1()) {
        if (!filter_ || !record_) throw std::bad_alloc();
    }

    bool passes(const Alignment& alignment) {
        alignment.copy_to(*record_);
        const int verdict = sam_passes_filter(alignment.header, record_.get(), filter_.get());
        if (verdict >= 0) return verdict > 0;
        throw UsageError("cannot evaluate the expression '{}'; write it as for 'samtools view -e', such as 'mapq < 10'",
                         expression_);
    }

private:
    std::string expression_;
    std::unique_ptr<hts_filter_t, decltype(&hts_filter_free)> filter_;
    OwnedSamRecord record_;
};

/// htslib parses an expression only as it evaluates it, and a mistake should not wait for the first read.
void try_on_blank_read(Evaluator& evaluator) {
    const std::unique_ptr<sam_hdr_t, decltype(&sam_hdr_destroy)> header(sam_hdr_init(), sam_hdr_destroy);
    const std::uint8_t nothing = 0;
    (void)evaluator.passes({.header = header.get(),
                            .name = "read",
                            .packed_cigar = &nothing,
                            .packed_bases = &nothing,
                            .tags_end = &nothing});
}

/// A track's name becomes part of file names and of `STORE:TRACK`.
bool is_plain_name(std::string_view name) {
    const auto is_plain = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '-' || letter == '_';
    };
    return !name.empty() && !name.starts_with('-') && std::all_of(name.begin(), name.end(), is_plain);
}

}  // namespace

ReadFilter expression_filter(const std::string& expression) {
    const auto evaluators = std::make_shared<tbb::enumerable_thread_specific<Evaluator>>(expression);
    try_on_blank_read(evaluators->local());
    return [evaluators](const Alignment& alignment) { return evaluators->local().passes(alignment); };
}

TrackDefinition parse_track_definition(std::string_view text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos || !is_plain_name(text.substr(0, equals))) {
        throw UsageError("track '{}' is malformed; write NAME=EXPRESSION, with letters, digits, - and _ in the name",
                         text);
    }
    const std::string expression(text.substr(equals + 1));
    return {.name = std::string(text.substr(0, equals)),
            .filter = expression_filter(expression),
            .description = expression};
}

void check_sample_name(std::string_view name) {
    if (std::ranges::any_of(name, [](unsigned char c) { return std::iscntrl(c) != 0; })) {
        throw UsageError("the sample's name holds a tab or line break, which VCF cannot; choose another with --sample");
    }
    if (name.find_first_not_of(' ') == std::string_view::npos) {
        throw UsageError("the sample's name is blank; choose another with --sample");
    }
}

void validate(std::span<const std::filesystem::path> inputs, const ExtractionOptions& options) {
    if (options.is_assembly && inputs.size() > max_haplotypes) {
        throw UsageError(
            "{}: would be a third haplotype, but --assembly takes one file for each of one or two haplotypes; "
            "'extract --assembly' each sample or pair of haplotypes, and 'call' their stores together",
            inputs[max_haplotypes].string());
    }
    if (!(options.subsample > 0 && options.subsample <= 1)) {
        throw UsageError("cannot keep a share of {} of the reads; give one above 0 and up to 1", options.subsample);
    }
    if (options.fragment_size && !(options.fragment_size->median_bp > 0 && options.fragment_size->deviation_bp > 0)) {
        throw UsageError("the fragment size and its deviation must both be above 0");
    }
    if (!options.sample.empty()) check_sample_name(options.sample);
    std::set<std::string_view> names{"spans", "evidence"};
    for (const TrackDefinition& track : options.tracks) {
        if (!is_plain_name(track.name)) {
            throw UsageError("'{}' cannot name a track; use letters, digits, - and _", track.name);
        }
        if (find_standard_track(track.name) != nullptr || !names.insert(track.name).second) {
            throw UsageError("the track name '{}' is taken; choose another", track.name);
        }
    }
}

}  // namespace svsignal
