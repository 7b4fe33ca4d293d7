#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "libsignal/bed/bed.hpp"
#include "libsignal/formats/region_selection.hpp"

namespace svsignal {

/// Throws the error for a `--regions` file that leaves nothing to work on.
[[noreturn]] void fail_for_no_region(const std::filesystem::path& path);

/// Resolves a selection contig by contig, for inputs that do not list their contigs in advance.
class RegionFilter {
public:
    explicit RegionFilter(const RegionSelection& selection);

    /// The chosen part of a contig, sorted and disjoint. Notes that the contig exists.
    [[nodiscard]] std::vector<Interval> parts_of(const Contig& contig);
    /// Call after the last contig: throws if a region, or a whole BED file, named none of them.
    void require_matches() const;

private:
    struct File {
        std::string name;
        Contigs contigs;
        RegionSet bases;
        bool has_matched = false;

        explicit File(const std::filesystem::path& path);
        [[nodiscard]] bool empty() const { return contigs.size() == 0; }
        [[nodiscard]] RegionSet on(const Contig& contig);
    };

    std::vector<std::string> unmatched_regions_;
    File kept_;
    File excluded_;
    bool is_restricted_;
    std::string example_contig_;
};

}  // namespace svsignal
