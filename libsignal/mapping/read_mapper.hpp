#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "libsignal/genome/reference.hpp"
#include "libsignal/io/hts_handles.hpp"
#include "libsignal/mapping/preset.hpp"

namespace svsignal {

/// Aligns with minimap2 (Li 2018), whose index of the whole reference it holds in memory. Thread-safe.
class ReadMapper {
public:
    /// Mates up to `max_fragment_bp` apart make a proper pair; 0 keeps the preset's limit.
    ReadMapper(const Reference& reference, MappingPreset preset, int max_fragment_bp = 0);
    ~ReadMapper();

    [[nodiscard]] const Contigs& contigs() const;
    [[nodiscard]] MappingPreset preset() const;

    /// For each read in turn its primary or unmapped record, then its supplementary ones, which are hard-clipped.
    /// Records carry RG, and NM, AS and SA where they apply. Secondary alignments are left out.
    [[nodiscard]] std::vector<OwnedSamRecord> map(std::span<const RawTemplate> templates,
                                                  const std::string& read_group) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace svsignal
