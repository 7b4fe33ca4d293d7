#include "libsignal/store/artefacts.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace svsignal {
namespace {

std::string_view description_of(Design design) {
    constexpr std::array descriptions{"a whole genome", "a slice of a genome", "an exome", "a targeted panel",
                                      "amplicons"};
    return descriptions[static_cast<std::size_t>(design)];
}

}  // namespace

double artefact_rate(const Sample& sample, double Artefacts::* rate) {
    double affected = 0;
    double reads = 0;
    for (const Library& library : sample.libraries) {
        reads += static_cast<double>(library.reads);
        if (library.artefacts) affected += (*library.artefacts).*rate * static_cast<double>(library.reads);
    }
    return reads > 0 ? affected / reads : 0;
}

double search_depth(const Sample& sample) {
    constexpr double edge_depth = 30;
    return is_targeted(sample.design) ? std::min(edge_depth, unique_depth(sample)) : unique_depth(sample);
}

void warn_of_limits(const Sample& sample, const Observer& observer) {
    // Among fewer, a handful of odd reads would make a high rate.
    constexpr std::int64_t min_reads = 1000;
    for (const Library& library : sample.libraries) {
        if (!library.artefacts || library.reads < min_reads) continue;
        for (const ArtefactKind& kind : artefact_kinds) {
            const double rate = (*library.artefacts).*kind.rate;
            if (rate < kind.high_rate) continue;
            observer.warn(fmt::format("sample '{}', library '{}': {:.1f}% of the reads {}; {}", sample.name,
                                      library.name, 100 * rate, kind.symptom, kind.advice));
        }
    }
    if (sample.design == Design::whole_genome) return;
    observer.warn(fmt::format("sample '{}' looks like {}: {}", sample.name, description_of(sample.design),
                              is_targeted(sample.design)
                                  ? "support is judged against the local depth, and copy number is not called from "
                                    "targeted data"
                                  : "sequence without reads is taken as left out, not as lost"));
}

}  // namespace svsignal
