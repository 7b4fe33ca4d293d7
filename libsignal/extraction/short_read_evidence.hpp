#pragma once

#include "libsignal/extraction/technical_ends.hpp"
#include "libsignal/genome/contigs.hpp"

namespace svsignal {

/// Decides which short reads of one library disagree with the reference.
class ShortReadJudge {
public:
    /// `library` is the model so far, from the first reads.
    ShortReadJudge(const Library& library, TechnicalEnds ends, bool uses_qualities);

    /// Sets the span's `is_clipped` and `is_evidence`, and gives the bases that it passed over as technical. `span` is
    /// empty for an unmapped read.
    Trim judge(const Alignment& alignment, const CigarShape& shape, Span& span) const;

private:
    [[nodiscard]] bool is_clipped(const Alignment& alignment, const CigarShape& shape, const Trim& trim) const;
    [[nodiscard]] bool is_discordant(const Alignment& alignment, const Span& span) const;
    [[nodiscard]] bool is_rich_in_edits(const Alignment& alignment, const CigarShape& shape, const Span& span) const;

    TechnicalEnds ends_;
    bool uses_qualities_;
    PairOrientation orientation_;
    Position read_length_bp_;
    /// Inclusive.
    Position min_fragment_bp_;
    Position max_fragment_bp_;
    int min_edits_;
};

/// Duplicates, secondary alignments and reads that failed quality control never are, whatever the filters let through.
[[nodiscard]] inline bool may_be_evidence(const Alignment& alignment) {
    return !alignment.has(BAM_FDUP | BAM_FSECONDARY | BAM_FQCFAIL);
}

/// Reads an SA tag. An entry that is malformed or names an unknown contig is left out.
[[nodiscard]] std::vector<SplitPart> split_parts(std::string_view tag, const Contigs& contigs);

/// `span` is the alignment's outline. For an unmapped read it is empty, and gives only the library.
[[nodiscard]] EvidenceRead short_read_evidence(const Alignment& alignment, const Span& span, const Contigs& contigs,
                                               bool uses_qualities);

}  // namespace svsignal
