#include "callers/evidence/long_reads/trust.hpp"

#include <algorithm>

namespace svsignal {
namespace {

/// The edits for each aligned base, not counting the long gaps.
double divergence_of(const EvidenceRead& read) {
    Position edits = read.edits;
    Position aligned_bp = 1;
    for (const auto [kind, length] : read.cigar) {
        if (kind == CigarKind::match) aligned_bp += length;
        if (kind == CigarKind::insertion || kind == CigarKind::deletion) edits -= length;
    }
    return static_cast<double>(edits) / static_cast<double>(aligned_bp);
}

}  // namespace

bool is_placed(MappingClass mapping, Position aligned_bp, InputKind kind) {
    // Longer than an L1, so that it is more than a mobile element.
    constexpr Position min_doubtful_read_bp = 7000;
    // One contig makes a call, so it must be longer than most segmental duplications.
    constexpr Position min_doubtful_contig_bp = 50'000;
    if (mapping != MappingClass::doubtful) return mapping == MappingClass::confident;
    return aligned_bp >= (kind == InputKind::assembly ? min_doubtful_contig_bp : min_doubtful_read_bp);
}

bool is_trusted(const EvidenceRead& read, const Sample& sample) {
    // Reads differ in their errors, and a haplotype from the reference.
    constexpr double max_error_ratio = 1.5;
    constexpr double max_haplotype_divergence = 0.04;
    if (!is_placed(mapping_class(read.mapping_quality), read.region.length(), sample.kind)) return false;
    if (sample.kind == InputKind::assembly || read.left_clip_bp() + read.right_clip_bp() < min_tail_bp) return true;
    const double error_rate = std::max(sample.libraries[read.library].error_rate, error_rate_of(sample, read.library));
    return divergence_of(read) <= max_haplotype_divergence + max_error_ratio * error_rate;
}

bool joins_trusted_parts(const Signature& split, const Store& store) {
    const auto is_trusted_at = [&](const Breakend& cut) {
        bool is_stored = false;
        for (const EvidenceRead& read : store.evidence(cut.range().padded(1))) {
            if (read.fragment != split.fragment || read.library != split.library) continue;
            if (is_trusted(read, store.sample())) return true;
            is_stored = true;
        }
        return !is_stored;
    };
    return is_trusted_at(split.junction.first) && is_trusted_at(split.junction.second);
}

}  // namespace svsignal
