#pragma once

#include <string>

#include <nlohmann/json_fwd.hpp>

#include "libsignal/store/sample.hpp"

namespace svsignal {

using Json = nlohmann::ordered_json;

/// What extraction measured of a sample and its libraries, as `info` and the summary of a run both give it.
[[nodiscard]] Json sample_figures(const Sample& sample);

/// Indented, with a line end. Bytes of a name that are not UTF-8 become the replacement character.
[[nodiscard]] std::string json_text(const Json& json);

}  // namespace svsignal
