#pragma once

#include <cstdint>
#include <span>

#include "callers/variant.hpp"

namespace svsignal {

/// How complete an account of its reads a variant gives, the best first. Where two variants claim the same reads, the
/// better standing wins whatever their counts: an insertion's stray mates also fit a junction to each of its sources.
enum class Standing : std::uint8_t {
    traced_insertion,
    assembled,
    balanced,
    open_insertion,
    assembled_breakend,
    single_breakend,
    one_sided_insertion,
    imprecise,
    imprecise_breakend,
    depth_only,
};

/// Whether all that is known is how the sample leaves the reference on one side of a cut.
[[nodiscard]] bool is_one_sided(const Variant& variant);

/// `neighbours` may hold the other junction of a reciprocal translocation.
[[nodiscard]] Standing standing_of(const Variant& variant, std::span<const Variant> neighbours = {});

}  // namespace svsignal
