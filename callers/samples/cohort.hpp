#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "callers/samples/fragment_model.hpp"
#include "libsignal/store/store.hpp"
#include "predictors/depth_model.hpp"

namespace svsignal {

/// Halfway between the depths of one copy and of two.
inline constexpr double max_haploid_ratio = 0.75;

/// One sample's store, with the models that are fitted to it.
struct Member {
    Member(Store opened, std::shared_ptr<const GcContent> gc_content);

    Store store;
    DepthModel depth;
    /// By library.
    std::vector<FragmentModel> fragments;
    /// The largest of any library.
    Position reach_bp = 0;
    Position read_length_bp = 0;

    [[nodiscard]] const Sample& sample() const { return store.sample(); }
    /// The depth around `region` over the sample's: about 0.5 on a male X, but for its pseudoautosomal ends, and
    /// far more on an organelle.
    [[nodiscard]] double baseline(const Region& region) const;
    /// The depth inside `region` over what the sample has around it. Nothing in targeted data, and nothing from what
    /// a slice left out.
    [[nodiscard]] std::optional<DepthRatio> relative_depth(const Region& region,
                                                           Mappability mappability = Mappability::required) const;
};

/// The samples that are called together. They are kept in the order of their names, so that the order in which they
/// were given changes no call. Thread-safe.
class Cohort {
public:
    /// `reference` must outlive the cohort.
    Cohort(std::span<const std::filesystem::path> stores, const Reference& reference, const Observer& observer = {});
    Cohort(const Cohort&) = delete;
    Cohort& operator=(const Cohort&) = delete;
    ~Cohort();

    [[nodiscard]] const Reference& reference() const { return reference_; }
    [[nodiscard]] const Observer& observer() const { return observer_; }
    [[nodiscard]] std::size_t size() const { return members_.size(); }
    [[nodiscard]] const Member& operator[](std::size_t sample) const { return *members_[sample]; }
    /// The samples' indices in the order in which they were given.
    [[nodiscard]] const std::vector<std::size_t>& given_order() const { return given_order_; }
    [[nodiscard]] std::vector<std::size_t> samples_of(InputKind kind) const;
    /// The largest of any short-read sample.
    [[nodiscard]] Position short_read_length_bp() const { return short_read_length_bp_; }
    [[nodiscard]] Position short_read_reach_bp() const { return short_read_reach_bp_; }
    /// The smallest region that holds every sample's reads of `contig`.
    [[nodiscard]] Region extent(ContigId contig) const;
    /// The first that any sample has other than `linear`.
    [[nodiscard]] ContigRole role(ContigId contig) const;

private:
    const Reference& reference_;
    Observer observer_;
    std::vector<std::unique_ptr<Member>> members_;
    std::vector<std::size_t> given_order_;
    Position short_read_length_bp_ = 0;
    Position short_read_reach_bp_ = 0;
};

}  // namespace svsignal
