#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "libsignal/sequence/kmers.hpp"

namespace svsignal {

/// Where each short word of one sequence lies.
class SeedIndex {
public:
    /// Rare by chance in some kilobases, yet found between the differences of two copies of a repeat.
    static constexpr int seed_bp = 12;

    explicit SeedIndex(std::string_view bases);

    /// The ascending offsets of the word that starts at `offset` of `other`, where a whole word must fit. Case does
    /// not matter, and N matches nothing.
    [[nodiscard]] std::span<const int> find(std::string_view other, std::size_t offset) const;

private:
    KmerTable words_;
    /// Word w lies at offsets_[starts_[w]] and on, up to those of the next word.
    std::vector<int> starts_;
    std::vector<int> offsets_;
};

}  // namespace svsignal
