#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace svsignal {

/// What a reading shares with the draft: all of it, its start, or its end.
enum class AnchoredAt : std::uint8_t { both_ends, start, end };

struct Reading {
    std::string bases;
    AnchoredAt anchor = AnchoredAt::both_ends;
};

/// Corrects `draft` to the consensus of the readings. As in Racon (Vaser et al. 2017), partial-order alignment runs on
/// short windows, so that the cost is about linear in the length.
[[nodiscard]] std::string polished(std::string draft, std::span<const Reading> readings);

}  // namespace svsignal
