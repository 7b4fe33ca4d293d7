#pragma once

#include <deque>
#include <map>
#include <span>
#include <vector>

#include "callers/evidence/long_reads/signature.hpp"

namespace svsignal {

/// Which signatures must have their bases. Those of the others are N where they lie in another record, which is dear to
/// fetch.
struct Detail {
    bool has_links = true;
    /// Empty for all tails.
    std::span<const Region> tail_places;
};

/// Finds the record that has the bases of a split read: among those at hand, or else in the store.
class PrimaryRecords {
public:
    /// Both arguments must outlive this object.
    PrimaryRecords(std::span<const EvidenceRead> loaded, const Store& store);

    [[nodiscard]] const Store& store() const { return store_; }
    /// That of a supplementary `read`; null where the store lacks it.
    [[nodiscard]] const EvidenceRead* of(const EvidenceRead& read);

private:
    const Store& store_;
    /// By library and fragment.
    std::map<std::pair<std::uint16_t, std::uint64_t>, const EvidenceRead*> known_;
    std::deque<EvidenceRead> fetched_;
};

/// The signatures at those ends of one alignment that lie in `region`: junctions to the read's other parts, and tails.
[[nodiscard]] std::vector<Signature> split_signatures(const EvidenceRead& read, const Region& region,
                                                      PrimaryRecords& primaries, Detail detail);

}  // namespace svsignal
