#include "libsignal/store/artefacts.hpp"

#include <fmt/core.h>

namespace svsignal {
namespace {

std::string_view description_of(Design design) {
    constexpr std::array descriptions{"a whole genome", "a slice of a genome", "an exome", "a targeted panel",
                                      "amplicons"};
    return descriptions[static_cast<std::size_t>(design)];
}

}  // namespace

void warn_of_limits(const Sample& sample, const Observer& observer) {
    for (const Library& library : sample.libraries) {
        if (!library.artefacts) continue;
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
