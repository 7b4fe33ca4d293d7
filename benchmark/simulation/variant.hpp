#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "benchmark/simulation/genome.hpp"

namespace svsignal::simulation {

enum class Kind : std::uint8_t {
    deletion,
    duplication,
    inversion,
    translocation,
    novel,
    mobile,
    dispersed,
    /// An insertion that puts back a segment cut out of the reference.
    cut,
    shattered,
    /// A substitution or an indel of a few bases.
    small,
    /// Any larger allele of the haplotypes that the user gave.
    given,
};

inline constexpr std::array<std::string_view, 11> kind_names{"deletion",  "duplication", "inversion", "translocation",
                                                             "novel",     "mobile",      "dispersed", "cut",
                                                             "shattered", "small",       "given"};

[[nodiscard]] constexpr std::string_view name_of(Kind kind) { return kind_names[static_cast<std::size_t>(kind)]; }

/// Who carries a variant: anyone, by its frequency; one child but neither parent; or one founder alone.
enum class Origin : std::uint8_t { population, de_novo, one_founder };

/// A stretch of the reference as it lies in a rearranged chromosome.
struct Piece {
    Region region;
    Strand strand = Strand::forward;
};

using Derivative = std::vector<Piece>;

/// Either a local edit, which puts `bases` in the place of `region`, or a rearrangement, whose `derivatives` stand in
/// for all the contigs that they draw on.
struct Variant {
    Kind kind = Kind::small;
    Origin origin = Origin::population;
    Region region;
    std::string bases;
    /// Where a duplication or a dispersed copy comes from.
    std::optional<Region> source;
    /// The bases before a mobile element that are repeated after it.
    Position target_site_bp = 0;
    std::vector<Derivative> derivatives;
};

/// The chromosomes of a haplotype that has the variants marked in `carried`. `variants` are sorted by region. A small
/// variant is lost inside a deletion or inversion.
[[nodiscard]] std::vector<std::string> build_haplotype(const Genome& genome, std::span<const Variant> variants,
                                                       const std::vector<bool>& carried);

}  // namespace svsignal::simulation
