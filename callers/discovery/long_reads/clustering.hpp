#pragma once

#include <functional>
#include <span>
#include <vector>

#include "callers/evidence/long_reads/signature.hpp"
#include "callers/window.hpp"

namespace svsignal {

using SignatureDistance = std::function<std::optional<double>(const Signature&, const Signature&)>;

/// The signatures in and around a window, of all samples of one kind.
[[nodiscard]] std::vector<Signature> signatures_around(const Window& window, InputKind kind);

/// Takes the signature with the most and closest neighbours as a centre, and again among the rest. Unlike linkage,
/// this cannot chain two alleles together through the readings between them. Two gaps of one read stay apart.
[[nodiscard]] std::vector<Cluster> cluster_signatures(std::span<const Signature> signatures,
                                                      const SignatureDistance& distance_between);

/// The score of Heller and Vingron (2019): up to 80 for the reads, and an eighth more each for their agreement on the
/// place and on the length.
[[nodiscard]] double confidence_score(const Cluster& cluster);

[[nodiscard]] std::vector<Witness> witnesses_of(const Cluster& cluster);

}  // namespace svsignal
