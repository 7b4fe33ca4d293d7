#include "tools/run/sample_json.hpp"

#include <nlohmann/json.hpp>

#include "libsignal/formats/store_export.hpp"
#include "libsignal/store/artefacts.hpp"

namespace svsignal {
namespace {

Json artefact_figures(const Library& library) {
    if (!library.artefacts) return nullptr;
    Json rates;
    for (const ArtefactKind& kind : artefact_kinds) rates[std::string(kind.key)] = (*library.artefacts).*kind.rate;
    return rates;
}

}  // namespace

Json sample_figures(const Sample& sample) {
    Json libraries = Json::array();
    for (const Library& library : sample.libraries) {
        libraries.push_back({{"name", library.name},
                             {"reads", library.reads},
                             {"read_length", library.read_length_bp},
                             {"error_rate", library.error_rate},
                             {"orientation", name_of(library.orientation)},
                             {"median_fragment", library.median_fragment_bp},
                             {"fragment_deviation", library.fragment_deviation_bp},
                             {"min_fragment", library.min_fragment_bp},
                             {"max_fragment", library.max_fragment_bp},
                             {"artefacts", artefact_figures(library)}});
    }
    return {{"kind", name_of(sample.kind)},
            {"design", name_of(sample.design)},
            {"depth", sample.depth},
            {"covered_bases", sample.covered_bp},
            {"libraries", libraries}};
}

std::string json_text(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n'; }

}  // namespace svsignal
