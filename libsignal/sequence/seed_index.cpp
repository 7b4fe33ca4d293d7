#include "libsignal/sequence/seed_index.hpp"

#include <numeric>

#include "libsignal/sequence/letter_words.hpp"

namespace svsignal {
namespace {

/// Two loads and no loop, so that a scan can skip positions.
KmerHash seed_at(const char* first) {
    const std::uint64_t head = eight_letters(first) & letter_bits;
    const std::uint64_t tail = eight_letters(first + SeedIndex::seed_bp - 8) & letter_bits;
    return head + scramble(tail);
}

}  // namespace

// A sparse table makes the look-up of an absent word, which is the common case, a single probe.
SeedIndex::SeedIndex(std::string_view bases) : words_(4 * bases.size()) {
    std::vector<std::uint32_t> word_at(bases.size(), KmerTable::absent);
    for_each_kmer(bases, seed_bp,
                  [&](int offset, const RollingKmer&) { word_at[offset] = words_.insert(seed_at(&bases[offset])); });

    starts_.assign(words_.size() + 1, 0);
    for (const std::uint32_t word : word_at) {
        if (word != KmerTable::absent) ++starts_[word];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    offsets_.resize(starts_.back());
    for (int offset = static_cast<int>(bases.size()) - 1; offset >= 0; --offset) {
        if (word_at[offset] != KmerTable::absent) offsets_[--starts_[word_at[offset]]] = offset;
    }
}

std::span<const int> SeedIndex::find(std::string_view other, std::size_t offset) const {
    const std::uint32_t word = words_.find(seed_at(&other[offset]));
    if (word == KmerTable::absent) return {};
    return {offsets_.begin() + starts_[word], offsets_.begin() + starts_[word + 1]};
}

}  // namespace svsignal
