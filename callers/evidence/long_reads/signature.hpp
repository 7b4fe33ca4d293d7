#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "callers/samples/cohort.hpp"
#include "callers/variant.hpp"

namespace svsignal {

enum class SignatureKind : std::uint8_t {
    /// The read goes on along one strand with fewer bases than the reference, or with more.
    loss,
    gain,
    /// It changes strand or contig.
    link,
    /// It leaves the reference at `first`, and aligns nowhere after that.
    tail,
};

/// One place where one long read or contig departs from the reference.
struct Signature {
    SignatureKind kind = SignatureKind::link;
    /// A loss or gain keeps the left of its first cut; a link has the lower cut first. Unknown bases are N.
    Junction junction;
    /// For a loss or gain: the same with the read's own bases on both sides, as far as the store has them.
    Junction with_flanks;
    /// For a loss or gain: from where the read joins the reference on the left to where it leaves it on the right.
    Interval aligned;
    /// Whether the junction lies between two alignments, and not within one.
    bool is_split = false;
    std::optional<Source> source;

    std::size_t sample = 0;
    std::uint16_t library = 0;
    std::uint64_t fragment = 0;
    /// Tells the signatures of one read apart.
    Position ordinal = 0;
    std::string read_name;
    std::int32_t haplotype = 0;
    std::int32_t phase_set = 0;
    /// Of the read's library.
    double error_rate = 0;

    /// The bases gained or lost; 0 for a link or tail.
    [[nodiscard]] Position length() const;
    [[nodiscard]] bool is_collinear() const { return kind == SignatureKind::loss || kind == SignatureKind::gain; }
    /// Whether the read may end within the copies that a gain adds, so that the allele may have more of them.
    [[nodiscard]] bool is_open_ended() const;
    /// The same for all signatures of one read.
    [[nodiscard]] auto read() const { return std::tuple(sample, library, fragment); }
};

/// The signatures of one allele, the most central first.
using Cluster = std::vector<const Signature*>;

/// Well under the smallest variant, of which a noisy read may show only a part.
inline constexpr Position min_signature_bp = 30;
/// A shorter unaligned end may be no more than a run of errors.
inline constexpr Position min_tail_bp = 200;
/// Between the two ends of one insertion lie at most a target-site duplication or a small loss.
inline constexpr Position max_tails_apart_bp = 100;
/// A shorter copy in tandem is spelled out as an insertion, like the growth of any tandem repeat.
inline constexpr Position min_duplication_bp = 1000;
/// Two signatures of one event lie no further apart.
inline constexpr Position signature_reach_bp = 3500;

/// The junction that has `bases` in place of `region`.
[[nodiscard]] Junction replacing(const Region& region, std::string bases);

/// The loss, gain or link that `junction` is, by no read in particular.
[[nodiscard]] Signature signature_of(const Junction& junction);

/// Whether `signature` only shows how many N a scaffold has for a gap. `around` is the contig's own bases there, with
/// some on either side. A contig's insertion with enough known bases stands.
[[nodiscard]] bool is_scaffold_gap(const Signature& signature, std::string_view around);

/// Adds the two links of an inversion.
void add_inversion(const Region& inverted, Position ordinal, std::vector<Signature>& found);

/// The span-position distance of Heller and Vingron (2019), with each term scaled so that 1 is as far as errors and
/// repeats move it. Nothing where the two cannot be one allele.
[[nodiscard]] std::optional<double> distance(const Signature& a, const Signature& b);

/// How many copies of `unit` a gain adds, if it lies there and is as long as a whole number of them.
[[nodiscard]] std::optional<int> added_copies(const Signature& gain, const Region& unit);

/// Edits per base, with a cautious guess where the aligner did not count them.
[[nodiscard]] double error_rate_of(const Sample& sample, std::uint16_t library);

/// The sample's bases in place of `window`, which holds both cuts of a loss or gain.
[[nodiscard]] std::string haplotype_of(const Junction& junction, const Region& window, const Reference& reference);

}  // namespace svsignal
