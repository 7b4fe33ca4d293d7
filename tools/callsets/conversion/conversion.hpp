#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "libsignal/formats/region_selection.hpp"
#include "libsignal/observer.hpp"
#include "libsignal/vcf/sv_record.hpp"

namespace svsignal {

/// Empty lists and paths do not filter.
struct Conversion {
    std::filesystem::path input;
    std::filesystem::path output = "-";
    /// `vcf`, `bed` or `bedpe`; empty to go by the name of the output.
    std::string format;

    std::vector<vcf::SvType> types;
    /// Breakends have no size, and pass both limits.
    Position min_size_bp = 0;
    std::optional<Position> max_size_bp;
    /// The values of FILTER to keep. PASS includes an empty one.
    std::vector<std::string> filters;
    /// A variant lies in a region if it, or the mate of a breakend, touches it.
    RegionSelection regions;

    /// Done before filtering.
    bool join_breakends = false;
    /// IDs become this and a running number.
    std::optional<std::string> id_prefix;
    /// Supplies the padding base wherever REF is N.
    std::filesystem::path reference;
    /// For the header.
    std::string command_line;
};

/// Rewrites a call set, sorted and with one ALT a record. It is held in memory.
void convert(const Conversion& conversion, const Observer& observer = {});

}  // namespace svsignal
