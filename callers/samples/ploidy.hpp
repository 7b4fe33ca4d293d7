#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "callers/samples/cohort.hpp"
#include "libsignal/track/region_set.hpp"

namespace svsignal {

struct PloidyOptions {
    /// Of every contig but X and Y: 1 or 2.
    int copies = 2;
    /// Whether each named sample is male. The others are judged by their depth on X.
    std::map<std::string, bool> is_male;
    /// Where a male has two copies of X. Without it, the depth around each variant decides.
    std::optional<RegionSet> pseudoautosomal;
    /// The first of each list that the reference has.
    std::vector<std::string> x_names{"chrX", "X"};
    std::vector<std::string> y_names{"chrY", "Y"};
};

/// How many copies each sample has of each place.
class Ploidy {
public:
    /// `cohort` must outlive this object.
    Ploidy(const Cohort& cohort, PloidyOptions options, const Observer& observer = {});

    /// 0, 1 or 2.
    [[nodiscard]] int copies(std::size_t sample, const Region& region) const;
    /// Nothing where neither pedigree nor depth tells.
    [[nodiscard]] std::optional<bool> is_male(std::size_t sample) const { return is_male_[sample]; }

private:
    const Cohort& cohort_;
    PloidyOptions options_;
    std::optional<ContigId> x_;
    std::optional<ContigId> y_;
    std::vector<std::optional<bool>> is_male_;
};

}  // namespace svsignal
