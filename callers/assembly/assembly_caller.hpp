#pragma once

#include "callers/caller.hpp"

namespace svsignal {

/// Phased variants from the contigs of one or two haplotypes, after SVIM-asm (Heller and Vingron 2020).
class AssemblyCaller final : public Caller {
public:
    [[nodiscard]] Description describe() const override;
    [[nodiscard]] std::vector<Variant> call(const Window& window) const override;
    void complete(std::span<Variant* const> variants, const Cohort& cohort) const override;
};

}  // namespace svsignal
