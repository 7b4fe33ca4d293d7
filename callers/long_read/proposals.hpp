#pragma once

#include <span>
#include <vector>

#include "callers/long_read/clustering.hpp"

namespace svsignal {

struct Proposal {
    Variant variant;
    Cluster support;
};

/// The tails that leave the reference where `gain` does.
[[nodiscard]] Cluster tails_beside(const Signature& gain, std::span<const Signature> signatures);

/// Says what variants the clusters of `signatures` are. Gives those with an end in the window.
[[nodiscard]] std::vector<Proposal> interpret_clusters(std::span<const Cluster> clusters,
                                                       std::span<const Signature> signatures, const Window& window);

}  // namespace svsignal
