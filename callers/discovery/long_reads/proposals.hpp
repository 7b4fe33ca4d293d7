#pragma once

#include <span>
#include <vector>

#include "callers/discovery/long_reads/clustering.hpp"
#include "callers/discovery/long_reads/signature_index.hpp"

namespace svsignal {

struct Proposal {
    Variant variant;
    Cluster support;
};

/// Says what variants the clusters of `signatures` are. Gives those with an end in the window.
[[nodiscard]] std::vector<Proposal> interpret_clusters(std::span<const Cluster> clusters,
                                                       const SignatureIndex& signatures, const Window& window);

}  // namespace svsignal
