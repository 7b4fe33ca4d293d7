#pragma once

#include "callers/caller.hpp"

namespace svsignal {

/// Variants of every type from the clustered signatures of long reads, after SVIM (Heller and Vingron 2019).
class LongReadCaller final : public Caller {
public:
    [[nodiscard]] Description describe() const override;
    [[nodiscard]] std::vector<Variant> call(const Window& window) const override;
    void complete(std::span<Variant* const> variants, const Cohort& cohort) const override;
};

}  // namespace svsignal
